import type { Corkboard } from "../corkboard.ts";
import { now } from "../info.ts";
import { NO_REASONS, rankOf } from "./reasons.ts";
import { isSearchOpen, type SearchTarget } from "./target.ts";

/** When it was last searched, on the web or among the board's own sources. */
export function searchedAt(board: Corkboard, { a, b }: SearchTarget): string | undefined {
  return board.db.value("SELECT searched_at FROM searches WHERE node_a = ? AND node_b = ?", a, b);
}

/** Records a completed search, with or without hits. Only a web search removes its target from the queue. */
export function recordSearch(board: Corkboard, { a, b }: SearchTarget, where: "web" | "local"): void {
  board.db.run(
    `INSERT INTO searches (node_a, node_b, web, searched_at, stale, proposer)
     VALUES ($a, $b, $web, $now, $b = '', (SELECT proposer FROM search_queue WHERE node_a = $a AND node_b = $b))
     ON CONFLICT DO UPDATE SET web = max(web, excluded.web), searched_at = excluded.searched_at,
       proposer = coalesce(excluded.proposer, proposer), borrowed = borrowed AND web > excluded.web`,
    { a, b, web: where === "web" ? 1 : 0, now: now() },
  );
}

/** Moves a failed search to the back of the queue, so it does not block the others. */
export function recordSearchFailure(board: Corkboard, target: SearchTarget): void {
  board.db.write(() => {
    if (!isSearchOpen(board, target)) return;
    board.db.run(
      `INSERT INTO search_queue (node_a, node_b, rank, failures) VALUES (?, ?, ?, 1)
       ON CONFLICT DO UPDATE SET failures = failures + 1`,
      ...[target.a, target.b, rankOf(NO_REASONS)],
    );
  });
}

function unfetchedNodePages(board: Corkboard): { count: number; signature: string } {
  const row = board.db.get<{ count: number; sum: number }>(
    `SELECT count(*) AS count, total(seq) AS sum FROM fodder WHERE status = 'pending' AND attempts = 0
       AND EXISTS (SELECT 1 FROM search_hits WHERE fodder_id = fodder.fodder_id AND node_b = '')`,
  );
  return { count: row?.count ?? 0, signature: `${row?.count}:${row?.sum}` };
}

/** How many unfetched pages from single-node searches to wait for. They may make some pair searches unnecessary. */
export function countAwaitedPages(board: Corkboard): number {
  const { count, signature } = unfetchedNodePages(board);
  return board.db.value("SELECT pages FROM search_wait") === signature ? 0 : count;
}

/**
 * Records the pages being waited for. If they are unchanged next time, the wait ends, so unfetchable pages cannot block
 * the queue.
 */
export function recordWait(board: Corkboard): void {
  board.db.run("UPDATE search_wait SET pages = ?", unfetchedNodePages(board).signature);
}
