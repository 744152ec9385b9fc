import { type Layer, lengthOf, runsOf, type Word } from "./word.ts";

export const RIGHT_TO_LEFT = /[\u0590-\u065f\u066d-\u06ef\u06fa-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const isRightToLeft = ({ text }: Word): boolean => RIGHT_TO_LEFT.test(text);
const isLeftToRight = (word: Word): boolean => !isRightToLeft(word) && /\p{L}/u.test(word.text);

/** A page of Hebrew or Arabic is mirrored, so that its columns, cells and indents are read like any other's. */
export function mirrorIfRightToLeft({ words, rules, width }: Layer): boolean {
  const against = lengthOf(words.filter(isRightToLeft));
  if (against === 0 || against < lengthOf(words.filter(isLeftToRight))) return false;
  for (const box of [...words, ...rules]) [box.left, box.right] = [width - box.right, width - box.left];
  return true;
}

/** Puts a line's words in the order in which they are read: those that run against the page are reversed. */
export function inReadingOrder(words: Word[], isMirrored: boolean): Word[] {
  const isAgainst = isMirrored ? isLeftToRight : isRightToLeft;
  if (!words.some(isAgainst)) return words;
  const isAlong = isMirrored ? isRightToLeft : isLeftToRight;
  if (!words.some(isAlong)) return words.toReversed();
  return runsOf(words, (word, before) => isAlong(word) || isAlong(before)).flatMap((run) => {
    const [first, end] = [run.findIndex(isAgainst), run.findLastIndex(isAgainst) + 1];
    return first < 0 ? run : [...run.slice(0, first), ...run.slice(first, end).reverse(), ...run.slice(end)];
  });
}
