import { gendersAgree } from "../names/forenames.ts";
import { isTitle } from "../names/titles.ts";
import { nearForenames } from "./full-names.ts";
import { isEverydayWord, isForename } from "./lexicon.ts";
import { startsLikePerson } from "./name-forms.ts";
import { type Bearer, type Family, lacksForename, type NameIndex } from "./name-index.ts";
import type { NameInText } from "./personal-names.ts";
import { genderOf, isAlone, type SurnameGroup, surnameGroupOf, usesOfForename, weight } from "./same-surname.ts";
import { keyAt, type NameMatch, opensSentence, readsAsOrdinaryWord, type Scan } from "./scan.ts";
import { doubtsOf } from "./surname-doubts.ts";
import { titleResolver } from "./titles.ts";
import { pronounAfter } from "./usage.ts";

/** A surname shared by more nodes than this is ignored until the document names one of them in full. */
const MOST_UNINTRODUCED = 4;
const MOST_CANDIDATES = 12;
/** A pronoun within this many words can override the document's usual meaning: "Shelley wrote her novel". */
const CLOSE_PRONOUN = 3;
const MANY_USES = 12;
const FAR_MORE = 5;

/** Decides whom each use of one surname means. `seen` are its bearers that the document names in any other way. */
export function resolveSurname(
  scan: Scan,
  index: NameIndex,
  family: Family,
  occurrences: NameInText[],
  seen: Bearer[],
): NameMatch[] {
  const group = surnameGroupOf(scan, family, occurrences);
  const surname = occurrences[0]?.family ?? "";
  const isNameElsewhere = occurrences.some(
    (occurrence) => !isAlone(occurrence) || !opensSentence(scan, occurrence.from),
  );
  const present = unique([...group.introduced.keys(), ...seen]);
  const named = present.length <= MOST_CANDIDATES ? present : [];
  const declared = family.short.length <= MOST_CANDIDATES ? family.short.filter((bearer) => bearer.alone) : [];
  // "Dr. Hunt" and "my dear Hunt" are people, whatever else the word may mean.
  const isTitled = occurrences.some(
    ({ titles, forenames, from }) => forenames.length === 0 && (titles.length > 0 || keyAt(scan, from - 1) === "dear"),
  );
  const few = family.bearers.length <= MOST_UNINTRODUCED ? family.bearers : [];
  const possible = few.filter((bearer) => bearer.main && (bearer.sure || (isTitled && !lacksForename(bearer))));
  const guessed = isTitled || !(isEverydayWord(surname) || isForename(surname)) ? possible : [];
  const possiblyAlone = meantBySurname(group, named, declared, guessed);
  const alone = usualBearer(scan, group, possiblyAlone, occurrences);
  const everyone = unique([...named, ...declared, ...possible]);
  const titled = titleResolver(scan, group, occurrences, unique([...named, ...alone]), everyone);
  const rivals = new Set(rivalsFor(group, alone).flat());

  const mayBeThings = declared.filter((bearer) => !bearer.sure && isSurnameOnly(bearer));

  let rivalParagraph: number | undefined;
  let lastNamed: { paragraph?: number; bearers: Bearer[] } = { bearers: [] };
  const meant = (occurrence: NameInText): Bearer[] => {
    const paragraph = scan.sentences[scan.tokens[occurrence.to]?.sentence ?? 0]?.paragraph;
    const fits = group.fullNames.get(occurrence);
    if (fits?.length || rivals.has(occurrence)) rivalParagraph = fits?.length ? undefined : paragraph;
    if (fits?.length) {
      lastNamed = { paragraph, bearers: fits.filter((bearer) => possiblyAlone.includes(bearer)) };
      return fits;
    }
    // Where the node may be no person, capitals beside it prove little: "Nazi Germany", "Google Maps".
    const things = startsLikePerson(occurrence.titles, occurrence.forenames) ? [] : mayBeThings;
    if (fits || occurrence.continues) return occurrence.continues && isForename(surname) ? [] : things;
    if (occurrence.titles.length > 0) return titled(occurrence).bearers;
    if (rivalParagraph === paragraph) return alone.filter(lacksForename);
    const takesArticle = !isTitle(surname) && alone.some((bearer) => bearer.sure || bearer.alone);
    if (keyAt(scan, occurrence.from - 1) === "the" && !takesArticle) return alone.filter(isSurnameOnly);
    if (lastNamed.paragraph === paragraph && lastNamed.bearers.some((bearer) => !alone.includes(bearer)))
      return unique([...alone, ...lastNamed.bearers]);
    const pronoun = pronounAfter(scan, occurrence.to, CLOSE_PRONOUN);
    const doubted = alone.length === 1 && group.introduced.size > 1 && !gendersAgree(pronoun, alone[0]?.gender);
    return doubted
      ? unique([...alone, ...named.filter((bearer) => bearer.main && group.introduced.has(bearer))])
      : alone;
  };

  const isInDoubt = doubtsOf(scan, index, group, occurrences, alone);

  return occurrences
    .filter(
      (occurrence) =>
        !isAlone(occurrence) || !readsAsOrdinaryWord(scan, occurrence.to, isNameElsewhere || seen.length > 0),
    )
    .map((occurrence) => {
      const nodeIds = meant(occurrence).map(({ nodeId }) => nodeId);
      const near = nodeIds.length === 0 && occurrence.forenames.length > 0 ? nearForenames(occurrence, family) : [];
      if (near.length > 0)
        return { from: occurrence.from, to: occurrence.to, nodeIds: near.map(({ nodeId }) => nodeId), doubted: true };
      const hasUnlikelyTitle = !group.fullNames.has(occurrence) && titled(occurrence).doubted;
      const isThing = nodeIds.length > 0 && group.fullNames.get(occurrence)?.length === 0;
      const namesakeOf = nodeIds.length === 0 ? everyone.map(({ nodeId }) => nodeId) : undefined;
      return {
        from: isThing ? occurrence.to : occurrence.from,
        to: occurrence.to,
        nodeIds,
        namesakeOf,
        doubted: !isThing && (isInDoubt(occurrence) || hasUnlikelyTitle),
      };
    });
}

/** The surname alone is the node's whole name. */
function isSurnameOnly(bearer: Bearer): boolean {
  return bearer.main && bearer.alone && lacksForename(bearer);
}

function unique(bearers: Bearer[]): Bearer[] {
  return [...new Set(bearers)];
}

/** The nodes a bare surname means: those named in full, else those with it as an alias, else its few bearers. */
function meantBySurname(group: SurnameGroup, named: Bearer[], declared: Bearer[], guessed: Bearer[]): Bearer[] {
  // One who is known only as Mrs. Verney is not called Verney.
  const isCalledByTitle = (bearer: Bearer): boolean =>
    bearer.gender === "female" &&
    !bearer.alone &&
    !isForename(bearer.family) &&
    lacksForename(bearer) &&
    !bearer.names.some(({ titles }) => titles.includes("ms"));
  const agrees = (bearer: Bearer): boolean =>
    gendersAgree(bearer.gender, group.gender) && (group.gender === "female" || !isCalledByTitle(bearer));
  // "Mary Godwin" does not make Mary Shelley "Godwin" while anyone else has that name.
  const isShared = group.family.bearers.length > 1 || group.nonNodes.length > 0;
  const introduced = named.filter(
    (bearer) => agrees(bearer) && group.introduced.has(bearer) && (bearer.main || bearer.alone || !isShared),
  );
  const surnameOnly = declared.filter(isSurnameOnly);
  // A surname used before anyone is introduced is one that the writer expects the reader to know.
  const comesLater = (uses: NameInText[] = []): boolean => group.firstAlone < (uses[0]?.from ?? 0);
  const known = declared.some(agrees) ? declared : unique([...named.filter((bearer) => bearer.main), ...guessed]);
  if (introduced.length > 0) {
    const expected = introduced.every((bearer) => comesLater(group.introduced.get(bearer))) ? known : [];
    return unique([...introduced, ...surnameOnly, ...expected.filter(agrees)]);
  }
  const taken = group.nonNodes.some(
    (uses) => !comesLater(uses) && weight(uses) > 0 && uses.every((u) => gendersAgree(genderOf(u), group.gender)),
  );
  return unique([...surnameOnly, ...(taken ? [] : known.filter(agrees))]);
}

/**
 * Of several bearers, the one whom a long document calls by the surname: the one with that alias, or the one it names
 * most by far. A woman whom it mostly calls by her forename is not that one, however often it names her.
 */
function usualBearer(scan: Scan, group: SurnameGroup, all: Bearer[], occurrences: NameInText[]): Bearer[] {
  if (all.length < 2 || occurrences.filter(isAlone).length < MANY_USES) return all;
  const declared = all.filter((bearer) => bearer.alone);
  if (declared.length === 1) return declared;
  const women = all.filter(({ gender }) => gender === "female" && group.gender !== "female");
  const bearers = all.filter((bearer) => !women.includes(bearer));
  if (bearers.length === 0 || !women.every((woman) => usesOfForename(scan, woman, occurrences) >= MANY_USES))
    return all;
  const count = (bearer: Bearer): number => group.introduced.get(bearer)?.length ?? 0;
  const total = bearers.reduce((sum, bearer) => sum + count(bearer), 0);
  const usual = bearers.filter((bearer) => count(bearer) >= FAR_MORE * Math.max(1, total - count(bearer)));
  return usual.length === 1 ? usual : bearers;
}

/** Non-nodes named more often than the nodes. After such a name, the surname means them until the paragraph ends. */
function rivalsFor(group: SurnameGroup, alone: Bearer[]): NameInText[][] {
  const most = Math.max(0, ...alone.map((bearer) => group.introduced.get(bearer)?.length ?? 0));
  const gender = group.gender;
  return group.nonNodes.filter(
    (uses) => most > 0 && weight(uses) > most && uses.every((use) => gendersAgree(genderOf(use), gender)),
  );
}
