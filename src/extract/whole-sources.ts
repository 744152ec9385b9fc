import type { StoredPassage } from "../board/readings.ts";
import { apparatusOf } from "../text/apparatus.ts";
import type { Source } from "./sources.ts";

const MAX_PASSAGE_CHARS = 6000;

/** All of a source's prose as passages, for a board that has no nodes to choose passages by. */
export function wholePassages({ fodder, sentences }: Source): StoredPassage[] {
  const skipped = apparatusOf(fodder.text);
  const passages: StoredPassage[] = [];
  let open: StoredPassage | undefined;
  for (const { start, end } of sentences) {
    const isSkipped = skipped.some((span) => span.start <= start && start < span.end);
    if (isSkipped || (open && end - open.start > MAX_PASSAGE_CHARS)) open = undefined;
    if (isSkipped) continue;
    if (!open) {
      open = { start, end, kind: "pair", state: "unread", nodeIds: [], pairs: [] };
      passages.push(open);
    }
    open.end = end;
  }
  return passages;
}
