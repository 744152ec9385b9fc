import { acronymsOf, LOOSE_WORDS, type OrganizationName, parseOrganization, SMALL_WORDS } from "./organization-name.ts";
import { areSpeltAlike, isRoughlyRomanized, joinedLike } from "./spelling.ts";
import { type NameComparison, scored, weakestOf } from "./verdict.ts";

const NUMBER = /^(\d+(st|nd|rd|th)?|x{0,3}(ix|iv|v?i{0,3}))$/;

function isAcronymOf(short: OrganizationName, long: OrganizationName): boolean {
  const letters = short.words.filter((word) => word !== "and");
  return (
    letters.every((word) => letters.length === 1 || word.length === 1) && acronymsOf(long).includes(letters.join(""))
  );
}

function compareWords(ours: string[], theirs: string[], roughly: boolean): NameComparison[] {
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
    // In a short word, which is often an acronym, one letter is the whole difference.
    const at = onlyB.findIndex(
      (other) => Math.min(word.length, other.length) > 3 && areSpeltAlike(word, other, roughly),
    );
    if (at >= 0)
      findings.push(scored(0.6, `"${word}" and "${onlyB.splice(at, 1)[0]}" may be two spellings of one word`));
    return at < 0;
  });
  const extra = [...unmatched, ...onlyB];
  const telltale = extra.find((word) => !LOOSE_WORDS.has(word));
  const shared = a.length - unmatched.length;
  if (shared === 0) return [scored(0, "they share no word")];
  if (telltale) return [scored(0.3, `only one has "${telltale}"`)];
  return [...findings, ...extra.map((word) => scored(0.65, `only one has "${word}", so it may be a parent company`))];
}

/** "World Health Organization (WHO)" is either of its two names. */
function namesIn(name: string): string[] {
  const [, long, short] = name.match(/^(.*\S)\s*\(([A-Z][A-Z.&]{1,9})\)$/) ?? [];
  return long && short && isAcronymOf(parseOrganization(short), parseOrganization(long)) ? [long, short] : [name];
}

function compareOne(nameA: string, nameB: string): NameComparison {
  const [a, b] = [parseOrganization(nameA), parseOrganization(nameB)];
  if (a.allWords.join("") === b.allWords.join(""))
    return scored(0.98, "the same name, but for spaces, script or punctuation");
  if (isAcronymOf(a, b) || isAcronymOf(b, a)) return scored(0.65, "one may be the other's acronym");
  const findings = compareWords(a.words, b.words, isRoughlyRomanized(nameA) !== isRoughlyRomanized(nameB));
  if (a.forms.length > 0 && b.forms.length > 0 && !a.forms.some((form) => b.forms.includes(form))) {
    findings.push(scored(0.7, "their legal forms differ, so they may be sister companies"));
  }
  return weakestOf(findings, scored(0.93, "the same name, but for legal form, small words or abbreviations"));
}

export function compareOrganizations(nameA: string, nameB: string): NameComparison {
  const readings = namesIn(nameA).flatMap((a) => namesIn(nameB).map((b) => compareOne(a, b)));
  return readings.reduce((best, reading) => (reading.score > best.score ? reading : best));
}
