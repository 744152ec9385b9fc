import type { Corkboard } from "../../corkboard.ts";
import { currentNodeId } from "../../node-list.ts";
import { isSearchOpen, pairOf, type SearchTarget } from "../../search/target.ts";
import { idsOf } from "./merged-nodes.ts";

/** Credits the searches made for merged nodes to the node they were merged into, so none is paid for twice. */
export function inheritSearches(board: Corkboard, nodeId: string): void {
  const searches = board.db.all<SearchTarget & { web: number; at: string }>(
    `WITH ids AS (SELECT value FROM json_each(?))
     SELECT node_a AS a, node_b AS b, web, searched_at AS at FROM searches
     WHERE (node_a IN ids OR node_b IN ids) AND NOT borrowed ORDER BY web DESC, searched_at DESC`,
    JSON.stringify(idsOf(board, nodeId)),
  );
  for (const search of searches) {
    const { a, b } =
      search.b === "" ? { a: nodeId, b: "" } : pairOf(currentNodeId(board, search.a), currentNodeId(board, search.b));
    if (a === b) continue;
    board.db.run(
      "INSERT OR IGNORE INTO searches (node_a, node_b, web, searched_at, stale, borrowed) VALUES (?, ?, ?, ?, ?, 1)",
      ...[a, b, search.web, search.at, Number(b === "")],
    );
  }
}

/** Undoes `inheritSearches`. */
export function dropInheritedSearches(board: Corkboard, nodeId: string): void {
  board.db.run("DELETE FROM searches WHERE (node_a = $nodeId OR node_b = $nodeId) AND borrowed", { nodeId });
  if (isSearchOpen(board, { a: nodeId, b: "" })) {
    board.db.run("INSERT OR IGNORE INTO search_queue (node_a, node_b, rank) VALUES (?, '', 0)", nodeId);
  }
}
