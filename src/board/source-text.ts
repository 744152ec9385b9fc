import type { Corkboard } from "./corkboard.ts";

// A table's rows, or a book's names, come one after another, and must not each load its whole text.
const lastText = new WeakMap<Corkboard, { hash: string; text: string }>();

/** A source's text, kept by its hash, since an id comes back with other text after a rollback or a purge. */
export function sourceText(board: Corkboard, fodderId: string, hash: string | null | undefined): string {
  if (!hash) return "";
  let last = lastText.get(board);
  if (last?.hash !== hash) {
    last = { hash, text: board.db.value<string>("SELECT text FROM fodder WHERE fodder_id = ?", fodderId) ?? "" };
    lastText.set(board, last);
  }
  return last.text;
}
