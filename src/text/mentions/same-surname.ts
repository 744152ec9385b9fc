import { forenameGender, type Gender, gendersAgree } from "../names/forenames.ts";
import { FAMILY_TITLES, titleGender } from "../names/titles.ts";
import { words } from "../word-lists.ts";
import { matchForenames } from "./full-names.ts";
import { startsLikePerson } from "./name-forms.ts";
import { append, type Bearer, type Family, forenameKeys, lacksForename } from "./name-index.ts";
import type { NameInText } from "./personal-names.ts";
import type { Scan } from "./scan.ts";
import { usualGender } from "./usage.ts";

const ADOPTING_TITLES = words("mr mrs ms miss master mistress madame monsieur herr frau");
const MOST_TITLED = 12;
const MOST_NAMESAKES = 24;

/** Everyone whom one document calls by one surname. */
export interface SurnameGroup {
  family: Family;
  /** Each use with a forename, and the nodes that it matches: none for someone who is not a node. */
  fullNames: Map<NameInText, Bearer[]>;
  /** The nodes named in full, with those uses. */
  introduced: Map<Bearer, NameInText[]>;
  /** The uses of each full name that matches no node. */
  nonNodes: NameInText[][];
  /** The gender that goes with the surname alone. */
  gender?: Gender;
  /** Where the surname first stands alone in a sentence, headings aside. */
  firstAlone: number;
}

export function isAlone(occurrence: NameInText): boolean {
  return occurrence.forenames.length + occurrence.titles.length === 0;
}

export function genderOf(occurrence: NameInText): Gender | undefined {
  return titleGender(occurrence.titles) ?? forenameGender(occurrence.forenames[0]);
}

export function surnameGroupOf(scan: Scan, family: Family, occurrences: NameInText[]): SurnameGroup {
  const alone = occurrences.filter((occurrence) => isAlone(occurrence) && !occurrence.continues);
  const group: SurnameGroup = {
    family,
    fullNames: new Map(),
    introduced: new Map(),
    nonNodes: [],
    gender: usualGender(scan, alone),
    firstAlone: alone.find(({ to }) => !isHeading(scan, to))?.from ?? Number.POSITIVE_INFINITY,
  };
  const full = occurrences.filter((occurrence) => occurrence.forenames.length > 0);
  const plain = new Set(
    full.filter((use) => !use.generation && !use.titles.includes("mrs")).map((use) => use.forenames[0]),
  );
  const spelledOut = new Map(
    full.flatMap(({ forenames: [first = ""] }) => (first.length > 1 ? [[first[0], first]] : [])),
  );
  const fits = new Map<string, Bearer[]>();
  const nonNodes = new Map<string, NameInText[]>();
  for (const occurrence of full) {
    const [first = ""] = occurrence.forenames;
    // Beside a plain "Leigh Hunt", "Leigh Hunt Jr." is his son and "Mrs. Leigh Hunt" his wife.
    const isSon = occurrence.generation === "jr" && plain.has(first);
    const isWife = occurrence.titles.includes("mrs") && plain.has(first) && group.gender !== "female";
    const written = [occurrence.titles, occurrence.forenames, occurrence.generation].join("|");
    const fitting = fits.get(written) ?? matchForenames(occurrence, family);
    // An initial that fits dozens of nodes names none of them.
    fits.set(written, fitting.length > MOST_NAMESAKES ? [] : fitting);
    const bearers = (fits.get(written) ?? []).filter(
      (bearer) => (!isSon || bearer.names.some((name) => name.generation)) && (!isWife || bearer.gender),
    );
    introduce(group, occurrence, bearers);
    if (bearers.length === 0)
      append(nonNodes, `${forenameKeys(spelledOut.get(first) ?? first)[0]} ${isWife}`, occurrence);
  }
  for (const occurrence of occurrences) {
    const title = occurrence.titles.at(-1) ?? "";
    if (occurrence.forenames.length > 0 || !FAMILY_TITLES.has(title)) continue;
    const peers = family.short.filter((bearer) => lacksForename(bearer) && bearer.main && hasTitle(bearer, title));
    if (peers.length > 0) introduce(group, occurrence, peers);
  }
  group.nonNodes = [...nonNodes.values()];
  adoptFullName(group, alone.length, occurrences.filter(({ titles }) => titles.includes("lord")).length);
  adoptByTitle(scan, group, occurrences);
  return group;
}

/** How often the document uses a bearer's forename without this surname. */
export function usesOfForename(scan: Scan, bearer: Bearer, occurrences: NameInText[]): number {
  const forename = bearer.names[0]?.forenames[0] ?? "";
  return (scan.counts.get(forename) ?? 0) - occurrences.filter(({ forenames }) => forenames.includes(forename)).length;
}

export function hasTitle(bearer: Bearer, title: string): boolean {
  return bearer.names.some((name) => name.titles.includes(title));
}

function introduce(group: SurnameGroup, occurrence: NameInText, bearers: Bearer[]): void {
  group.fullNames.set(occurrence, bearers);
  for (const bearer of bearers) append(group.introduced, bearer, occurrence);
}

function isHeading(scan: Scan, at: number): boolean {
  const end = scan.sentences[scan.tokens[at]?.sentence ?? 0]?.end ?? 0;
  return !/[.!?;:,]/.test(scan.text.slice(Math.max(0, end - 3), end));
}

/** A node called just "Godwin" is the Godwin whom the document goes on to call so. */
function adoptFullName(group: SurnameGroup, usesAlone: number, usesAsLord: number): void {
  const nodes = group.family.short.filter(
    (bearer) => bearer.main && lacksForename(bearer) && !group.introduced.has(bearer),
  );
  const eligible = group.nonNodes
    .filter((uses) => uses.every((use) => gendersAgree(genderOf(use), group.gender ?? nodes[0]?.gender)))
    .filter((uses) => uses.some((use) => startsLikePerson(use.titles, use.forenames)) || nodes[0]?.sure)
    .sort((a, b) => weight(b) - weight(a));
  const [uses, runnerUp = []] = eligible;
  if (nodes.length === 0 || !uses || usesAsLord > uses.length || (weight(uses) === 0 && usesAlone === 0)) return;
  const comesFirst = (uses[0]?.from ?? 0) < group.firstAlone;
  const standsOut = eligible.length === 1 || weight(uses) > weight(runnerUp);
  if (!standsOut || (!comesFirst && weight(uses) < Math.max(2, 2 * weight(runnerUp)))) return;
  for (const use of uses) introduce(group, use, nodes);
  group.nonNodes = group.nonNodes.filter((other) => other !== uses);
}

/** A node called "Mrs. Verney" is the Emma Verney of a document that has no other woman of that name. */
function adoptByTitle(scan: Scan, group: SurnameGroup, occurrences: NameInText[]): void {
  for (const bearer of group.family.short.slice(0, MOST_TITLED)) {
    const title = bearer.names[0]?.titles.at(-1) ?? "";
    if (!bearer.main || !lacksForename(bearer) || !ADOPTING_TITLES.has(title)) continue;
    const mayBe = (use: NameInText): boolean => gendersAgree(genderOf(use), bearer.gender);
    const titled = occurrences.filter((use) => use.titles.length > 0 && mayBe(use));
    const [uses, ...others] = group.nonNodes.filter((each) => each.every(mayBe));
    const isOnlyOne = others.length === 0 && titled.every((use) => use.titles.at(-1) === title);
    if (!uses || !isOnlyOne || titled.length === 0 || !uses.some(genderOf)) continue;
    // Where "Emma" is used as well as "Mrs. Verney", she is as likely the daughter.
    if (title !== "miss" && (scan.counts.get(uses[0]?.forenames[0] ?? "") ?? 0) > uses.length + 1) continue;
    for (const use of uses) introduce(group, use, [bearer]);
    group.nonNodes = group.nonNodes.filter((other) => other !== uses);
  }
}

/** How many uses could be shortened to the surname. 0 if most have a title, as in Sir Timothy or Mrs. Jane Doe. */
export function weight(uses: NameInText[]): number {
  const titled = uses.filter((use) => use.titles.some((title) => title === "sir" || FAMILY_TITLES.has(title)));
  return titled.length * 2 > uses.length ? 0 : uses.length;
}
