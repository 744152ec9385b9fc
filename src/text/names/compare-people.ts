import { gendersAgree } from "./forenames.ts";
import { differInSex, familiesOf, isFamiliarForm, isKnownGivenName, kinship } from "./given-names.ts";
import { slipsBetween, soleDifference } from "./near-misses.ts";
import { PARTICLES, type PersonName, parsePerson, sexOf } from "./person-name.ts";
import { areSpeltAlike, isRoughlyRomanized, joinedLike } from "./spelling.ts";
import { bestOf, type NameComparison, NEAR_MISS, scored, weakestOf } from "./verdict.ts";

type MatchKind = "equal" | "initial" | "nickname" | "spelling";
type Matcher = (a: string, b: string) => MatchKind | undefined;

const PATRONYMIC = /(v[iy]t?ch|vna|ichna|son|dottir)$/;
const CHILD_OF = /^(bin|ibn|bint|binti|ould)$/;
const OTHER_NAME = /[\s,(]+(?:also known as|alias|a\.?k\.?a\.?|n[eé]e)\s+/i;
const NOTE = /\s\((\p{Ll}[^()]*|\d[^()]*)\)$/u;
/** Nicknames that go with any given name. */
const FREE_NICKNAME = /^(bud|buddy|buck|butch|buzz|chip|doc|red|skip|sonny|tex|trey)$/;

const shown = (word: string): string => `"${word.charAt(0).toUpperCase()}${word.slice(1)}"`;

function matchSurnames(a: string, b: string, roughly: boolean): MatchKind | undefined {
  return a === b ? "equal" : areSpeltAlike(a, b, roughly) ? "spelling" : undefined;
}

/** Mykolayovych and Nikolaevich: the father's name is the same. */
function areOnePatronymic(a: string, b: string): boolean {
  const [ours = "", theirs = ""] = [a, b].map((word) => word.replace(/[eio](?:v[iy]t?s?ch|vna)$/, ""));
  if (ours === a || theirs === b || a.endsWith("vna") !== b.endsWith("vna")) return false;
  return ours === theirs || areSpeltAlike(ours, theirs) || kinship(ours, theirs) === "spelling";
}

/** How two given names, in lower case and without accents, can be one. */
export function matchGivenNames(a: string, b: string, roughly: boolean): MatchKind | undefined {
  if (a === b) return "equal";
  const [short, long] = a.length <= b.length ? [a, b] : [b, a];
  if (short.length === 1) return long.startsWith(short) ? "initial" : undefined;
  if (!roughly && differInSex(a, b)) return undefined;
  const kin = kinship(a, b);
  if (kin) return kin;
  // Two known names, like Mary and Mark, are different even when one letter apart.
  if (isKnownGivenName(a) && isKnownGivenName(b)) return undefined;
  if (areSpeltAlike(a, b, roughly) || areOnePatronymic(a, b)) return "spelling";
  const isClipped = short.length >= 3 && long.length >= short.length + 2 && long.startsWith(short);
  return isClipped && !PATRONYMIC.test(long) && !familiesOf(short).includes(short) ? "nickname" : undefined;
}

function findingFor(matchKind: MatchKind, a: string, b: string, isSoleName: boolean): NameComparison[] {
  if (matchKind === "equal") return [];
  const [short, long] = a.length <= b.length ? [a, b] : [b, a];
  if (matchKind === "initial")
    return [scored(isSoleName ? 0.7 : 0.93, `${shown(short)} is the initial of ${shown(long)}`)];
  if (matchKind === "nickname") return [scored(0.8, `${shown(short)} is a familiar form of ${shown(long)}`)];
  return [scored(0.65, `${shown(short)} and ${shown(long)} may be two spellings of one name`)];
}

/** Finds each of the fewer given names among the others, in order. */
function compareGivenNames(fewer: string[], more: string[], match: Matcher): NameComparison[] {
  const findings: NameComparison[] = [];
  let from = 0;
  for (const [index, word] of fewer.entries()) {
    const last = more.length - (fewer.length - index);
    const at = more.findIndex((other, position) => {
      const matchKind = position >= from && position <= last && match(word, other);
      // Someone may go by a middle name, but a matching initial is a sign of that only beside a familiar form.
      return matchKind && (index > 0 || position === 0 || matchKind !== "initial" || isFamiliarForm(word));
    });
    const other = more[at];
    const matchKind = other === undefined ? undefined : match(word, other);
    if (other === undefined || !matchKind) {
      if (fewer.length === 1 && FREE_NICKNAME.test(word)) return [scored(0.52, `${shown(word)} may be a nickname`)];
      const which = index === 0 ? "given" : "middle";
      return [
        scored(index === 0 ? 0.2 : 0.3, `the ${which} names ${shown(word)} and ${shown(more[from] ?? "")} clash`),
      ];
    }
    if (index === 0 && at > 0)
      findings.push(scored(0.6, `${shown(other)} is a middle name in one and the first in the other`));
    // "J. Robert" is as good as "Julius Robert", but "J. R." is not.
    const sharesFullName = fewer.some((name) => name.length > 1 && more.includes(name));
    findings.push(...findingFor(matchKind, word, other, index === 0 && !sharesFullName));
    from = at + 1;
  }
  if (more.length > fewer.length) findings.push(scored(0.75, "one has a middle name that the other lacks"));
  return findings;
}

/** Given names, then the surname. */
function compareInOrder(a: string[], b: string[], roughly: boolean): NameComparison[] {
  const [surnameA = "", surnameB = ""] = [a.at(-1), b.at(-1)];
  const surnames = matchSurnames(surnameA, surnameB, roughly);
  if (!surnames) return [scored(0, `the surnames ${shown(surnameA)} and ${shown(surnameB)} differ`)];
  const [fewer = [], more = []] = [a, b].map((all) => all.slice(0, -1)).sort((x, y) => x.length - y.length);
  const findings = findingFor(surnames, surnameA, surnameB, false);
  if (fewer.length === 0 && more.length > 0) {
    return [scored(surnames === "equal" ? 0.55 : 0.3, "one is only a surname"), ...findings];
  }
  return [...findings, ...compareGivenNames(fewer, more, (x, y) => matchGivenNames(x, y, roughly))];
}

/** For a family name written first, or a second surname left off. */
function compareInAnyOrder(a: string[], b: string[], roughly: boolean): NameComparison[] | undefined {
  const [fewer = [], more = []] = [a, b].map((all) => [...new Set(all)]).sort((x, y) => x.length - y.length);
  if (fewer.filter((word) => word.length > 1).length < 2) return undefined;
  // "Smith John A" is "John Andrew Smith", once two whole names agree.
  const isTurned = a[0] !== b[0] && a.filter((word) => word.length > 1 && b.includes(word)).length > 1;
  const allowed: (MatchKind | undefined)[] = isTurned ? ["spelling", "initial"] : ["spelling"];
  const left = [...more];
  const findings: NameComparison[] = [];
  const unequal = fewer.filter((word) => !left.includes(word) || left.splice(left.indexOf(word), 1).length === 0);
  for (const word of unequal.sort((x, y) => y.length - x.length)) {
    const at = left.findIndex((other) => allowed.includes(matchGivenNames(word, other, roughly)));
    const [other] = at < 0 ? [] : left.splice(at, 1);
    if (other === undefined) return undefined;
    findings.push(...findingFor(Math.min(word.length, other.length) > 1 ? "spelling" : "initial", word, other, true));
  }
  if (left.length === 0) return [...findings, scored(0.8, "the same names in another order")];
  return [...findings, scored(0.55, `one lacks ${left.map(shown).join(" and ")}`)];
}

/** A particle that opens a name may be a given name (Al, Ben, Van), and one that ends it is the surname. */
function withoutParticles(words: string[]): string[] {
  return words.filter((word, index) => {
    if (!PARTICLES.has(word) || word.length === 1 || index === words.length - 1) return true;
    return index === 0 && (isKnownGivenName(word) || (word === "van" && words.length > 2));
  });
}

function compareJoined(ours: string[], theirs: string[], roughly: boolean): NameComparison[] {
  const [a, b] = [withoutParticles(ours), withoutParticles(theirs)];
  const haveLikeParticles = ours.length - a.length === theirs.length - b.length && a.join() !== b.join();
  const inOrder = [
    ...(haveLikeParticles ? [] : [scored(0.85, "their particles differ")]),
    ...compareInOrder(a, b, roughly),
  ];
  // Khalid bin Sultan is the son of Sultan bin Khalid.
  const areLineages = [ours, theirs].every((all) => all.length === 3 && CHILD_OF.test(all[1] ?? ""));
  return (!holds(inOrder) && !areLineages && compareInAnyOrder(a, b, roughly)) || inOrder;
}

function holds(findings: NameComparison[]): boolean {
  return findings.every(({ verdict }) => verdict !== "different");
}

/** Checks differing names for a typo or a lone first name. Middle names must match, as they tell namesakes apart. */
function nearMissOf(a: string[], b: string[]): NameComparison | undefined {
  const [fewer = [], more = []] = [a, b].sort((x, y) => x.length - y.length);
  const [only = ""] = fewer;
  if (fewer.length === 1 && only.length > 2 && only === more[0]) return scored(NEAR_MISS, "one is only a first name");
  const { at = 0, ours = "", theirs = "" } = soleDifference(a, b) ?? {};
  const slips = slipsBetween(ours, theirs);
  if (!slips || a.length < 2 || (at > 0 && at < a.length - 1)) return undefined;
  // It is the ending that tells Mary from Mark, and Daniel from Danielle.
  const areTwoNames =
    [ours, theirs].every(isKnownGivenName) && (slips !== "one letter" || ours.at(-1) !== theirs.at(-1));
  if (at === 0 && (areTwoNames || differInSex(ours, theirs))) return undefined;
  return scored(NEAR_MISS, `${shown(ours)} and ${shown(theirs)} are ${slips} apart, which may be a slip`);
}

function compareWords(ours: string[], theirs: string[], roughly: boolean): NameComparison[] {
  if (ours.join("") === theirs.join("")) return [];
  const findings = compareJoined(joinedLike(ours, theirs), joinedLike(theirs, ours), roughly);
  if (holds(findings)) return findings;
  // The names may differ in both spacing and spelling: "Abdul Rahman" and "Abdurrahman".
  const areOne = (a: string, b: string): boolean => a === b || areSpeltAlike(a, b, roughly);
  if (ours.length !== theirs.length) {
    const rejoined = compareJoined(joinedLike(ours, theirs, areOne), joinedLike(theirs, ours, areOne), roughly);
    if (holds(rejoined)) return rejoined;
  }
  const nearMiss = nearMissOf(ours, theirs);
  return nearMiss ? [nearMiss] : findings;
}

function compareTitlesAndSuffixes(a: PersonName, b: PersonName): NameComparison[] {
  const findings: NameComparison[] = [];
  if (a.generation && b.generation && a.generation !== b.generation) {
    const areBothSecond = [a.generation, b.generation].sort().join() === "II,Jr.";
    findings.push(scored(areBothSecond ? 0.6 : 0.1, `${a.generation} and ${b.generation} mark different generations`));
  } else if (a.generation !== b.generation) {
    findings.push(scored(0.65, `only one is ${a.generation ?? b.generation}, so they may be parent and child`));
  }
  if (a.sex && b.sex && a.sex !== b.sex) findings.push(scored(0.1, "one title is a man's and the other a woman's"));
  else if ([a, b].some(({ sex, words }) => sex && words.length === 1) && !gendersAgree(sexOf(a), sexOf(b)))
    findings.push(scored(0.1, "the title of one does not fit the given name of the other"));
  else if (a.isWife !== b.isWife) findings.push(scored(0.65, "a title such as Mrs. may stand before a husband's name"));
  return findings;
}

interface Form {
  words: string[];
  findings: NameComparison[];
}

/** The name as written, with each nickname in place of the given names, and "Shelley P. B." as a catalogue means it. */
function formsOf({ words, nicknames }: PersonName): Form[] {
  const [first = "", ...rest] = words;
  const endsInInitials = first.length > 1 && rest.length > 0 && rest.every((word) => word.length === 1);
  return [
    { words, findings: [] },
    ...nicknames.slice(0, 3).map((nickname) => ({
      words: [nickname, ...words.slice(-1)],
      findings: [scored(0.9, `one gives ${shown(nickname)} as its nickname`)],
    })),
    ...(endsInInitials ? [{ words: [...rest, first], findings: [scored(0.8, "one may put the surname first")] }] : []),
  ];
}

function compareOne(nameA: string, nameB: string): NameComparison {
  const [a, b] = [parsePerson(nameA), parsePerson(nameB)];
  const roughly = isRoughlyRomanized(nameA) !== isRoughlyRomanized(nameB);
  const findings = compareTitlesAndSuffixes(a, b);
  if (a.words.length === 1 && b.words.length === 1 && (a.hasTitle || b.hasTitle) && !a.generation) {
    findings.push(scored(0.75, "a title and a surname may fit several people"));
  }
  const [ourNote, theirNote] = [nameA, nameB].map((name) => NOTE.exec(name)?.[1]);
  if (ourNote !== theirNote && ((ourNote && theirNote) || Math.max(a.words.length, b.words.length) === 1)) {
    findings.push(scored(0.6, "a note in brackets may be there to tell them apart"));
  }
  // Two people may have one nickname, so at least one name is read as written.
  const comparisons = formsOf(a).flatMap((ours, index) =>
    formsOf(b)
      .slice(0, index === 0 ? undefined : 1)
      .map((theirs) => {
        const all = [
          ...findings,
          ...ours.findings,
          ...theirs.findings,
          ...compareWords(ours.words, theirs.words, roughly),
        ];
        return weakestOf(all, scored(0.98, "the same name, but for order, titles, script or punctuation"));
      }),
  );
  return bestOf(comparisons);
}

/** "Mary Shelley, née Godwin" is also Mary Godwin, and "Eric Blair aka George Orwell" is either. */
export function personNamesIn(written: string): string[] {
  const [name = "", other] = written.split(OTHER_NAME, 2).map((part) => part.replace(/^([^(]*)\)$/, "$1"));
  if (!name || !other) return [written];
  return [name, other.includes(" ") ? other : name.replace(/\S+$/, () => other)];
}

export function comparePeople(nameA: string, nameB: string): NameComparison {
  const [ours, theirs] = [personNamesIn(nameA), personNamesIn(nameB)];
  const best = bestOf(ours.flatMap((a) => theirs.map((b) => compareOne(a, b))));
  const isByOneName = best.verdict === "same" && ours.length + theirs.length > 2;
  return isByOneName ? scored(0.85, "one gives two names, and the other is one of them") : best;
}
