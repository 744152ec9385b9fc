import type { Corkboard } from "./corkboard.ts";

/** The id of the node for each item of Wikidata that the board knows. */
export function nodesByQid(board: Corkboard): Map<string, string> {
  const rows = board.db.all<{ qid: string; node_id: string }>("SELECT qid, node_id FROM nodes WHERE qid IS NOT NULL");
  return new Map(rows.map((row) => [row.qid, row.node_id]));
}
