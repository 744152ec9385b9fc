import type { Corkboard } from "../corkboard.ts";
import { currentNodeId } from "../node-list.ts";
import { retargetHeld } from "./held.ts";
import { type PlacedRow, regroupKeepingIds, SELECT_PLACED } from "./regroup.ts";

/** Moves what these sources say of one node to another, held claims too. Returns the memos that now hold it. */
export function retargetStatements(
  board: Corkboard,
  move: { from: string; to: string; fodderIds: string[] },
): string[] {
  const { db } = board;
  const ofSources = "WHERE fodder_id IN (SELECT value FROM json_each(?))";
  const fodderIds = JSON.stringify(move.fodderIds);
  const moved = (nodeId: string): string => (currentNodeId(board, nodeId) === move.from ? move.to : nodeId);
  return db.write(() => {
    const rows = db.all<PlacedRow>(`${SELECT_PLACED} ${ofSources}`, fodderIds).flatMap((row) => {
      const before = JSON.parse(row.target_node_ids) as string[];
      const target_node_ids = JSON.stringify(before.map(moved));
      // A statement about both nodes already tells them apart.
      const namesBoth = before.some((nodeId) => currentNodeId(board, nodeId) === move.to);
      if (namesBoth || target_node_ids === row.target_node_ids) return [];
      db.run("UPDATE statements SET target_node_ids = ? WHERE statement_id = ?", target_node_ids, row.statement_id);
      return { ...row, target_node_ids };
    });
    const heldIds = db.column<string>(`SELECT held_id FROM held_statements ${ofSources}`, fodderIds);
    retargetHeld(board, heldIds, (target) => ("nodeId" in target ? { nodeId: moved(target.nodeId) } : target));
    return [...new Set(regroupKeepingIds(board, rows))];
  });
}
