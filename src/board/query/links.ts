import { DOUBT } from "../claims/statement-sql.ts";
import type { Corkboard } from "../corkboard.ts";
import type { ReviewState, Stance } from "../records.ts";
import { leftOutByTime, type TimeOptions } from "./time.ts";

/** One pair of targets of one memo, with `a` < `b`. */
export interface LinkRow {
  a: string;
  b: string;
  memoId: string;
  stance: Stance;
  lead: number;
  review: ReviewState;
  /** Whether a second reading doubts even its best statement. */
  doubtful: number;
  sourceCount: number;
}

interface LinkFilter extends TimeOptions {
  includePrivate: boolean;
  includeLeads: boolean;
  includeDenials?: boolean;
  /** Only the links of this node. */
  nodeId?: string;
}

/** SQL for the independent sources of a row of `memos`, among those the caller may see. */
export function sourceCountSql(includePrivate: boolean): string {
  if (includePrivate) return "memos.source_count";
  return `iif(EXISTS (SELECT 1 FROM fodder WHERE private = 1), (
    SELECT max(count(DISTINCT iif(s.repeated, NULL, f.witness)), count(*) > 0) FROM statements s JOIN fodder f USING (fodder_id)
    WHERE s.memo_id = memos.memo_id AND f.private = 0
  ), memos.source_count)`;
}

/** The pairs of targets of the memos that are not rejected. */
export function listLinks(board: Corkboard, filter: LinkFilter): LinkRow[] {
  const { includePrivate, nodeId } = filter;
  const conditions = [
    includePrivate ? "1" : "private = 0",
    filter.includeLeads ? "1" : "memos.lead = 0",
    filter.includeDenials ? "1" : "stance <> 'denied'",
  ];
  if (nodeId !== undefined) {
    conditions.push("memo_id IN (SELECT memo_id FROM memo_targets WHERE node_id = $nodeId) AND $nodeId IN (a, b)");
  }
  const leftOut = leftOutByTime(board, filter);
  const rows = board.db.all<LinkRow>(
    `SELECT node_a AS a, node_b AS b, memo_id AS memoId, stance, memos.lead, review,
       memos.doubtful AND EXISTS (SELECT 1 FROM statements s WHERE statement_id = shown_id AND ${DOUBT} NOT NULL) AS doubtful,
       ${sourceCountSql(includePrivate)} AS sourceCount
     FROM links JOIN memos USING (memo_id) WHERE ${conditions.join(" AND ")} ORDER BY links.memo_id`,
    nodeId === undefined ? {} : { nodeId },
  );
  return leftOut.size === 0 ? rows : rows.filter(({ memoId }) => !leftOut.has(memoId));
}

export function listNodeIds(board: Corkboard, includePrivate: boolean): string[] {
  return board.db.column("SELECT node_id FROM nodes WHERE private <= ? ORDER BY node_id", includePrivate ? 1 : 0);
}
