import { foldName } from "./fold.ts";
import type { Span } from "./span.ts";

export interface Word extends Span {
  /** The word without case or accents. */
  key: string;
}

// Scripts that put no spaces between words, or join particles to them (Korean): each character counts as a word.
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ーｰ\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const WORD = new RegExp(
  String.raw`[A-Za-z0-9]+(?![A-Za-z0-9\x80-\uffff])|[\u1100-\u11ff]+|(?=[\p{L}\p{N}])[${UNSPACED}][\p{M}ﾞﾟ]*|(?:(?![${UNSPACED}ʼ])[\p{L}\p{N}][\p{M}\xad\u200c\u200d]*){1,256}`,
  "gu",
);
const STARTS_UNSPACED = new RegExp(`^[${UNSPACED}]`, "u");
const PLAIN_LETTERS: Record<string, string> = { ø: "o", ł: "l", đ: "d", ı: "i", æ: "ae", œ: "oe" };

export function splitWords(text: string): Word[] {
  const words: Word[] = [];
  for (const match of text.matchAll(WORD)) {
    words.push({ start: match.index, end: match.index + match[0].length, key: wordKey(match[0]) });
  }
  return words;
}

export function wordKeys(text: string): string[] {
  if (!/[\x80-\uffff]/.test(text)) return text.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  return (text.match(WORD) ?? []).map(wordKey);
}

export function isUnspaced(word: string): boolean {
  return word.charCodeAt(0) > 0xdff && STARTS_UNSPACED.test(word);
}

function wordKey(word: string): string {
  if (!/[^ -~]/.test(word)) return word.toLowerCase();
  return foldName(word)
    .replace(/[\xad\u200c\u200d]/g, "")
    .replace(/[øłđıæœ]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);
}

/** FNV-1a. Boards store values derived from it, so it must never change. */
export function hashText(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}
