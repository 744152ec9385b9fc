import { foldName } from "../fold.ts";
import { memoize } from "../memoize.ts";
import { isPersonal, isPersonalKind, looksLikeAcronym } from "./compare.ts";
import { namesIn } from "./compare-organizations.ts";
import { personNamesIn } from "./compare-people.ts";
import { familiesOf } from "./given-names.ts";
import { inflectionKey } from "./inflected-names.ts";
import { acronymsOf, parseOrganization } from "./organization-name.ts";
import { LOOSE_WORDS, meaningOf, SMALL_WORDS, TRADE_WORDS } from "./organization-words.ts";
import { PARTICLES, parsePerson } from "./person-name.ts";
import { skeletonOf } from "./romanizations.ts";
import { areSpeltAlike, frameOf } from "./spelling.ts";
import { isMailAddress } from "./written.ts";

// "J. Smith" must be compared with John Smith and Jane Smith, but those two need not be with each other. So short
// and full forms end their keys in different marks, and each looks up the opposite mark.
const SHORT = "<";
const FULL = ">";

/** In a shorter surname, three letters tell enough. */
const LONG_SURNAME = 7;

const inAnyOrder = (words: string[]): string => words.toSorted().join(" ");

function personKeys(name: string): string[] {
  const { words: all, nicknames } = parsePerson(name);
  const words = all.filter(
    (word, at) => at === 0 || at === all.length - 1 || word.length === 1 || !PARTICLES.has(word),
  );
  const [first = "", surname = first] = [words[0], words.at(-1)];
  const frame = frameOf(surname);
  const whole = frameOf(all.join(""));
  if (words.length < 2) return [whole, `${surname}${SHORT}`];
  const full = words.slice(0, -1).filter((word) => word.length > 1);
  const given = [...full.slice(0, 3), ...nicknames].flatMap((word) => [word, ...familiesOf(word)]);
  const keys = [whole, `~${skeletonOf(all)}`, `${surname}${FULL}`, `${frame} ${first[0]}${FULL}`];
  keys.push(...given.map((word) => inAnyOrder([frameOf(word), frame])));
  if (first.length === 1) return [...keys, `${frame} ${first}${SHORT}`];
  // "Shelley P. B."
  if (surname.length === 1) return [...keys, `${frameOf(first)} ${words[1]?.[0]}${SHORT}`];
  // A second surname may be left off.
  if (full.length > 1) keys.push(inAnyOrder([frameOf(first), frameOf(full.at(-1) ?? "")]));
  // A typo leaves one name intact, and one end of the other.
  const slips = [
    `${first} ${surname.slice(0, 3)}-`,
    `${first} -${surname.slice(-3)}`,
    `${first.slice(0, 2)}- ${surname}`,
  ];
  return /\d/.test(surname) ? keys : [...keys, ...slips];
}

function organizationKeys(name: string): string[] {
  const parsed = parseOrganization(name);
  const words = parsed.words.filter((word) => !SMALL_WORDS.has(word)).map(meaningOf);
  const telling = words.filter((word) => !LOOSE_WORDS.has(word));
  const [first = ""] = telling;
  const keys = [frameOf(parsed.words.join("")), inAnyOrder(telling.map(frameOf))];
  keys.push(...acronymsOf(parsed).map((acronym) => `${acronym}.${FULL}`));
  if (words.length === 1) keys.push(`${first}.${SHORT}`);
  else if (telling.slice(1).every((word) => TRADE_WORDS.has(word))) keys.push(`${first}.${FULL}`);
  // A typo or an abbreviation usually keeps the start of each word.
  return [...keys, telling.map((word) => (/\d/.test(word) ? word : word.slice(0, 3))).join("-")];
}

/** Keys such that two names which `compareNames` matches nearly always have a key and its `partnerKey`. */
export function blockingKeys(name: string, kind?: string): string[] {
  // An address matches only itself, and its domain would put whole firms under one key.
  if (isMailAddress(name)) return [`=${foldName(name)}=`];
  const asPerson = isPersonal(name, kind);
  const asOrganization = !asPerson || (isPersonalKind(kind) === undefined && (looksLikeAcronym(name) || !kind));
  const keys = [
    ...(asPerson ? personNamesIn(name).flatMap(personKeys) : []),
    ...(asOrganization ? namesIn(name).flatMap(organizationKeys) : []),
    ...inflectionKey(name),
  ];
  return [...new Set([`=${foldName(name)}=`, ...keys.filter(Boolean)])];
}

/** The key under which to look for the names that go with this one. */
export function partnerKey(key: string): string {
  if (key.endsWith(SHORT)) return key.slice(0, -1) + FULL;
  return key.endsWith(FULL) ? key.slice(0, -1) + SHORT : key;
}

/** Whether a key holds a forename and only one end of the surname. */
export const isSurnameEndKey = (key: string): boolean => /^\S+ (?:\S+-|-\S+)$/.test(key);

/** A GLOB that the keys which hold a whole surname match, and few others. A name with a surname-end key has one. */
export const SURNAME_KEY_PATTERN = `*[^.]${FULL}`;

function surnamesIn(keys: string[]): string[] {
  return keys.flatMap((key) => (key.endsWith(FULL) && !/[ .]/.test(key) ? key.slice(0, -1) : []));
}

// Common surnames meet again and again.
const mayBeOneSurname = memoize((pair) => {
  const [a = "", b = ""] = pair.split(" ");
  return a === b || Math.min(a.length, b.length) < LONG_SURNAME || areSpeltAlike(a, b);
});

/** A quick test, on their keys, for the names that share a surname-end key with this one. */
export function likeSurnameTest(ours: string[]): (theirs: string[]) => boolean {
  const surnames = surnamesIn(ours);
  return (theirs) => surnamesIn(theirs).some((other) => surnames.some((own) => mayBeOneSurname(`${own} ${other}`)));
}
