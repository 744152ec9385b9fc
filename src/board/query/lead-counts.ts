// What a lead is weighed by, from the mention index. Copies of one text count once.
import type { Corkboard } from "../corkboard.ts";
import { sourceCountSql } from "./links.ts";

interface LeadCount {
  memoId: string;
  a: string;
  b: string;
  sourceCount: number;
  /** `closenessByPair`, summed over the sources. */
  closeness: number;
}

export function listLeadCounts(board: Corkboard, filter: { includePrivate: boolean; nodeId?: string }): LeadCount[] {
  const { includePrivate, nodeId } = filter;
  const ofNode = "AND memo_id IN (SELECT memo_id FROM memo_targets WHERE node_id = $nodeId)";
  return board.db.all<LeadCount>(
    `SELECT memo_id AS memoId, node_a AS a, node_b AS b, ${sourceCountSql(includePrivate)} AS sourceCount, (
       SELECT total(most) FROM (
         SELECT max(closeness) AS most FROM co_mentions c JOIN fodder f USING (fodder_id)
         WHERE c.node_a = links.node_a AND c.node_b = links.node_b AND f.private <= ${Number(includePrivate)}
         GROUP BY f.witness
       )
     ) AS closeness
     FROM links JOIN memos USING (memo_id) WHERE links.lead ${nodeId === undefined ? "" : ofNode}`,
    nodeId === undefined ? {} : { nodeId },
  );
}

/** How many times the sources name each of these nodes for sure. */
export function mentionTotals(board: Corkboard, nodeIds: string[], includePrivate: boolean): Map<string, number> {
  const rows = board.db.all<{ node_id: string; total: number }>(
    `SELECT node_id, sum(most) AS total FROM (
       SELECT node_id, max(count - open) AS most FROM mentions JOIN fodder USING (fodder_id)
       WHERE node_id IN (SELECT value FROM json_each(?)) AND private <= ? GROUP BY node_id, witness
     ) GROUP BY node_id`,
    ...[JSON.stringify(nodeIds), Number(includePrivate)],
  );
  return new Map(rows.map(({ node_id, total }) => [node_id, total]));
}
