import { matchForenames } from "./full-names.ts";
import { FAMILY_TITLES, forenameGender, formalName, type Gender, gendersAgree, titleGender } from "./lexicon.ts";
import { startsLikePerson } from "./name-forms.ts";
import { append, type Bearer, type Family, lacksForename } from "./name-index.ts";
import type { NameInText } from "./personal-names.ts";
import type { Scan } from "./scan.ts";
import { usualGender } from "./usage.ts";

/** Everyone whom one document calls by one surname. */
export interface SurnameGroup {
  family: Family;
  /** Each use with a forename, and the nodes it fits: none for a stranger. */
  fullNames: Map<NameInText, Bearer[]>;
  /** The nodes named in full, with those uses. */
  introduced: Map<Bearer, NameInText[]>;
  /** The uses of each full name that is no node's. */
  strangers: NameInText[][];
  /** The gender that goes with the surname alone. */
  gender?: Gender;
  /** Where the surname first stands alone in a sentence, headings aside. */
  firstAlone: number;
}

export function isAlone(reading: NameInText): boolean {
  return reading.forenames.length + reading.titles.length === 0;
}

export function genderOf(reading: NameInText): Gender | undefined {
  return titleGender(reading.titles) ?? forenameGender(reading.forenames[0]);
}

export function surnameGroupOf(scan: Scan, family: Family, readings: NameInText[]): SurnameGroup {
  const alone = readings.filter((reading) => isAlone(reading) && !reading.continues);
  const household: SurnameGroup = {
    family,
    fullNames: new Map(),
    introduced: new Map(),
    strangers: [],
    gender: usualGender(scan, alone),
    firstAlone: alone.find(({ to }) => !isHeading(scan, to))?.from ?? Number.POSITIVE_INFINITY,
  };
  const full = readings.filter((reading) => reading.forenames.length > 0);
  const plain = new Set(
    full.filter((use) => !use.generation && !use.titles.includes("mrs")).map((use) => use.forenames[0]),
  );
  const spelledOut = new Map(
    full.flatMap(({ forenames: [first = ""] }) => (first.length > 1 ? [[first[0], first]] : [])),
  );
  const strangers = new Map<string, NameInText[]>();
  for (const reading of full) {
    const [first = ""] = reading.forenames;
    // Beside a plain "Leigh Hunt", "Leigh Hunt Jr." is his son and "Mrs. Leigh Hunt" his wife.
    const isSon = reading.generation === "jr" && plain.has(first);
    const isWife = reading.titles.includes("mrs") && plain.has(first) && household.gender !== "female";
    const bearers = matchForenames(reading, family).filter(
      (bearer) => (!isSon || bearer.names.some((name) => name.generation)) && (!isWife || bearer.gender),
    );
    introduce(household, reading, bearers);
    if (bearers.length === 0) append(strangers, `${formalName(spelledOut.get(first) ?? first)} ${isWife}`, reading);
  }
  for (const reading of readings) {
    const title = reading.titles.at(-1) ?? "";
    if (reading.forenames.length > 0 || !FAMILY_TITLES.has(title)) continue;
    const peers = family.short.filter((bearer) => lacksForename(bearer) && bearer.main && hasTitle(bearer, title));
    if (peers.length > 0) introduce(household, reading, peers);
  }
  household.strangers = [...strangers.values()];
  adoptFullName(household, alone.length, readings.filter(({ titles }) => titles.includes("lord")).length);
  return household;
}

export function hasTitle(bearer: Bearer, title: string): boolean {
  return bearer.names.some((name) => name.titles.includes(title));
}

function introduce(household: SurnameGroup, reading: NameInText, bearers: Bearer[]): void {
  household.fullNames.set(reading, bearers);
  for (const bearer of bearers) append(household.introduced, bearer, reading);
}

function isHeading(scan: Scan, at: number): boolean {
  const end = scan.sentences[scan.tokens[at]?.sentence ?? 0]?.end ?? 0;
  return !/[.!?;:,]/.test(scan.text.slice(Math.max(0, end - 3), end));
}

/** A node called just "Godwin" is the Godwin whom the document goes on to call so. */
function adoptFullName(household: SurnameGroup, usesAlone: number, usesAsLord: number): void {
  const nodes = household.family.short.filter(
    (bearer) => bearer.main && lacksForename(bearer) && !household.introduced.has(bearer),
  );
  const eligible = household.strangers
    .filter((uses) => uses.every((use) => gendersAgree(genderOf(use), household.gender ?? nodes[0]?.gender)))
    .filter((uses) => uses.some((use) => startsLikePerson(use.titles, use.forenames)) || nodes[0]?.sure)
    .sort((a, b) => weight(b) - weight(a));
  const [uses, runnerUp = []] = eligible;
  if (nodes.length === 0 || !uses || usesAsLord > uses.length || (weight(uses) === 0 && usesAlone === 0)) return;
  const comesFirst = (uses[0]?.from ?? 0) < household.firstAlone;
  const standsOut = eligible.length === 1 || weight(uses) > weight(runnerUp);
  if (!standsOut || (!comesFirst && weight(uses) < Math.max(2, 2 * weight(runnerUp)))) return;
  for (const use of uses) introduce(household, use, nodes);
  household.strangers = household.strangers.filter((other) => other !== uses);
}

/** How often someone is named in a way that invites the surname alone: Sir Timothy and Mrs. Jane Doe keep their titles. */
export function weight(uses: NameInText[]): number {
  const titled = uses.filter((use) => use.titles.some((title) => title === "sir" || FAMILY_TITLES.has(title)));
  return titled.length * 2 > uses.length ? 0 : uses.length;
}
