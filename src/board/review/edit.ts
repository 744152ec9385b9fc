import type { Corkboard } from "../corkboard.ts";

export function setQid(board: Corkboard, nodeId: string, qid: string): void {
  board.db.run("UPDATE nodes SET qid = ? WHERE node_id = ?", qid, nodeId);
}
