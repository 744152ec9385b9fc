import { gendersAgree, isEverydayWord, isForename, isTitle } from "./lexicon.ts";
import { startsLikePerson } from "./name-forms.ts";
import { type Bearer, type Family, lacksForename } from "./name-index.ts";
import type { NameInText } from "./personal-names.ts";
import { genderOf, isAlone, type SurnameGroup, surnameGroupOf, weight } from "./same-surname.ts";
import { keyAt, type NameMatch, opensSentence, readsAsOrdinaryWord, type Scan } from "./scan.ts";
import { titleResolver } from "./titles.ts";
import { pronounAfter } from "./usage.ts";

export interface SurnameHit extends NameMatch {
  /** For somebody who is not a node: the nodes of that surname that the document could otherwise mean. */
  namesakeOf?: string[];
}

/** A surname that more nodes share says nothing until the document introduces one of them. */
const MOST_UNINTRODUCED = 4;
const MOST_CANDIDATES = 12;
/** A pronoun this close can overrule the habit of the document: "Shelley wrote her novel". */
const CLOSE_PRONOUN = 3;

/** Decides whom each use of one surname means. `seen` are its bearers that the document names in any other way. */
export function resolveSurname(scan: Scan, family: Family, readings: NameInText[], seen: Bearer[]): SurnameHit[] {
  const household = surnameGroupOf(scan, family, readings);
  const surname = readings[0]?.family ?? "";
  const isNameElsewhere = readings.some((reading) => !isAlone(reading) || !opensSentence(scan, reading.from));
  const present = unique([...household.introduced.keys(), ...seen]);
  const named = present.length <= MOST_CANDIDATES ? present : [];
  const declared = family.short.length <= MOST_CANDIDATES ? family.short.filter((bearer) => bearer.alone) : [];
  // "Dr. Hunt" and "my dear Hunt" are people, whatever else the word may mean.
  const isTitled = readings.some(
    ({ titles, forenames, from }) => forenames.length === 0 && (titles.length > 0 || keyAt(scan, from - 1) === "dear"),
  );
  const few = family.bearers.length <= MOST_UNINTRODUCED ? family.bearers : [];
  const possible = few.filter((bearer) => bearer.main && (bearer.sure || (isTitled && !lacksForename(bearer))));
  const guessed = isTitled || !(isEverydayWord(surname) || isForename(surname)) ? possible : [];
  const alone = meantBySurname(household, named, declared, guessed);
  const everyone = unique([...named, ...declared, ...possible]);
  const titled = titleResolver(household, readings, unique([...named, ...alone]), everyone);
  const rivals = new Set(rivalsFor(household, alone).flat());

  const mayBeThings = declared.filter((bearer) => !bearer.sure && isJustSo(bearer));

  let rivalParagraph: number | undefined;
  const meant = (reading: NameInText): Bearer[] => {
    const paragraph = scan.sentences[scan.tokens[reading.to]?.sentence ?? 0]?.paragraph;
    const fits = household.fullNames.get(reading);
    if (fits?.length || rivals.has(reading)) rivalParagraph = fits?.length ? undefined : paragraph;
    if (fits?.length) return fits;
    // Where the node may be no person, capitals beside it prove little: "Nazi Germany", "Google Maps".
    const things = startsLikePerson(reading.titles, reading.forenames) ? [] : mayBeThings;
    if (fits || reading.continues) return reading.continues && isForename(surname) ? [] : things;
    if (reading.titles.length > 0) return titled(reading);
    if (rivalParagraph === paragraph) return alone.filter(lacksForename);
    const takesArticle = !isTitle(surname) && alone.some((bearer) => bearer.sure || bearer.alone);
    if (keyAt(scan, reading.from - 1) === "the" && !takesArticle) return alone.filter(isJustSo);
    const pronoun = pronounAfter(scan, reading.to, CLOSE_PRONOUN);
    const doubted = alone.length === 1 && household.introduced.size > 1 && !gendersAgree(pronoun, alone[0]?.gender);
    return doubted
      ? unique([...alone, ...named.filter((bearer) => bearer.main && household.introduced.has(bearer))])
      : alone;
  };

  return readings
    .filter(
      (reading) => !isAlone(reading) || !readsAsOrdinaryWord(scan, reading.to, isNameElsewhere || seen.length > 0),
    )
    .map((reading) => {
      const nodeIds = meant(reading).map(({ nodeId }) => nodeId);
      const isThing = nodeIds.length > 0 && household.fullNames.get(reading)?.length === 0;
      const namesakeOf = nodeIds.length === 0 ? everyone.map(({ nodeId }) => nodeId) : undefined;
      return { from: isThing ? reading.to : reading.from, to: reading.to, nodeIds, namesakeOf };
    });
}

/** The surname alone is the node's whole name. */
function isJustSo(bearer: Bearer): boolean {
  return bearer.main && bearer.alone && lacksForename(bearer);
}

function unique(bearers: Bearer[]): Bearer[] {
  return [...new Set(bearers)];
}

/** Whom the surname alone means: those introduced in full, else those it is an alias of, else its few bearers. */
function meantBySurname(household: SurnameGroup, named: Bearer[], declared: Bearer[], guessed: Bearer[]): Bearer[] {
  const agrees = (bearer: Bearer): boolean => gendersAgree(bearer.gender, household.gender);
  // "Mary Godwin" does not make Mary Shelley "Godwin" while anyone else has that name.
  const isShared = household.family.bearers.length > 1 || household.strangers.length > 0;
  const introduced = named.filter(
    (bearer) => agrees(bearer) && household.introduced.has(bearer) && (bearer.main || bearer.alone || !isShared),
  );
  const namedJustSo = declared.filter(isJustSo);
  // A surname used before anyone is introduced is one that the writer expects the reader to know.
  const comesLater = (uses: NameInText[] = []): boolean => household.firstAlone < (uses[0]?.from ?? 0);
  const known = declared.some(agrees) ? declared : unique([...named.filter((bearer) => bearer.main), ...guessed]);
  if (introduced.length > 0) {
    const expected = introduced.every((bearer) => comesLater(household.introduced.get(bearer))) ? known : [];
    return unique([...introduced, ...namedJustSo, ...expected.filter(agrees)]);
  }
  const taken = household.strangers.some(
    (uses) => !comesLater(uses) && weight(uses) > 0 && uses.every((u) => gendersAgree(genderOf(u), household.gender)),
  );
  return unique([...namedJustSo, ...(taken ? [] : known.filter(agrees))]);
}

/** Strangers named as often as the nodes: for the rest of a paragraph the surname is theirs. */
function rivalsFor(household: SurnameGroup, alone: Bearer[]): NameInText[][] {
  const most = Math.max(0, ...alone.map((bearer) => household.introduced.get(bearer)?.length ?? 0));
  const gender = household.gender;
  return household.strangers.filter(
    (uses) => most > 0 && weight(uses) > most && uses.every((use) => gendersAgree(genderOf(use), gender)),
  );
}
