import type { Corkboard } from "../corkboard.ts";
import type { ReviewState, Stance } from "../records.ts";

/** One pair of targets of one memo, with `a` < `b`. */
export interface LinkRow {
  a: string;
  b: string;
  memoId: string;
  stance: Stance;
  lead: number;
  review: ReviewState;
  sourceCount: number;
}

/** SQL for the independent sources of a row of `memos`, among those the caller may see. */
export function sourceCountSql(includePrivate: boolean): string {
  if (includePrivate) return "memos.source_count";
  return `iif(EXISTS (SELECT 1 FROM fodder WHERE private = 1), (
    SELECT count(DISTINCT f.witness) FROM statements s JOIN fodder f USING (fodder_id)
    WHERE s.memo_id = memos.memo_id AND f.private = 0
  ), memos.source_count)`;
}

/** What connects nodes: every memo but the rejected and the denials. With `nodeId`, only what connects to that node. */
export function listLinks(board: Corkboard, options: { includePrivate: boolean; nodeId?: string }): LinkRow[] {
  const { includePrivate, nodeId } = options;
  const onNode =
    "AND memo_id IN (SELECT memo_id FROM memo_targets WHERE node_id = $node) AND $node IN (node_a, node_b)";
  return board.db.all<LinkRow>(
    `SELECT node_a AS a, node_b AS b, memo_id AS memoId, stance, memos.lead, review,
       ${sourceCountSql(includePrivate)} AS sourceCount
     FROM links JOIN memos USING (memo_id)
     WHERE stance <> 'denied' AND private <= $private ${nodeId === undefined ? "" : onNode} ORDER BY memo_id`,
    { private: includePrivate ? 1 : 0, ...(nodeId !== undefined && { node: nodeId }) },
  );
}

export function listNodeIds(board: Corkboard, includePrivate: boolean): string[] {
  return board.db.column("SELECT node_id FROM nodes WHERE private <= ? ORDER BY node_id", includePrivate ? 1 : 0);
}
