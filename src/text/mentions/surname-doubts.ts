import { gendersAgree } from "../names/forenames.ts";
import { words } from "../word-lists.ts";
import { sameForename } from "./full-names.ts";
import { type Bearer, lacksForename, type NameIndex } from "./name-index.ts";
import type { NameInText } from "./personal-names.ts";
import { genderOf, isAlone, type SurnameGroup, usesOfForename, weight } from "./same-surname.ts";
import { joinsPrevious, keyAt, type Scan } from "./scan.ts";
import { isCyrillic } from "./word-forms.ts";

const USES_PER_STRANGER = 5;
const REGULAR_USES = 3;
const KIN_REACH = 100;
const KIN = words(
  "brother sister son daughter father mother nephew niece uncle aunt cousin grandson grandfather wife widow",
);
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
  for (const { forenames } of occurrences) fullUses.set(forenames.join(), (fullUses.get(forenames.join()) ?? 0) + 1);
  const isLoose = (use: NameInText, bearer: Bearer): boolean =>
    (use.generation !== undefined && bearer.names.every(({ generation }) => !generation) && !lacksForename(bearer)) ||
    ((fullUses.get(use.forenames.join()) ?? 0) < REGULAR_USES && fitsLoosely(index, use, bearer));
  const isLooselyIntroduced = only && !only.alone && group.introduced.get(only)?.every((use) => isLoose(use, only));
  return (use) => {
    if (use.doubted || (use.mayBeFeminine && (!hasMasculine || (hasWoman && isAlone(use))))) return true;
    if (isAlone(use)) return isAloneInDoubt || isLooselyIntroduced || namesFamily(scan, use);
    const [bearer] = group.fullNames.get(use) ?? [];
    return bearer !== undefined && isLoose(use, bearer);
  };
}

/** "W. B. Scott" need not be Walter Scott, nor "Bysshe Shelley" Percy Bysshe Shelley. */
function fitsLoosely(index: NameIndex, { forenames }: NameInText, bearer: Bearer): boolean {
  const [first] = forenames;
  if (!first || lacksForename(bearer)) return false;
  // Every Russian has a second initial.
  if (first.length === 1)
    return !isCyrillic(first) && bearer.names.every((name) => name.forenames.length < forenames.length);
  const isFirstSurname = index.nodes.get(bearer.nodeId)?.bearers.some(({ family }) => family === first);
  return !isFirstSurname && !bearer.names.some((name) => forenames.some((key) => sameForename(name.forenames[0], key)));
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
      uses.every((use) => gendersAgree(genderOf(use), group.gender ?? (bearer.gender === "male" ? "male" : undefined))),
  );
  const mostOfOthers = others.reduce((most, uses) => Math.max(most, uses.length), 0);
  const [first] = introductions;
  if (!first)
    return (
      COMMON_SURNAMES.has(bearer.family) ||
      scan.lowerCase.has(bearer.family) ||
      bare.length < USES_PER_STRANGER * mostOfOthers
    );
  const earlier = bare.filter(({ from }) => from >= group.firstAlone && from < first.from).length;
  return earlier > 0 && (mostOfOthers >= introductions.length || isRelative(scan, first, bare));
}

/** "His brother, John Wordsworth", just after a bare "Wordsworth". */
function isRelative(scan: Scan, { from }: NameInText, bare: NameInText[]): boolean {
  const isKin = scan.tokens.slice(Math.max(0, from - 3), from).some(({ key }) => KIN.has(key));
  return isKin && bare.some((use) => use.to < from && from - use.to < KIN_REACH);
}
