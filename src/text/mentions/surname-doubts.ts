import { gendersAgree } from "../names/forenames.ts";
import { words } from "../word-lists.ts";
import { isForename } from "./lexicon.ts";
import { fitsLoosely, hasOtherFirstSurname, mayBeNamesake } from "./loose-names.ts";
import { type Bearer, lacksForename, type NameIndex } from "./name-index.ts";
import type { NameInText } from "./personal-names.ts";
import { genderOf, hasTitle, isAlone, type SurnameGroup, usesOfForename, weight } from "./same-surname.ts";
import { gapBefore, joinsPrevious, keyAt, opensSentence, type Scan } from "./scan.ts";

const USES_PER_STRANGER = 5;
const REGULAR_USES = 3;
const KIN_REACH = 100;
const ANTECEDENT_REACH = 30;
/** In words. */
const INTRODUCTION_REACH = 1500;
const KIN = words(
  "brother sister son daughter father mother nephew niece uncle aunt cousin grandson grandfather wife husband widow",
);
const POSSESSIVES = words("his her my your our their");
const SURNAME_LABEL = /(?:surname|(?:last|family) name|nachname|apellidos?|cognome|nazwisko|фамилия|прізвище):\s*$/i;
const HOUSEHOLD = words("family household brothers sisters children estate");
/** So many people have these that one alone, in a document that never gives a forename, shows nothing. */
const COMMON_SURNAMES = words(`
  smith jones williams johnson taylor davies davis wilson evans thompson anderson robinson jackson muller schmidt garcia
  rodriguez martinez gonzalez lopez silva santos rossi nowak wang li zhang liu chen kim lee nguyen singh kumar khan patel
  иванов смирнов кузнецов попов петров`);

/** Says which uses of a surname may be somebody else's, though only one node fits. `alone` is whom it means alone. */
export function doubtsOf(
  scan: Scan,
  index: NameIndex,
  group: SurnameGroup,
  occurrences: NameInText[],
  alone: Bearer[],
): (use: NameInText) => boolean {
  const [only] = alone;
  const isAloneInDoubt = alone.length === 1 && only !== undefined && mayMeanAnother(scan, group, only, occurrences);
  const hasMasculine = occurrences.some((use) => !use.mayBeFeminine && group.fullNames.get(use)?.length !== 0);
  const hasWoman = group.nonNodes.some(([use]) => use && genderOf(use) === "female");
  const fullUses = new Map<string, number>();
  for (const [{ forenames }, bearers] of group.fullNames) {
    if (bearers.length > 0) fullUses.set(forenames.join(), (fullUses.get(forenames.join()) ?? 0) + 1);
  }
  const isLoose = (use: NameInText, bearer: Bearer): boolean =>
    (use.generation !== undefined && bearer.names.every(({ generation }) => !generation) && !lacksForename(bearer)) ||
    hasOtherFirstSurname(index, use, bearer) ||
    mayBeNamesake(group, use, bearer) ||
    ((fullUses.get(use.forenames.join()) ?? 0) < REGULAR_USES && fitsLoosely(index, use, bearer));
  const isLooselyIntroduced = only && !only.alone && group.introduced.get(only)?.every((use) => isLoose(use, only));
  const introductions = new Set(only && group.introduced.get(only));
  const relatives = new Set(
    occurrences.filter((use, at) => {
      const previous = occurrences[at - 1];
      return previous && introductions.has(previous) && isRelativeOf(scan, use, previous);
    }),
  );
  const isCommonAndUnknown = only && !only.alone && !lacksForename(only) && isStranger(scan, group, only, occurrences);
  return (use) => {
    if (relatives.has(use) || (isCommonAndUnknown && use.forenames.length === 0 && !holdsTitle(only, use))) return true;
    if (use.doubted || (use.mayBeFeminine && (!hasMasculine || (hasWoman && isAlone(use))))) return true;
    if (use.forenames.length === 0 && only && !lacksForename(only) && namesGeneration(scan, use, only)) return true;
    if (isAlone(use)) return isAloneInDoubt || isLooselyIntroduced || namesFamily(scan, use) || fillsForm(scan, use);
    const [bearer] = group.fullNames.get(use) ?? [];
    return bearer !== undefined && isLoose(use, bearer);
  };
}

function holdsTitle(bearer: Bearer, { titles }: NameInText): boolean {
  return titles.some((title) => hasTitle(bearer, title));
}

/** "Ada Quill and her husband, Dr Quill". */
function isRelativeOf(scan: Scan, { from, forenames, titles }: NameInText, previous: NameInText): boolean {
  const kin = keyAt(scan, from - 1) === "law" ? from - 3 : from - 1;
  const isKin = KIN.has(keyAt(scan, kin)) && /^,?\s+$/.test(gapBefore(scan, from));
  const isOwn = POSSESSIVES.has(keyAt(scan, kin - 1)) || keyAt(scan, kin - 1) === "s";
  return forenames.length === 0 && titles.length > 0 && isKin && isOwn && from - previous.to < ANTECEDENT_REACH;
}

/** A very common surname means a node only if the document somewhere uses it soon after the node's full name. */
function isStranger(scan: Scan, group: SurnameGroup, bearer: Bearer, occurrences: NameInText[]): boolean {
  if (!COMMON_SURNAMES.has(bearer.family)) return false;
  const introductions = new Set(group.introduced.get(bearer));
  let named = Number.NEGATIVE_INFINITY;
  for (const use of occurrences) {
    // The title's and author's names hold throughout.
    const paragraph = scan.sentences[scan.tokens[use.to]?.sentence ?? 0]?.paragraph ?? 0;
    if (introductions.has(use)) named = paragraph < 0 ? Number.POSITIVE_INFINITY : Math.max(named, use.to);
    else if (use.forenames.length === 0 && use.from - named < INTRODUCTION_REACH) return false;
  }
  return true;
}

/** "Marlock Sr." and "the elder Marlock" show that there are two. */
function namesGeneration(scan: Scan, { from, generation }: NameInText, bearer: Bearer): boolean {
  if (generation) return bearer.names.every((name) => name.generation !== generation);
  return /^(?:elder|younger)$/.test(keyAt(scan, from - 1)) && joinsPrevious(scan, from);
}

/** After "Surname:" the forename is in a field of its own. */
function fillsForm({ text, tokens }: Scan, { from }: NameInText): boolean {
  const start = tokens[from]?.start ?? 0;
  return SURNAME_LABEL.test(text.slice(Math.max(0, start - 20), start));
}

/** "The Westbrook family", "the brothers Smith". */
function namesFamily(scan: Scan, { from, to }: NameInText): boolean {
  return (
    (HOUSEHOLD.has(keyAt(scan, to + 1)) && joinsPrevious(scan, to + 1)) ||
    (HOUSEHOLD.has(keyAt(scan, from - 1)) && keyAt(scan, from - 2) === "the" && joinsPrevious(scan, from))
  );
}

/**
 * Whether the bare surname may belong to somebody whom the document takes as known. A book that says "Wordsworth" on
 * every page, and "his brother John Wordsworth" once, does not mean John.
 */
function mayMeanAnother(scan: Scan, group: SurnameGroup, bearer: Bearer, occurrences: NameInText[]): boolean {
  if (lacksForename(bearer)) return false;
  const bare = occurrences.filter((use) => isAlone(use) && !use.continues);
  // Where she is "Harriet" throughout, a rare "Westbrook" is her father.
  const isWoman = bearer.gender === "female" && group.gender !== "female";
  if (isWoman && usesOfForename(scan, bearer, occurrences) > USES_PER_STRANGER * bare.length) return true;
  if (bearer.alone) return false;
  const introductions = group.introduced.get(bearer) ?? [];
  const others = group.nonNodes.filter(
    (uses) =>
      weight(uses) > 0 &&
      !mayBeNoName(scan, uses) &&
      uses.every((use) => gendersAgree(genderOf(use), group.gender ?? (bearer.gender === "male" ? "male" : undefined))),
  );
  const mostOfOthers = others.reduce((most, uses) => Math.max(most, uses.length), 0);
  const [first] = introductions;
  if (isSibling(scan, bearer, bare, first)) return true;
  if (!first) return scan.lowerCase.has(bearer.family) || bare.length < USES_PER_STRANGER * mostOfOthers;
  const earlier = bare.filter(({ from }) => from >= group.firstAlone && from < first.from).length;
  return earlier > 0 && (mostOfOthers >= introductions.length || isRelative(scan, first, bare));
}

/** What reads once as a name may be none: "she sent her M. S. Marlock read it", "Voss, Iago; Marlock, Othello". */
function mayBeNoName(scan: Scan, [use, second]: NameInText[]): boolean {
  if (!use || second) return false;
  const [first = ""] = use.forenames;
  if (first.length === 1) return POSSESSIVES.has(keyAt(scan, use.from - 1));
  return keyAt(scan, use.from) === use.family && gapBefore(scan, use.from).includes(";") && !isForename(first);
}

/** "Wordsworth lost his brother John", before any John Wordsworth is named: brothers do not share a forename. */
function isSibling(scan: Scan, bearer: Bearer, bare: NameInText[], introduction?: NameInText): boolean {
  if (!bare[0] || (introduction && introduction.from < bare[0].from)) return false;
  const forename = bearer.names[0]?.forenames[0];
  return bare.some(({ to }) => {
    for (let at = to + 1; at < to + ANTECEDENT_REACH; at++) {
      if (/^(?:brother|sister)$/.test(keyAt(scan, at)) && keyAt(scan, at + 1) === forename)
        return !(scan.tokens[at + 2]?.capital && joinsPrevious(scan, at + 2)) || keyAt(scan, at + 2) === bearer.family;
      // After another name, the brother may be that person's.
      if (scan.tokens[at]?.capital && !opensSentence(scan, at) && !/^(?:in|at)$/.test(keyAt(scan, at - 1))) break;
    }
    return false;
  });
}

/** "His brother, John Wordsworth", just after a bare "Wordsworth". */
function isRelative(scan: Scan, { from }: NameInText, bare: NameInText[]): boolean {
  const isKin = scan.tokens.slice(Math.max(0, from - 3), from).some(({ key }) => KIN.has(key));
  return isKin && bare.some((use) => use.to < from && from - use.to < KIN_REACH);
}
