import type { Sentence } from "../segment.ts";
import { hashText } from "../words.ts";

/**
 * Which sentences open a block of at most `maxChars`. No passage crosses a block's edge.
 *
 * Neighbours are merged in the order of a hash of the words at each boundary, within paragraphs first. So the edges
 * depend neither on the nodes nor on text far away, and two copies of a book break in the same places.
 */
export function blockStarts(text: string, sentences: Sentence[], maxChars: number): boolean[] {
  const opens = sentences.map(() => true);
  // For the first and the last sentence of a block, the sentence at its other end.
  const otherEnd = sentences.map((_, at) => at);
  const seams = sentences.map(({ start, end, paragraph }, at) => ({
    at,
    betweenParagraphs: sentences[at - 1]?.paragraph === paragraph ? 0 : 1,
    order: hashText(
      text
        .slice(start, Math.min(end, start + 60))
        .replace(/[^\p{L}\p{N}]/gu, "")
        .slice(0, 16)
        .toLowerCase(),
    ),
  }));
  for (const { at } of seams.slice(1).sort((a, b) => a.betweenParagraphs - b.betweenParagraphs || a.order - b.order)) {
    const [first = 0, last = 0] = [otherEnd[at - 1], otherEnd[at]];
    if ((sentences[last]?.end ?? 0) - (sentences[first]?.start ?? 0) > maxChars) continue;
    opens[at] = false;
    otherEnd[first] = last;
    otherEnd[last] = first;
  }
  return opens;
}
