import type { Corkboard } from "../corkboard.ts";

/** Notes that a source was turned up for one node, or for each pair of several. */
export function recordHit(board: Corkboard, fodderId: string, nodeIds: string[]): void {
  const ids = [...new Set(nodeIds)].sort();
  board.db.write(() => {
    for (const [index, first] of ids.entries()) {
      for (const second of ids.length === 1 ? [""] : ids.slice(index + 1)) {
        board.db.run(
          "INSERT OR IGNORE INTO search_hits (fodder_id, node_a, node_b) VALUES (?, ?, ?)",
          fodderId,
          first,
          second,
        );
      }
    }
  });
}

export function hasText(board: Corkboard, url: string): boolean {
  return board.db.value("SELECT 1 FROM fodder WHERE url = ? AND status = 'ok' LIMIT 1", url) === 1;
}
