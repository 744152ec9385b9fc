import { contentId } from "../../text/hash.ts";
import type { Corkboard } from "../corkboard.ts";

/** The id of a URL's first version, which stands for the URL and does not give it away. */
export function firstIdOf(url: string): string {
  return contentId("f", url, 1);
}

/** Whether someone took this URL off the board. Only asking for it by name brings it back. */
export function wasRemoved(board: Corkboard, url: string): boolean {
  return board.db.value("SELECT 1 FROM removed_sources WHERE fodder_id = ?", firstIdOf(url)) === 1;
}

/** The ids that a removed source had, given one of them or its URL. */
export function removedIds(board: Corkboard, reference: string): string[] {
  return board.db.column(
    `SELECT fodder_id FROM removed_sources
     WHERE first_id IN (SELECT first_id FROM removed_sources WHERE fodder_id IN (?, ?)) ORDER BY rowid`,
    ...[reference, firstIdOf(reference)],
  );
}
