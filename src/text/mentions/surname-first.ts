import { legalFormOf } from "../names/organization-name.ts";
import { placeOf } from "../names/places.ts";
import { GENERATIONS, HONOURS, isTitle, titleGender } from "../names/titles.ts";
import { isPatronymic } from "../names/written.ts";
import { SENTENCE_OPENERS, words } from "../word-lists.ts";
import { isBystander, isForename, isRole, isThingWord } from "./lexicon.ts";
import { bearersOfForename, type Family, type NameIndex } from "./name-index.ts";
import {
  gapBefore,
  isCommonVerb,
  isInCapitals,
  isOrdinaryWord,
  joinsPrevious,
  keyAt,
  type Scan,
  spelling,
} from "./scan.ts";
import { keysAt } from "./word-forms.ts";

/** The forenames that follow a surname, as registers, indexes and citations write them. */
export interface Following {
  titles?: string[];
  forenames: string[];
  to: number;
  /** They may be another person's: "told Shelley Mary was ill". */
  doubted: boolean;
}

const MOST_FORENAMES = 3;
/** A word that a document uses more often than this is a name in its own right. */
const RARE_USES = 2;
const LIST_WORDS = words("and or und oder et y e и і");
const FIELD_START = /[|;:\t\n([]|\s["“']$/;
const FIELD_END = /^\.?\s*(?:[|;\t\r\n()[\]<]|["”']\s*[<;]|[-–—]\s|,\s*\d|$)/;

/** Reads "MARLOCK, Susan", "Marlock, P.", "Brandreth JK" and "Ветлугин Игорь" from the surname's last word. */
export function readAfterSurname(
  scan: Scan,
  index: NameIndex,
  family: Family,
  first: number,
  last: number,
): Following | undefined {
  const next = scan.tokens[last + 1];
  // Tickets have "MARLOCK/SUSAN".
  const isTicket = isInCapitals(scan, last) && isInCapitals(scan, last + 1) && isForename(next?.key ?? "");
  const gap = isTicket ? gapBefore(scan, last + 1).replace(/^\/$/, ",") : gapBefore(scan, last + 1);
  if (isTitle(keyAt(scan, last)) && !gap.startsWith(",")) return undefined;
  if (!next?.capital || next.sentence !== scan.tokens[last]?.sentence || !/^,?[^\S\t]+$|^,$/.test(gap))
    return undefined;
  if (gap.startsWith(",") && isTitle(next.key) && opensField(scan, first)) return readTitled(scan, last + 1);
  return (
    readInitials(scan, last + 1, gap.startsWith(",")) ??
    readForenames(scan, index, family, first, last, gap.startsWith(","))
  );
}

function opensField(scan: Scan, at: number): boolean {
  return scan.tokens[at - 1]?.sentence !== scan.tokens[at]?.sentence || FIELD_START.test(gapBefore(scan, at));
}

function endsField(scan: Scan, at: number): boolean {
  const end = scan.tokens[at]?.end ?? 0;
  const next = keyAt(scan, at + 1);
  return (
    FIELD_END.test(scan.text.slice(end, end + 8)) || (scan.text[end] === "," && (isRole(next) || GENERATIONS.has(next)))
  );
}

/** "Smith, Sir Henry" and "Clairmont, Mrs." in an index or a list. */
function readTitled(scan: Scan, from: number): Following | undefined {
  const hasForename = joinsPrevious(scan, from + 1) && isForename(keyAt(scan, from + 1));
  const to = hasForename ? from + 1 : from;
  // "Marlock, President" gives his post.
  if (!endsField(scan, to) || !(hasForename || titleGender([keyAt(scan, from)]))) return undefined;
  return { titles: [keyAt(scan, from)], forenames: hasForename ? [keyAt(scan, to)] : [], to, doubted: false };
}

function readInitials(scan: Scan, from: number, afterComma: boolean): Following | undefined {
  const isInitial = (at: number): boolean =>
    /^\p{Lu}$/u.test(spelling(scan, at)) && gapBefore(scan, at + 1).startsWith(".");
  let to = from;
  if (isInitial(from)) {
    while (to - from < MOST_FORENAMES && isInitial(to + 1) && joinsPrevious(scan, to + 1)) to++;
    // In "Byron, P. B. Shelley" they are the next name's.
    const opensName = joinsPrevious(scan, to + 1) && scan.tokens[to + 1]?.capital && !isBystander(keyAt(scan, to + 1));
    if ((opensName && afterComma) || (to === from && /^[iv]$/.test(keyAt(scan, from)) && !afterComma)) return undefined;
  } else {
    const endsCitation = /^[,.;]|^\s*\(/.test(gapBefore(scan, from + 1)) || keyAt(scan, from + 1) === "et";
    if (!/^[A-HJ-UW-Z]$|^[A-Z]{2}$/.test(spelling(scan, from)) || !endsCitation || isInCapitals(scan, from - 1))
      return undefined;
    if (afterComma && keyAt(scan, from).length > 1) return undefined;
  }
  const letters = scan.tokens
    .slice(from, to + 1)
    .map(({ key }) => key)
    .join("");
  const isOther = HONOURS.has(letters) || GENERATIONS.has(letters) || /^(?:u[sk]|ra|rn|ma|ba)$/.test(letters);
  if (isOther || (!afterComma && letters < "\u0370" && legalFormOf([letters.toUpperCase()]))) return undefined;
  return { forenames: [...letters], to, doubted: false };
}

function readForenames(
  scan: Scan,
  index: NameIndex,
  family: Family,
  first: number,
  last: number,
  afterComma: boolean,
): Following | undefined {
  const ownForm = (at: number): string | undefined =>
    keysAt(scan, at).find((key) => bearersOfForename(family, key).length > 0);
  const isKnown = (at: number): boolean =>
    keyAt(scan, at).length === 1 ||
    ownForm(at) !== undefined ||
    keysAt(scan, at).some(isForename) ||
    isPatronymic(keyAt(scan, at));
  const mayBeName = (at: number): boolean => {
    const key = keyAt(scan, at);
    if (!scan.tokens[at]?.capital || (key.length === 1 && at === last + 1)) return false;
    return (
      isKnown(at) || !(isBystander(key) || isTitle(key) || isThingWord(key) || HONOURS.has(key) || GENERATIONS.has(key))
    );
  };
  const places: number[] = [];
  for (
    let at = last + 1;
    places.length < MOST_FORENAMES && mayBeName(at) && (at === last + 1 || joinsPrevious(scan, at));
    at++
  )
    places.push(at);
  const to = places.at(-1);
  if (to === undefined) return undefined;
  const found = (doubted: boolean): Following => ({
    forenames: places.map((at) => ownForm(at) ?? keyAt(scan, at)),
    to,
    doubted,
  });
  const areKnown = places.every(isKnown);
  // Capitals mark the surname only where the forename has none.
  const isMarked =
    isInCapitals(scan, last) &&
    !isInCapitals(scan, last + 1) &&
    (areKnown || (!scan.lowerCase.has(keyAt(scan, last + 1)) && !placeOf(keyAt(scan, last + 1))));
  if (isMarked || (places.length === 2 && isPatronymic(keyAt(scan, to)))) return found(false);
  const fillsField = opensField(scan, first) && endsField(scan, to);
  const opensWithForename = isKnown(last + 1) && (afterComma || !isForename(keyAt(scan, last)));
  if (afterComma && fillsField) {
    const isCell =
      places.length === 1 &&
      !index.words.has(keyAt(scan, to)) &&
      /[|\t;]/.test(gapBefore(scan, first) + gapBefore(scan, to + 1));
    if (areKnown || isCell || (opensWithForename && !index.families.has(keyAt(scan, to)))) return found(false);
  }
  const endsInInitial = keyAt(scan, to).length === 1 && gapBefore(scan, to + 1).startsWith(".");
  if (afterComma && (endsInInitial || (areKnown && isInCapitals(scan, last)))) return found(false);
  // Lewis Martin is not Martin Lewis.
  if (!afterComma && opensWithForename && (areKnown || fillsField))
    return found(!fillsField && scan.languages.isEnglish);
  // A field that holds only the surname and an unknown word or two may hold a forename that we do not know.
  const next = keyAt(scan, last + 1);
  const isStrange = !index.words.has(next) && !isOrdinaryWord(scan, next) && !isCommonVerb(next);
  const isInField = fillsField && isStrange && (afterComma || isInCapitals(scan, last + 1));
  const mayBeForenames = areKnown || (isStrange && places.length === 1 && !placeOf(next));
  const isInProse = afterComma && mayBeForenames && readsAsOneName(scan, first, last, to, areKnown);
  if (isInProse && areKnown && places.every(ownForm)) return found(false);
  return isInField || isInProse ? { forenames: [], to: last, doubted: true } : undefined;
}

/** "Paid to Marlock, Susan on Monday" has one name. "Marlock, Voss and Hale" and "she saw Marlock, Susan said" have more. */
function readsAsOneName(scan: Scan, first: number, last: number, to: number, areKnown: boolean): boolean {
  if ((scan.counts.get(keyAt(scan, last + 1)) ?? 0) > RARE_USES) return false;
  const next = keyAt(scan, to + 1);
  const isCapital = (at: number): boolean => scan.tokens[at]?.capital === true;
  const goesOn = joinsPrevious(scan, to + 1);
  const isListed =
    (gapBefore(scan, first).startsWith(",") && isCapital(first - 1)) ||
    (LIST_WORDS.has(next) && isCapital(to + 2)) ||
    (/^,|&/.test(gapBefore(scan, to + 1)) && isCapital(to + 1) && !isRole(next));
  if (isListed || (goesOn && next === "s")) return false;
  if (!goesOn || (areKnown && opensField(scan, first))) return true;
  return LIST_WORDS.has(next) ? areKnown : SENTENCE_OPENERS.has(next) && !isCommonVerb(next) && !next.endsWith("ing");
}
