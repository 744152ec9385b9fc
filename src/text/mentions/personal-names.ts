import { LEADING_ABBREVIATIONS, words } from "../word-lists.ts";
import { formalName, GENERATIONS, isBystander, isForename, isThingWord, isTitle, PARTICLES } from "./lexicon.ts";
import type { PersonalName } from "./name-forms.ts";
import type { Family, NameIndex } from "./name-index.ts";
import { gapBefore, joinsPrevious, keyAt, opensSentence, type Scan, spelling } from "./scan.ts";

/** A known surname in the text, with the titles and forenames that stand before it. */
export interface NameInText extends PersonalName {
  from: number;
  to: number;
  /** Another name follows, as in "Harriet Martineau" or "Byron Bay". */
  continues: boolean;
}

type Leftward = Pick<NameInText, "from" | "titles" | "forenames">;

const LONGEST_NAME = 7;
const AND = words("and und et y e en");
const BEFORE_PLACE = words("in at near the");

export function readPersonalNames(scan: Scan, index: NameIndex): NameInText[] {
  const occurrences: NameInText[] = [];
  for (const [last, token] of scan.tokens.entries()) {
    if (!token.capital) continue;
    const isCompound = isLinked(scan, last) && index.families.has(`${keyAt(scan, last - 1)} ${token.key}`);
    const surname = isCompound ? `${keyAt(scan, last - 1)} ${token.key}` : token.key;
    const family = index.families.get(surname);
    if (!family) continue;
    const next = keyAt(scan, last + 1);
    const numbered = GENERATIONS.has(next) && /^,?\s+$/.test(gapBefore(scan, last + 1));
    const name = readLeftward(scan, index, family, isCompound ? last - 1 : last);
    const partner = partnerBefore(scan, index, family, name);
    if (partner) occurrences.push({ ...partner, family: surname, continues: false });
    occurrences.push({
      ...name,
      family: surname,
      generation: numbered ? next : undefined,
      to: numbered ? last + 1 : last,
      continues: !numbered && continuesName(scan, index, last + 1),
    });
  }
  return occurrences;
}

/** The "Percy" of "Percy and Mary Shelley", if some Shelley has that forename; the "Mr." of "Mr. and Mrs. Shelley". */
function partnerBefore(
  scan: Scan,
  index: NameIndex,
  family: Family,
  name: Leftward,
): (Leftward & { to: number }) | undefined {
  const { from, titles, forenames } = name;
  const isSpelledOut = AND.has(keyAt(scan, from - 1)) && joinsPrevious(scan, from) && joinsPrevious(scan, from - 1);
  if (!isSpelledOut && !/^\.?\s+&\s+$/.test(gapBefore(scan, from))) return undefined;
  const to = isSpelledOut ? from - 2 : from - 1;
  const key = keyAt(scan, to);
  if (forenames.length === 0) {
    return key === "mr" && titles[0] === "mrs" ? { from: to, to, titles: [key], forenames } : undefined;
  }
  if (!scan.tokens[to]?.capital || key.length === 1 || !family.byForename.has(formalName(key))) return undefined;
  const own = readLeftward(scan, index, family, to);
  return { ...own, forenames: [...own.forenames, key], to };
}

/** Joined to the word before by a hyphen or an apostrophe. */
function isLinked(scan: Scan, at: number): boolean {
  return at > 0 && /^[-‐'’]$/.test(gapBefore(scan, at));
}

function readLeftward(scan: Scan, index: NameIndex, family: Family, surnameAt: number): Leftward {
  const titles: string[] = [];
  const forenames: string[] = [];
  let from = surnameAt;
  for (let at = surnameAt - 1; at >= surnameAt - LONGEST_NAME; at--) {
    if (!joinsPrevious(scan, at + 1) && !bordersNickname(scan, at + 1)) break;
    const key = keyAt(scan, at);
    if (PARTICLES.has(key) && titles.length + forenames.length === 0 && !family.byForename.has(formalName(key)))
      continue;
    const known = family.byForename.has(formalName(key)) && key.length > 1;
    if (isTitle(key) && !known && (scan.tokens[at]?.capital || LEADING_ABBREVIATIONS.has(key))) titles.unshift(key);
    else if (titles.length > 0 || !scan.tokens[at]?.capital) break;
    else if (known || mayBeForename(scan, index, at)) forenames.unshift(key);
    else break;
    from = at;
  }
  return { from, titles, forenames };
}

/** Either quotation mark in: Wilfried "Willi" Schneider. */
function bordersNickname(scan: Scan, at: number): boolean {
  const isNickname = (word: number): boolean =>
    /^\s["“]$/.test(gapBefore(scan, word)) &&
    /^["”]\s$/.test(gapBefore(scan, word + 1)) &&
    scan.tokens[word - 1]?.capital === true;
  return isNickname(at) || isNickname(at - 1);
}

/** "Zadie Smith" has a forename; "Presently Smith", "at Pisa Smith" and "Director Smith" have none. */
function mayBeForename(scan: Scan, index: NameIndex, at: number): boolean {
  const key = keyAt(scan, at);
  if (/^[IVXL]+$/.test(spelling(scan, at)) && !/^[.]/.test(gapBefore(scan, at + 1))) return false;
  if (key.length === 1) return /^[.'’]/.test(gapBefore(scan, at + 1)) || !isBystander(key);
  if (isForename(key)) return true;
  if (!scan.capitalsMarkNames[scan.tokens[at]?.sentence ?? 0] || isBystander(key) || isThingWord(key)) return false;
  if (index.families.has(key) || index.trie.next?.get(key)?.ends || scan.places.has(key)) {
    return isForename(keyAt(scan, at - 1)) && joinsPrevious(scan, at);
  }
  if (opensSentence(scan, at)) return !scan.lowerCase.has(key) && !/...(?:ly|ing|ed)$/.test(key);
  return !(BEFORE_PLACE.has(keyAt(scan, at - 1)) && joinsPrevious(scan, at));
}

function continuesName(scan: Scan, index: NameIndex, at: number): boolean {
  const token = scan.tokens[at];
  if (!token?.capital || !joinsPrevious(scan, at) || token.key.length === 1) return false;
  if (isBystander(token.key) || isTitle(token.key) || (isLinked(scan, at) && index.families.has(token.key)))
    return false;
  if (isForename(keyAt(scan, at - 1)) && /\p{Lu}/u.test(spelling(scan, at))) return true;
  return scan.capitalsMarkNames[token.sentence] === true && /\p{Ll}/u.test(spelling(scan, at));
}
