import { GENERATIONS, HONOURS, SURNAME_PARTICLES } from "../names/titles.ts";
import { words } from "../word-lists.ts";
import { isBystander, isForename } from "./lexicon.ts";
import {
  gapBefore,
  isInCapitals,
  isOrdinaryWord,
  joinsPrevious,
  keyAt,
  type NameMatch,
  opensSentence,
  type Scan,
} from "./scan.ts";

/** Words that open the name of a body, place, prize or ship that is called after a person. */
const BEFORE_EPONYM = words(`
  fondation fundacion fundacao fondazione fundacja stichting stiftung institut instituto istituto universite universidad
  universidade universita lycee liceo colegio ecole escuela escola hopital hospital ospedale musee museo museu centre
  centro groupe grupo gruppo cabinet etablissements editions prix premio rue avenue avenida boulevard calle rua plaza
  piazza aeroport aeropuerto aeroporto stade estadio fort mount mv uss hms`);
const CHILD_OF = words("bin ibn bint binti ould");
const PARENT_OF = words("abu umm");
/** The second half of a Chinese or Korean forename. */
const SYLLABLE = /^(?!run$)(?:[b-df-hj-np-tw-z]h?|ts|hs)?[aeiouy]{1,3}(?:ng?|k)?$/;
/** The legal forms of one person's practice or trade. */
const SOLE_FORM = /^,?\s(?:P\.[CA]\.|PLLC\b|e\.\s?K\.)/;
const MORE_PARTNERS =
  /^(?:,\s\p{Lu}[\p{L}'’]+){1,4},?\s(?:&\sCo\b|(?:(?:&|and)\s\p{Lu}[\p{L}'’]+,?\s)?(?:LLP|L\.L\.P|PLLC|P\.C)\b|&\s\p{Lu}[\p{L}'’]+,?\s(?:Ltd|Limited|LLC|Inc)\b)/u;

function isCapital(scan: Scan, at: number): boolean {
  return scan.tokens[at]?.capital === true;
}

/** Whether a hyphen joins the word at `at` to the one before, and both may be names. */
export function isHyphenated(scan: Scan, at: number): boolean {
  return (
    /^[-‐]$/.test(gapBefore(scan, at)) &&
    [at - 1, at].every((word) => isCapital(scan, word) && !isBystander(keyAt(scan, word)))
  );
}

/** Whether a person's name may be part of another person's: "Ada Quill-Voss", "Ada Quill van Dam", "Ali bin Omar Said". */
export function isInLongerPersonalName(scan: Scan, { from, to }: NameMatch): boolean {
  if (from === to) return false;
  if (isHyphenated(scan, from) || isHyphenated(scan, to + 1)) return true;
  if (/^[-‐]$/.test(gapBefore(scan, to + 1)) && SYLLABLE.test(keyAt(scan, to + 1))) return true;
  if (followsForename(scan, from, to) || endsBeforeField(scan, from, to)) return true;
  const isJoined = (at: number): boolean => joinsPrevious(scan, at) && joinsPrevious(scan, at + 1);
  if (CHILD_OF.has(keyAt(scan, from - 1)) && isJoined(from - 1) && isCapital(scan, from - 2)) return true;
  let last = to;
  while (SURNAME_PARTICLES.has(keyAt(scan, last + 1)) && isJoined(last + 1)) last++;
  if (last === to || !isCapital(scan, last + 1)) return false;
  // In their own languages "van", "de" and "al" are prepositions too.
  return scan.languages.isEnglish || CHILD_OF.has(keyAt(scan, last)) || /^[-‐]$/.test(gapBefore(scan, last + 1));
}

function isUnknownName(scan: Scan, at: number): boolean {
  const key = keyAt(scan, at);
  return (
    isCapital(scan, at) && key.length > 2 && !isOrdinaryWord(scan, key) && !HONOURS.has(key) && !GENERATIONS.has(key)
  );
}

/** Where a name is a chain of forenames, one more in front makes it the son's. */
function followsForename(scan: Scan, from: number, to: number): boolean {
  if (!joinsPrevious(scan, from) || !isUnknownName(scan, from - 1)) return false;
  const marksName = scan.capitalsMarkNames[scan.tokens[from]?.sentence ?? 0] === true && !opensSentence(scan, from - 1);
  return PARENT_OF.has(keyAt(scan, from - 1)) || (marksName && isForename(keyAt(scan, to)));
}

/** Whether the field that a name opens holds one more word: "BY: ADA QUILL VOSS, DIRECTOR". */
function endsBeforeField(scan: Scan, from: number, to: number): boolean {
  return (
    /[:|\t/]/.test(gapBefore(scan, from)) &&
    !/^(?:re|fwd?|subject)$/.test(keyAt(scan, from - 1)) &&
    isInCapitals(scan, to) &&
    joinsPrevious(scan, to + 1) &&
    isUnknownName(scan, to + 1) &&
    (!joinsPrevious(scan, to + 2) || gapBefore(scan, to + 2).includes("\n"))
  );
}

/** Whether a person's name may be part of a thing's: "Fondation Ada Quill", "Quill, Voss & Hale LLP". */
export function isEponym(scan: Scan, { from, to }: NameMatch): boolean {
  const end = scan.tokens[to]?.end ?? 0;
  const rest = scan.text.slice(end, end + 100);
  if (from === to ? MORE_PARTNERS.test(rest) : SOLE_FORM.test(rest)) return true;
  // In "the head of Mercy Hospital Ada Quill" the word ends another name.
  const endsName = joinsPrevious(scan, from - 1) && isCapital(scan, from - 2) && !isBystander(keyAt(scan, from - 2));
  return (
    BEFORE_EPONYM.has(keyAt(scan, from - 1)) &&
    isCapital(scan, from - 1) &&
    joinsPrevious(scan, from) &&
    !(endsName && scan.languages.isEnglish)
  );
}
