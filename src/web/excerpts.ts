import { splitSpan } from "../text/segment.ts";
import type { Span } from "../text/span.ts";
import { isUnspaced, wordKeys } from "../text/words.ts";

const LONGEST_BLOCK = 900;
const SHARE_OF_BEST = 0.3;
// English stop words. Those of other languages get a low weight by being common on the page.
const STOP_WORDS = new Set(
  "a about an and any are as at be by did do does find for from he her his how in is it its of on or she that the their they this to was were what when where which who whom why with".split(
    " ",
  ),
);

export interface Heading {
  heading: string;
  level: number;
  offset: number;
}

/** Link targets are not part of what a passage says. */
function withoutTargets(markdown: string): string {
  return markdown.replace(/\]\([^)\s]{0,2000}\)/g, "]");
}

/** A word without the commonest English endings, so that "married" finds "marries". */
function stem(word: string): string {
  return word.length > 4 ? word.replace(/(i?ed|i?es|ing|[sye])$/, "").slice(0, 7) : word;
}

function termsOf(text: string): string[] {
  // Scripts without spaces come one character at a time, and pairs of those stand in for words.
  return wordKeys(text).flatMap((word, index, words) => {
    const next = words[index + 1] ?? "";
    return isUnspaced(word) && isUnspaced(next) ? [word, word + next] : [stem(word)];
  });
}

function blocksOf(text: string): Span[] {
  const blocks: Span[] = [];
  let start = 0;
  for (const gap of `${text}\n\n`.matchAll(/\n{2,}/g)) {
    // A heading stays with what it heads.
    if (gap.index < text.length && /^#{1,6} [^\n]*$/.test(text.slice(start, gap.index))) continue;
    blocks.push(...splitSpan(text, { start, end: gap.index }, LONGEST_BLOCK));
    start = gap.index + gap[0].length;
  }
  return blocks;
}

/** The passages that best match an objective or keywords (BM25), in their order on the page, within `maxChars`. */
export function pickExcerpts(
  text: string,
  wanted: { objective?: string; keywords?: string[] },
  maxChars: number,
): Span[] {
  const loose = termsOf(
    wordKeys(wanted.objective ?? "")
      .filter((word) => !STOP_WORDS.has(word))
      .join(" "),
  );
  const phrases = (wanted.keywords ?? []).map((keyword) =>
    termsOf(keyword).filter((term) => !isUnspaced(term) || term.length === 1),
  );
  const needles = [...new Set([...loose, ...phrases.map((terms) => terms.join(" "))])].filter(Boolean);
  const blocks = blocksOf(text).map((span) => {
    const words = withoutTargets(text.slice(span.start, span.end));
    const terms = termsOf(words);
    const haystack = ` ${wordKeys(words).map(stem).join("  ")} | ${terms.filter((term) => term.length > 1 && isUnspaced(term)).join("  ")} `;
    const counts = needles.map((needle) => haystack.split(` ${needle.replaceAll(" ", "  ")} `).length - 1);
    return { span, length: terms.length, counts };
  });
  const meanLength = blocks.reduce((sum, { length }) => sum + length, 0) / blocks.length;
  const weights = needles.map((_, index) => {
    const holding = blocks.filter(({ counts }) => counts[index]).length;
    return Math.log(1 + (blocks.length - holding + 0.5) / (holding + 0.5));
  });
  const ranked = blocks
    .map(({ span, length, counts }) => {
      const damping = 1.2 * (0.5 + (0.5 * length) / meanLength);
      return { span, score: counts.reduce((sum, n, index) => sum + ((weights[index] ?? 0) * n) / (n + damping), 0) };
    })
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);

  // Keep every passage with a keyword. An objective's incidental words match irrelevant passages, so it needs a cutoff.
  const floor = phrases.length > 0 ? 0 : SHARE_OF_BEST * (ranked[0]?.score ?? 0);
  const chosen: Span[] = [];
  let room = maxChars;
  for (const { span, score } of ranked) {
    const size = span.end - span.start;
    if (score < floor || (size > room && chosen.length > 0)) continue;
    chosen.push(span);
    room -= size + 20;
  }
  return chosen.sort((a, b) => a.start - b.start);
}

/** The headings of some Markdown. */
export function headingsOf(markdown: string): Heading[] {
  const headings: Heading[] = [];
  let inCode = false;
  for (const match of markdown.matchAll(/^(?:```|(#{1,6}) +(.+))/gm)) {
    const [, marks, words = ""] = match;
    if (!marks) inCode = !inCode;
    else if (!inCode)
      headings.push({
        heading: withoutTargets(words).replace(/[[\]*]/g, ""),
        level: marks.length,
        offset: match.index,
      });
  }
  return headings;
}

/** At most `count` headings: drops the deepest levels first, then keeps every nth. */
export function fewerHeadings(all: Heading[], count: number): Heading[] {
  let headings = all;
  for (let level = 6; headings.length > count && level > 1; level--) {
    const higher = headings.filter((heading) => heading.level < level);
    if (higher.length > 2) headings = higher;
  }
  const every = Math.ceil(headings.length / count);
  return headings.filter((_, index) => index % every === 0);
}

/** Where a part that starts at `start` should end: at a paragraph, line or word, within `maxChars`. */
export function endOfPart(text: string, start: number, maxChars: number): number {
  if (start + maxChars >= text.length) return text.length;
  const part = text.slice(start, start + maxChars);
  for (const edge of ["\n\n", "\n", " "]) {
    const at = part.lastIndexOf(edge);
    if (at > maxChars / 2) return start + at + edge.length;
  }
  return start + maxChars - (/[\ud800-\udbff]$/.test(part) && maxChars > 1 ? 1 : 0);
}
