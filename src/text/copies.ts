import { isBystander } from "./mentions/lexicon.ts";
import { segment } from "./segment.ts";
import { hashText, isUnspaced, splitWords, type Word, wordKeys } from "./words.ts";

const SHINGLE_WORDS = 5;
const SKETCH_SIZE = 16;
const SHARE_OF_SHORTER = 0.7;
const SHARE_OF_LONGER = 0.45;
/** Menus, headings and bylines differ between copies, so their words count for less than prose. */
const WEIGHT_OUTSIDE_PROSE = 0.25;
const LONGEST_BLANK = 8;
/** Two editions of a long text may differ in a name or a number this often. */
const WORDS_PER_VARIANT = 1000;

/** A text, and which of its words lie in a run that the other text also has. */
interface Compared {
  text: string;
  words: Word[];
  shared: Uint8Array;
}

/** Up to 16 unsigned 32-bit values for a text's `wordKeys`. Copies share most; unrelated texts rarely share any. */
export function fingerprint(keys: string[]): number[] {
  const sketch: number[] = [];
  for (const hash of shingles(keys).sort()) {
    if (sketch.length === SKETCH_SIZE) break;
    if (hash !== sketch.at(-1)) sketch.push(hash);
  }
  return sketch;
}

/** Whether two texts count as one source: the same words, ignoring anything added before, after or between them. */
export function areCopies(a: string, b: string): boolean {
  const [first, second] = [splitWords(a), splitWords(b)];
  const [firstHashes, secondHashes] = [shingles(first.map(({ key }) => key)), shingles(second.map(({ key }) => key))];
  const one = compare(a, first, firstHashes, secondHashes);
  const share = sharedShare(one);
  if (share < SHARE_OF_LONGER) return false;
  const other = compare(b, second, secondHashes, firstHashes);
  if (sharedShare(other) < (share < SHARE_OF_SHORTER ? SHARE_OF_SHORTER : SHARE_OF_LONGER)) return false;
  const blanks = filledBlanks(one);
  const variants = [...filledBlanks(other)].filter((blank) => blanks.has(blank));
  return variants.length <= Math.min(first.length, second.length) / WORDS_PER_VARIANT;
}

/** A form of a passage that ignores case, accents, punctuation, italics marks and spacing. */
export function passageKey(text: string): string {
  return wordKeys(text).join(" ");
}

function shingles(keys: string[]): Uint32Array {
  const hashes = keys.map(hashText);
  const count = keys.length === 0 ? 0 : Math.max(1, keys.length - SHINGLE_WORDS + 1);
  const result = new Uint32Array(count);
  for (let at = 0; at < count; at++) {
    let hash = 0;
    for (let next = at; next < at + SHINGLE_WORDS; next++) {
      hash = Math.imul(hash ^ (hashes[next] ?? 0), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    result[at] = hash;
  }
  return result;
}

function compare(text: string, words: Word[], own: Uint32Array, others: Uint32Array): Compared {
  const known = new Set(others);
  const shared = new Uint8Array(words.length);
  for (const [at, hash] of own.entries()) if (known.has(hash)) shared.fill(1, at, at + SHINGLE_WORDS);
  return { text, words, shared };
}

function sharedShare({ text, words, shared }: Compared): number {
  let [at, common, total] = [0, 0, 0];
  for (const { start, end } of segment(text).sentences) {
    const weight = /[.!?。！？]/.test(text.slice(Math.max(start, end - 3), end)) ? 1 : WEIGHT_OUTSIDE_PROSE;
    for (; (words[at]?.start ?? end) < end; at++) {
      total += weight;
      if (shared[at]) common += weight;
    }
  }
  return total === 0 ? 0 : common / total;
}

/**
 * The places where a text has its own name or number inside the shared wording, keyed by the adjacent words. Two
 * texts that differ in the same place are one template filled in twice, not copies.
 */
function filledBlanks({ text, words, shared }: Compared): Set<string> {
  const blanks = new Set<string>();
  const keys = (from: number, to: number): string =>
    words
      .slice(from, to)
      .map(({ key }) => key)
      .join(" ");
  const runsOn = (at: number): boolean =>
    /^[,'’]?\s?$/.test(text.slice(words[at - 1]?.end, words[at]?.start).replace(/^\r?\n$/, "|"));
  const hasName = (from: number, to: number): boolean =>
    words
      .slice(from, to)
      .some(({ start, key }) => (/[\p{Lu}\p{N}]/u.test(text.charAt(start)) && !isBystander(key)) || isUnspaced(key));
  let from = shared.indexOf(0);
  while (from >= 0) {
    const next = shared.indexOf(1, from);
    const to = next < 0 ? words.length : next;
    const isInside = from > 0 && next > 0 && to - from <= LONGEST_BLANK;
    if (next > 0 && (isInside || runsOn(to)) && hasName(Math.max(from, to - LONGEST_BLANK), to)) {
      blanks.add(`… ${keys(to, to + SHINGLE_WORDS)}`);
    } else if (from > 0 && runsOn(from) && hasName(from, Math.min(to, from + LONGEST_BLANK))) {
      blanks.add(`${keys(Math.max(0, from - SHINGLE_WORDS), from)} …`);
    }
    from = shared.indexOf(0, to);
  }
  return blanks;
}
