import { wordKeys } from "./words.ts";

const SHINGLE_WORDS = 5;
const SKETCH_SIZE = 16;

/** Up to 16 unsigned 32-bit values. Copies of a text share some; unrelated texts rarely share any. */
export function fingerprint(text: string): number[] {
  return [...new Set(shingles(wordKeys(text)).sort())].slice(0, SKETCH_SIZE);
}

export function areCopies(a: string, b: string): boolean {
  const [first, second] = [new Set(shingles(wordKeys(a))), new Set(shingles(wordKeys(b)))];
  return [...first].filter((value) => second.has(value)).length > 0.8 * Math.max(first.size, second.size);
}

/** A form of a passage that ignores case, accents, punctuation, italics marks and spacing. */
export function passageKey(text: string): string {
  return wordKeys(text).join(" ");
}

function shingles(words: string[]): Uint32Array {
  const hashes = words.map(hashWord);
  const count = words.length === 0 ? 0 : Math.max(1, words.length - SHINGLE_WORDS + 1);
  return new Uint32Array(count).map((_, at) => {
    let hash = 0;
    for (let next = at; next < at + SHINGLE_WORDS; next++) {
      hash = Math.imul(hash ^ (hashes[next] ?? 0), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash;
  });
}

/** FNV-1a. Boards store fingerprints, so the hashing must never change. */
function hashWord(word: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < word.length; at++) hash = Math.imul(hash ^ word.charCodeAt(at), 0x01000193);
  return hash;
}
