import {
  acronymsOf,
  LOOSE_WORDS,
  type OrganizationName,
  parseOrganization,
  SMALL_WORDS,
  TRADE_WORDS,
} from "./organization-name.ts";
import { areSpeltAlike, isRoughlyRomanized, joinedLike } from "./spelling.ts";
import { type NameComparison, scored, weakestOf } from "./verdict.ts";

const NUMBER = /^(\d+(st|nd|rd|th)?|x{0,3}(ix|iv|v?i{0,3}))$/;
const OTHER_NAME = /[\s,(]+(?:formerly(?: known as)?|trading as|[tf]\/a|[adf]\/?[bk]\/?a)\s+/i;
const STATUS = /\s*\((?:in \w+|dissolved|publ)\)$/i;

/** "Constr." or "Trdg", for a line of business. */
function isShortFor(short: string, long: string): boolean {
  if (!TRADE_WORDS.has(long) || short[0] !== long[0]) return false;
  if (long.startsWith(short)) return short.length > 2;
  return /^.[b-df-hj-np-tv-z]+$/.test(short) && new RegExp([...short].join(".*")).test(long);
}

/** Writes out each word that is the acronym of some of the other name's: "US Steel" beside "United States Steel". */
function withAcronymsSpeltOut(words: string[], other: string[]): string[] {
  const initials = other.map((word) => (words.includes(word) ? " " : word[0])).join("");
  return words.flatMap((word) => {
    const at = word.length > 1 && !other.includes(word) ? initials.indexOf(word) : -1;
    return at < 0 ? [word] : other.slice(at, at + word.length);
  });
}

export function isAcronymOf(short: OrganizationName, long: OrganizationName): boolean {
  const letters = short.words.filter((word) => word !== "and");
  return (
    letters.every((word) => letters.length === 1 || word.length === 1) && acronymsOf(long).includes(letters.join(""))
  );
}

function compareWords(ours: string[], theirs: string[], roughly: boolean, mayBeCasual: boolean): NameComparison[] {
  const telling = (all: string[], other: string[]): string[] =>
    joinedLike(all, other).filter((word) => !SMALL_WORDS.has(word));
  const [a, b] = [telling(ours, theirs), telling(theirs, ours)];
  if (ours.join("") === theirs.join("") || (a.length > 0 && a.join("") === b.join(""))) return [];
  const [onlyA, onlyB] = [a.filter((word) => !b.includes(word)), b.filter((word) => !a.includes(word))];
  const number = [...onlyA, ...onlyB].find((word) => NUMBER.test(word));
  if (number) return [scored(0.3, `only one has the number ${number.toUpperCase()}`)];
  if (a.length > 0 && onlyA.length + onlyB.length === 0) return [scored(0.75, "the same words in another order")];

  const findings: NameComparison[] = [];
  const unmatched = onlyA.filter((word) => {
    const at = onlyB.findIndex((other) => {
      if (isShortFor(word, other) || isShortFor(other, word)) return true;
      // In a short word, which is often an acronym, one letter is the whole difference.
      return Math.min(word.length, other.length) > 3 && areSpeltAlike(word, other, roughly);
    });
    if (at >= 0)
      findings.push(scored(0.6, `"${word}" and "${onlyB.splice(at, 1)[0]}" may be two spellings of one word`));
    return at < 0;
  });
  const extra = [...unmatched, ...onlyB];
  const isCasual = mayBeCasual && Math.min(a.length, b.length) === 1 && extra.length < Math.max(a.length, b.length);
  const telltale = extra.find((word) => !LOOSE_WORDS.has(word) && !(isCasual && TRADE_WORDS.has(word)));
  const shared = a.length - unmatched.length;
  if (shared === 0) return [scored(0, "they share no word")];
  if (telltale) return [scored(0.3, `only one has "${telltale}"`)];
  return [...findings, ...extra.map((word) => scored(0.65, `only one has "${word}", so it may be a parent company`))];
}

/** "World Health Organization (WHO)" is either of its two names, as is "Meta, formerly Facebook". */
export function namesIn(written: string): string[] {
  const name = written.replace(STATUS, "");
  const names = name.split(OTHER_NAME, 3).filter(Boolean);
  if (names.length > 1) return names;
  const [, long, short] = name.match(/^(.*\S)\s*\(([A-Z][A-Z.&]{1,9})\)$/) ?? [];
  return long && short && isAcronymOf(parseOrganization(short), parseOrganization(long)) ? [long, short] : [name];
}

function compareOne(nameA: string, nameB: string): NameComparison {
  const [a, b] = [parseOrganization(nameA), parseOrganization(nameB)];
  if (a.allWords.join("") === b.allWords.join(""))
    return scored(0.98, "the same name, but for spaces, script or punctuation");
  if (isAcronymOf(a, b) || isAcronymOf(b, a)) return scored(0.65, "one may be the other's acronym");
  const roughly = isRoughlyRomanized(nameA) !== isRoughlyRomanized(nameB);
  const [ours, theirs] = [withAcronymsSpeltOut(a.words, b.words), withAcronymsSpeltOut(b.words, a.words)];
  const findings = compareWords(ours, theirs, roughly, (ours.length < theirs.length ? a : b).forms.length === 0);
  if (ours.length + theirs.length > a.words.length + b.words.length) {
    findings.push(scored(0.65, "one may hold an acronym of the other's words"));
  }
  if (a.forms.length > 0 && b.forms.length > 0 && !a.forms.some((form) => b.forms.includes(form))) {
    findings.push(scored(0.65, "their legal forms differ, so they may be sister companies"));
  }
  return weakestOf(findings, scored(0.93, "the same name, but for legal form, small words or abbreviations"));
}

export function compareOrganizations(nameA: string, nameB: string): NameComparison {
  const readings = namesIn(nameA).flatMap((a) => namesIn(nameB).map((b) => compareOne(a, b)));
  return readings.reduce((best, reading) => (reading.score > best.score ? reading : best));
}
