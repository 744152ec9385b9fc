import { forenameGender } from "../names/forenames.ts";
import { placeOf } from "../names/places.ts";
import { romanized } from "../names/spelling.ts";
import { FAMILY_TITLES, GENERATIONS, HONOURS, isTitle, SURNAME_PARTICLES } from "../names/titles.ts";
import { LEADING_ABBREVIATIONS, words } from "../word-lists.ts";
import { matchForenames, sameForename } from "./full-names.ts";
import { isBystander, isForename, isThingWord } from "./lexicon.ts";
import type { PersonalName } from "./name-forms.ts";
import { bearersOfForename, type Family, type NameIndex } from "./name-index.ts";
import {
  gapBefore,
  isCommonVerb,
  isInCapitals,
  isOrdinaryWord,
  joinsPrevious,
  keyAt,
  opensSentence,
  type Scan,
  spelling,
} from "./scan.ts";
import { readAfterSurname } from "./surname-first.ts";
import { isCyrillic, isGuessed, keysAt } from "./word-forms.ts";

/** A known surname in the text, with the titles and forenames that stand with it. */
export interface NameInText extends PersonalName {
  from: number;
  to: number;
  /** Another name follows, as in "Harriet Martineau" or "Byron Bay". */
  continues: boolean;
  /** The words allow another reading, such as a forename that we cannot tell from an ordinary word. */
  doubted?: boolean;
  /** "Иванова" is a case of Иванов, and also a woman's surname. */
  mayBeFeminine?: boolean;
}

type Leftward = Pick<NameInText, "from" | "titles" | "forenames">;

const LONGEST_NAME = 7;
const AND = words("and und et y e en");
const BEFORE_PLACE = words("in at near the");
/** Articles and prepositions of one letter. With no stop they are no initials. */
const ONE_LETTER_WORDS = words("a i o e y u w z v s k ο η а в з и і к о с у я");
const GERMAN_NOUN = /(?:er|in|chef|ent|ant|ist|or|ung|mann|frau|tag|at|ar|eur|ete)$/;

export function readPersonalNames(scan: Scan, index: NameIndex): NameInText[] {
  const occurrences: NameInText[] = [];
  for (const [last, { capital, key, bases }] of scan.tokens.entries()) {
    if (!capital || (!bases && !index.families.has(key) && !isLinked(scan, last))) continue;
    const readings = surnamesAt(scan, index, last).flatMap((surname) => readName(scan, index, surname, last) ?? []);
    const fitting = readings.length > 1 ? readings.filter((name) => fitsBearer(index, name)) : readings;
    const name = fitting[0] ?? readings[0];
    const family = name && index.families.get(name.family);
    if (!name || !family) continue;
    const partner = partnerBefore(scan, index, family, name);
    if (partner) occurrences.push({ ...partner, family: name.family, continues: false });
    occurrences.push(readings.length > 1 && fitting.length !== 1 ? { ...name, doubted: true } : name);
  }
  return occurrences;
}

function fitsBearer(index: NameIndex, name: NameInText): boolean {
  const family = index.families.get(name.family);
  return family !== undefined && name.forenames.length > 0 && matchForenames(name, family).length > 0;
}

/** The known surnames that end at a word, as written or inflected. A double one wins over its second half. */
function surnamesAt(scan: Scan, index: NameIndex, last: number): string[] {
  // "Klaus" is no genitive.
  const keys =
    isForename(keyAt(scan, last)) && !isCyrillic(keyAt(scan, last)) ? [keyAt(scan, last)] : keysAt(scan, last);
  const double = isLinked(scan, last)
    ? keysAt(scan, last - 1).flatMap((first) => keys.map((key) => `${first} ${key}`))
    : [];
  const known = (surnames: string[]): string[] => surnames.filter((surname) => index.families.has(surname));
  return known(double).length > 0 ? known(double) : known(keys);
}

function readName(scan: Scan, index: NameIndex, surname: string, last: number): NameInText | undefined {
  const family = index.families.get(surname) as Family;
  const first = surname.includes(" ") ? last - 1 : last;
  const isInflected = surname.split(" ").at(-1) !== keyAt(scan, last);
  const before = readLeftward(scan, index, family, first, isInflected);
  const isBare = before.forenames.length + before.titles.length === 0;
  // In "Ferrán Olmedo, Lucía" the word before the surname is a surname too.
  const isDouble =
    before.titles.length === 0 &&
    before.forenames.length === 1 &&
    before.forenames.every((key) => index.families.has(key) && !isForename(key)) &&
    (gapBefore(scan, last + 1).startsWith(",") || isInCapitals(scan, last));
  const after = isBare || isDouble ? readAfterSurname(scan, index, family, before.from, last) : undefined;
  const to = after?.to ?? last;
  const next = keyAt(scan, to + 1);
  const numbered = GENERATIONS.has(next) && /^,?\s+$/.test(gapBefore(scan, to + 1));
  const forenames = [...(after?.forenames ?? []), ...before.forenames];
  const name: NameInText = {
    from: before.from,
    titles: after?.titles ?? before.titles,
    forenames,
    family: surname,
    generation: numbered ? next : undefined,
    to: numbered ? to + 1 : to,
    continues: !numbered && !after && continuesName(scan, index, last + 1),
    doubted: after ? after.doubted : isBare && mayFollowForename(scan, index, first),
    mayBeFeminine:
      (isInflected && /(?:ов|ев|ин)[ау]$/.test(keyAt(scan, last)) && forenames.every((key) => key.length === 1)) ||
      (forenameGender(keyAt(scan, first - 1)) === "female" &&
        forenameGender(forenames[0]) === "male" &&
        isCyrillic(surname)),
  };
  if (!isInflected || !isGuessed(scan, last)) return name;
  // With no sign of the language, only a whole name shows that an ending is one. Daniela Martina may be herself.
  const isOwnName = forenameGender(keyAt(scan, before.from)) === "female" && forenameGender(forenames[0]) === "male";
  return fitsBearer(index, name) ? { ...name, doubted: name.doubted || isOwnName } : undefined;
}

/** Where capitals show nothing, an unknown word before a surname may be its forename: "DORIAN MARLOCK WAS PAID". */
function mayFollowForename(scan: Scan, index: NameIndex, at: number): boolean {
  const previous = scan.tokens[at - 1];
  if (!previous?.capital || !joinsPrevious(scan, at) || isLinked(scan, at) || !/\p{Lu}/u.test(spelling(scan, at - 1)))
    return false;
  const { key } = previous;
  if (key.length === 1 || SURNAME_PARTICLES.has(key)) return false;
  // "Sterling" opens a sentence as well as "Meeting" does, and a surname may be a forename too.
  if (scan.capitalsMarkNames[previous.sentence])
    return (
      !isOrdinaryWord(scan, key) &&
      (index.families.has(key) || (opensSentence(scan, at - 1) && /^.{3,5}(?:ly|ing|ed)$/.test(key)))
    );
  if (isOrdinaryWord(scan, key) || isCommonVerb(key) || index.words.has(key)) return false;
  return !(scan.languages.isGerman && key.length > 4 && GERMAN_NOUN.test(key));
}

/** The "Percy" of "Percy and Mary Shelley", if some Shelley has that forename. */
function partnerBefore(
  scan: Scan,
  index: NameIndex,
  family: Family,
  { from, forenames }: Leftward,
): (Leftward & { to: number }) | undefined {
  const isSpelledOut = AND.has(keyAt(scan, from - 1)) && joinsPrevious(scan, from) && joinsPrevious(scan, from - 1);
  if (forenames.length === 0 || (!isSpelledOut && !/^\.?\s+&\s+$/.test(gapBefore(scan, from)))) return undefined;
  const to = isSpelledOut ? from - 2 : from - 1;
  const key = keyAt(scan, to);
  if (!scan.tokens[to]?.capital || bearersOfForename(family, key).length === 0) return undefined;
  const own = readLeftward(scan, index, family, to, false);
  return { ...own, forenames: [...own.forenames, key], to };
}

/** Joined to the word before by a hyphen or an apostrophe. */
function isLinked(scan: Scan, at: number): boolean {
  return at > 0 && /^[-‐'’]$/.test(gapBefore(scan, at));
}

function readLeftward(scan: Scan, index: NameIndex, family: Family, surnameAt: number, isInflected: boolean): Leftward {
  const titles: string[] = [];
  const forenames: string[] = [];
  let from = surnameAt;
  let ownFrom = surnameAt;
  for (let at = surnameAt - 1; at >= surnameAt - LONGEST_NAME; at--) {
    if (!joinsPrevious(scan, at + 1) && !bordersNickname(scan, at + 1)) break;
    const key = keyAt(scan, at);
    // A forename changes with its surname, if that can change. Daniela Pereira is not Daniel.
    const mayInflect =
      isInflected ||
      (!isGuessed(scan, at) && (!forenameGender(key) || /(?:ко|[иы]х|[уюо])$/.test(keyAt(scan, surnameAt))));
    const known = (mayInflect ? keysAt(scan, at) : [key]).find((form) => bearersOfForename(family, form).length > 0);
    if (SURNAME_PARTICLES.has(key) && titles.length + forenames.length === 0 && !(known && scan.tokens[at]?.capital))
      continue;
    if (isMiddleName(scan, at) && titles.length === 0) forenames.unshift(key);
    else if (
      isTitle(key) &&
      !known &&
      (scan.tokens[at]?.capital || LEADING_ABBREVIATIONS.has(key) || key === "aunt" || key === "uncle")
    )
      titles.unshift(key);
    else if (titles.length > 0 || !scan.tokens[at]?.capital) break;
    else if (known || mayBeForename(scan, index, at)) forenames.unshift(known ?? key);
    else break;
    from = at;
    if (known && titles.length === 0) ownFrom = at;
  }
  // In "Laureate Robert Southey" the name starts with his own forename.
  const extra = ownFrom - from;
  const isOther =
    titles.length === 0 &&
    ownFrom < surnameAt &&
    forenames.slice(0, extra).every((key) => key.length > 1 && !isForename(key));
  const isOwnFirst = bearersOfForename(family, forenames[extra] ?? "").some(({ names }) =>
    names.some((name) => sameForename(name.forenames[0], forenames[extra])),
  );
  return isOther && isOwnFirst
    ? { from: ownFrom, titles, forenames: forenames.slice(extra) }
    : { from, titles, forenames };
}

/** After a forename, "King" and "West" are names too. */
function isMiddleName(scan: Scan, at: number): boolean {
  const key = keyAt(scan, at);
  const isWord = (isTitle(key) && !FAMILY_TITLES.has(key) && gapBefore(scan, at + 1).trim() === "") || isThingWord(key);
  return (
    isWord &&
    scan.tokens[at]?.capital === true &&
    scan.tokens[at - 1]?.capital === true &&
    joinsPrevious(scan, at) &&
    isForename(keyAt(scan, at - 1))
  );
}

/** Either quotation mark in: Wilfried "Willi" Schneider. */
function bordersNickname(scan: Scan, at: number): boolean {
  const isNickname = (word: number): boolean =>
    /^\.?\s["“]$/.test(gapBefore(scan, word)) &&
    /^["”]\s$/.test(gapBefore(scan, word + 1)) &&
    scan.tokens[word - 1]?.capital === true;
  return isNickname(at) || isNickname(at - 1);
}

/** "Zadie Smith" has a forename; "Presently Smith", "at Pisa Smith" and "Director Smith" have none. */
function mayBeForename(scan: Scan, index: NameIndex, at: number): boolean {
  const key = keyAt(scan, at);
  if (/^[IVXL]+$/.test(spelling(scan, at)) && !/^[.]/.test(gapBefore(scan, at + 1))) return false;
  if (key.length === 1)
    return (
      /^[.'’]/.test(gapBefore(scan, at + 1)) ||
      !(key === "i" || (ONE_LETTER_WORDS.has(key) && (opensSentence(scan, at) || isInCapitals(scan, at + 1))))
    );
  if (keysAt(scan, at).some(isForename)) return true;
  if (isCyrillic(keyAt(scan, at + 1)) && !isCyrillic(key)) return false;
  // An acronym or a country stands before a name in "глава МИД Лавров" and "президент России Путин".
  if (
    isCyrillic(key) &&
    ((isInCapitals(scan, at) && !isInCapitals(scan, at + 1)) || placeOf(romanized(spelling(scan, at))))
  )
    return false;
  if (!scan.capitalsMarkNames[scan.tokens[at]?.sentence ?? 0] || isBystander(key) || isThingWord(key)) return false;
  if (
    index.families.has(key) ||
    keysAt(scan, at).some((form) => index.trie.next?.get(form)?.ends) ||
    scan.places.has(key)
  ) {
    return isForename(keyAt(scan, at - 1)) && joinsPrevious(scan, at);
  }
  if (opensSentence(scan, at)) return !scan.lowerCase.has(key) && !/...(?:ly|ing|ed)$/.test(key);
  return !(BEFORE_PLACE.has(keyAt(scan, at - 1)) && joinsPrevious(scan, at));
}

function continuesName(scan: Scan, index: NameIndex, at: number): boolean {
  const token = scan.tokens[at];
  if (!token?.capital || !joinsPrevious(scan, at) || token.key.length === 1) return false;
  if (
    isBystander(token.key) ||
    isTitle(token.key) ||
    HONOURS.has(token.key) ||
    (isLinked(scan, at) && index.families.has(token.key))
  )
    return false;
  if (isForename(keyAt(scan, at - 1)) && /\p{Lu}/u.test(spelling(scan, at))) return true;
  return scan.capitalsMarkNames[token.sentence] === true && /\p{Ll}/u.test(spelling(scan, at));
}
