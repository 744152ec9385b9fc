import { slipsBetween, soleDifference } from "./near-misses.ts";
import { acronymsOf, type OrganizationName, parseOrganization } from "./organization-name.ts";
import { LOOSE_WORDS, meaningOf, SERIES_WORDS, SMALL_WORDS, TELLING_WORDS, TRADE_WORDS } from "./organization-words.ts";
import { placeOf } from "./places.ts";
import { areSpeltAlike, isOneSlipApart, isRoughlyRomanized, joinedLike } from "./spelling.ts";
import { bestOf, type NameComparison, NEAR_MISS, scored, weakestOf } from "./verdict.ts";

const NUMBER = /^(\d+(st|nd|rd|th)?|x{0,3}(ix|iv|v?i{0,3}))$/;
const OTHER_NAME = /[\s,(]+(?:formerly(?: known as)?|trading as|[tf]\/a|[adf][/.]?[bk][/.]?a\.?)\s+/i;
const BRANCH = /\s*[,(–-]\s*[^,(–-]*\b(?:branch|representative office|succursale|sucursal|niederlassung)\b.*$/i;
const STATUS = /\s*\((?:in \w+|dissolved|publ)\)$/i;

/** Facts about the two names that affect how their words are compared. */
interface CompareContext {
  roughly: boolean;
  /** The shorter has no legal form, so it may be how people speak of the firm. */
  mayBeCasual: boolean;
  clipped: string[];
}

const isGeneric = (word: string): boolean =>
  [TRADE_WORDS, LOOSE_WORDS, TELLING_WORDS, SERIES_WORDS, SMALL_WORDS].some((set) => set.has(meaningOf(word)));

/** "Constr." or "Trdg". With no full stop, only a common word is taken to be cut short. */
function isShortFor(short: string, long: string, clipped: string[]): boolean {
  if (short[0] !== long[0] || !(isGeneric(long) || clipped.includes(short))) return false;
  if (long.startsWith(short)) return short.length > 2;
  let at = 0;
  for (const letter of long) if (letter === short[at]) at++;
  return at === short.length && /^.[b-df-hj-np-tv-z]+$/.test(short);
}

function compareWordPair(a: string, b: string, { roughly, clipped }: CompareContext): NameComparison | undefined {
  const both = `"${a}" and "${b}"`;
  const spelling = scored(0.6, `${both} may be two spellings of one word`);
  if (meaningOf(a) === meaningOf(b)) return scored(0.7, `${both} mean the same`);
  if (isShortFor(a, b, clipped) || isShortFor(b, a, clipped)) return spelling;
  // In a short word, which is often an acronym, one letter is the whole difference.
  if (Math.min(a.length, b.length) < 4) return undefined;
  const [placeA, placeB] = [placeOf(a), placeOf(b)];
  if (placeA && placeB) return placeA === placeB ? scored(0.7, `${both} name one place`) : undefined;
  // Russian makes an adjective of a town's name.
  const [stemA = "", stemB = ""] = [a, b].map((word) => word.replace(/(?<=sk)(?:i[yij]?|y|aya|aia|oy?e)$/, ""));
  return stemA === stemB || areSpeltAlike(a, b, roughly) ? spelling : undefined;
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

function compareWords(ours: string[], theirs: string[], context: CompareContext): NameComparison[] {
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
    for (const [at, other] of onlyB.entries()) {
      const finding = compareWordPair(word, other, context);
      if (!finding) continue;
      findings.push(finding);
      onlyB.splice(at, 1);
      return false;
    }
    return true;
  });
  if (unmatched.length === a.length) return [scored(0, "they share no word")];
  const extra = [...unmatched, ...onlyB];
  const shared = a.filter((word) => !unmatched.includes(word));
  const isAdded = unmatched.length === 0 || onlyB.length === 0;
  const isOwnName = shared.some((word) => !isGeneric(word));
  if (isAdded && isOwnName && placeOf(extra.join(""))) {
    return [...findings, scored(0.55, `only one has "${extra.join(" ")}", so it may be a subsidiary there`)];
  }
  const isCasual = context.mayBeCasual && isAdded && isOwnName && shared.length === 1;
  const distinguishing = extra.find(
    (word) => !LOOSE_WORDS.has(meaningOf(word)) && !(isCasual && TRADE_WORDS.has(meaningOf(word))),
  );
  if (distinguishing) return [scored(0.3, `only one has "${distinguishing}"`)];
  return [...findings, ...extra.map((word) => scored(0.65, `only one has "${word}", so it may be a parent company`))];
}

/** Fund II and Fund III, or Series 2007-1 and Series 2007-2. */
function areSiblings(a: OrganizationName, b: OrganizationName): boolean {
  const unnumbered = ({ words }: OrganizationName): string[] =>
    words.filter((word) => !NUMBER.test(word) && !/^([a-z]|[a-z]{1,3}\d+|\d+[a-z]|series|class)$/.test(word));
  const [ours, theirs] = [unnumbered(a), unnumbered(b)];
  const isSeries = a.forms.includes("lp") || ours.some((word) => SERIES_WORDS.has(word));
  const areMarkedLast = [a, b].every(({ words }) => words[0] === ours[0]);
  return isSeries && areMarkedLast && ours.join() === theirs.join();
}

/** Checks whether names that otherwise differ are numbered siblings or a typo apart. */
function nearMissOf(a: OrganizationName, b: OrganizationName): NameComparison | undefined {
  if (areSiblings(a, b)) return scored(NEAR_MISS, "only a number or a class differs, so they may be siblings");
  const {
    at,
    ours = "",
    theirs = "",
  } = soleDifference(a.words, b.words) ?? soleDifference(a.allWords, b.allWords) ?? {};
  if (at === undefined || NUMBER.test(ours) || NUMBER.test(theirs)) return undefined;
  const isMistypedForm = at > 0 && at === a.allWords.length - 1 && a.forms.length !== b.forms.length;
  const slips = isMistypedForm && isOneSlipApart(ours, theirs) ? "one letter" : slipsBetween(ours, theirs);
  // The rest of the name must be what makes them alike: ABC Ltd is not ABD Ltd.
  const shortest = a.words.length > 1 ? 3 : a.forms.length > 0 ? 4 : 6;
  if (!slips || (Math.min(ours.length, theirs.length) < shortest && !isMistypedForm)) return undefined;
  return scored(NEAR_MISS, `"${ours}" and "${theirs}" are ${slips} apart, which may be a slip`);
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
  const mayBeCasual = (ours.length < theirs.length ? a : b).forms.length === 0;
  const findings = compareWords(ours, theirs, { roughly, mayBeCasual, clipped: [...a.clipped, ...b.clipped] });
  if (ours.length + theirs.length > a.words.length + b.words.length) {
    findings.push(scored(0.65, "one may hold an acronym of the other's words"));
  }
  if (a.forms.length > 0 && b.forms.length > 0 && !a.forms.some((form) => b.forms.includes(form))) {
    findings.push(scored(0.65, "their legal forms differ, so they may be sister companies"));
  }
  const result = weakestOf(findings, scored(0.93, "the same name, but for legal form, small words or abbreviations"));
  return (result.verdict === "different" && nearMissOf(a, b)) || result;
}

/** The name without a trailing branch or "/ other name", which denotes a part of the body or a second one. */
function headOf(name: string): string {
  return name.replace(BRANCH, "").replace(/(?<=\p{L}{3}) ?\/ ?\p{L}{3}.*$/u, "") || name;
}

export function compareOrganizations(nameA: string, nameB: string): NameComparison {
  const best = bestOf(namesIn(nameA).flatMap((a) => namesIn(nameB).map((b) => compareOne(a, b))));
  const [headA, headB] = [headOf(nameA), headOf(nameB)];
  if (best.verdict !== "different" || (headA === nameA) === (headB === nameB)) return best;
  const heads = compareOne(headA, headB);
  return heads.score > NEAR_MISS ? weakestOf([heads, scored(0.55, "one adds a branch or a second name")], heads) : best;
}
