import type { StoredPassage } from "../board/readings.ts";
import { proseOf } from "./prose.ts";
import type { Source } from "./sources.ts";

const MAX_PASSAGE_CHARS = 6000;

/** All of a source's prose as passages, for a board that has no nodes to choose passages by. */
export function wholePassages(source: Source): StoredPassage[] {
  const prose = proseOf(source);
  const passages: StoredPassage[] = [];
  let open: StoredPassage | undefined;
  for (const sentence of source.sentences) {
    const { start, end } = sentence;
    const isSkipped = !prose.has(sentence);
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
