import { isOrganizationKind, isPersonalKind } from "../names/compare.ts";
import { forenameGender, type Gender } from "../names/forenames.ts";
import { familiesOf } from "../names/given-names.ts";
import {
  looksLikeOrganization,
  mayBeOrganization,
  parseOrganization,
  withoutLegalForms,
} from "../names/organization-name.ts";
import { titleGender } from "../names/titles.ts";
import { wordKeys } from "../words.ts";
import { isForename } from "./lexicon.ts";
import type { Life } from "./life-dates.ts";
import {
  isLoneName,
  type NamedNode,
  type NameForm,
  nameForms,
  type PersonalName,
  startsLikePerson,
} from "./name-forms.ts";

/** A node that has a given surname. */
export interface Bearer {
  nodeId: string;
  family: string;
  names: PersonalName[];
  gender?: Gender;
  /** This is the surname in the node's own name, not a former one. */
  main: boolean;
  /** The node's kind, title or forename shows it to be a person. */
  sure: boolean;
  /** The surname alone is the node's name or an alias. */
  alone: boolean;
}

export interface Family {
  bearers: Bearer[];
  /** Those called by the surname alone, or known by no forename. */
  short: Bearer[];
  /** By forename; by "j" for any forename with that initial; by "j." where the initial is all we have. */
  byForename: Map<string, Bearer[]>;
}

export interface Trie {
  next?: Map<string, Trie>;
  ends?: { nodeId: string; form: NameForm }[];
}

export interface IndexedNode {
  /** Its name and aliases. */
  names: string[];
  forms: NameForm[];
  bearers: Bearer[];
  /** By its kind, or failing that by its name. */
  sort: "person" | "organization" | "other" | "unknown";
  legalForms: string[];
  /** Without its legal form, John Murray Ltd may be the man. */
  isNamedAfterPerson: boolean;
  life: Life;
}

export interface NameIndex {
  trie: Trie;
  families: Map<string, Family>;
  nodes: Map<string, IndexedNode>;
  /** Every word of every name. */
  words: Set<string>;
  hasLifeDates: boolean;
}

export function append<Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): void {
  const values = map.get(key);
  // Not an array literal: the index's lists are long-lived, so V8 would put each text's in its old generation too.
  if (!values) map.set(key, Array.of(value));
  else if (values.at(-1) !== value) values.push(value);
}

/** Prepares every name and alias for one pass over a text. Build it once for any number of texts. */
export function buildNameIndex(nodes: Iterable<NamedNode>): NameIndex {
  const index: NameIndex = { trie: {}, families: new Map(), nodes: new Map(), words: new Set(), hasLifeDates: false };
  for (const node of nodes) {
    const forms = nameForms(node);
    const bearers = bearersOf(node, forms);
    index.nodes.set(node.nodeId, describe(node, forms, bearers));
    index.hasLifeDates ||= Boolean(node.born ?? node.died);
    for (const { keys } of forms) for (const key of keys) index.words.add(key);
    for (const bearer of bearers) addBearer(index.families, bearer);
    for (const form of forms) if (!isLoneName(form)) addForm(index.trie, node.nodeId, form);
  }
  return index;
}

function sortOf({ name, kind }: NamedNode, bearers: Bearer[]): IndexedNode["sort"] {
  const person = isPersonalKind(kind);
  if (person === false) return isOrganizationKind(kind) ? "organization" : "other";
  if (person || bearers.some(({ sure }) => sure)) return "person";
  return looksLikeOrganization(name) ? "organization" : "unknown";
}

function describe(node: NamedNode, forms: NameForm[], bearers: Bearer[]): IndexedNode {
  const names = [node.name, ...node.aliases];
  const sort = sortOf(node, bearers);
  const legalForms = sort === "organization" ? names.flatMap((name) => parseOrganization(name).forms) : [];
  const bare = legalForms.length > 0 ? wordKeys(withoutLegalForms(node.name)) : [];
  const isNamedAfterPerson =
    bare.length === 2 &&
    isForename(bare[0] ?? "") &&
    !looksLikeOrganization(bare.join(" ")) &&
    !mayBeOrganization(bare[1] ?? "");
  return { names, forms, bearers, sort, legalForms, isNamedAfterPerson, life: { born: node.born, died: node.died } };
}

function addForm(trie: Trie, nodeId: string, form: NameForm): void {
  let branch = trie;
  for (const key of form.keys) {
    branch.next ??= new Map();
    const next = branch.next.get(key) ?? {};
    branch.next.set(key, next);
    branch = next;
  }
  branch.ends ??= [];
  branch.ends.push({ nodeId, form });
}

function bearersOf(node: NamedNode, forms: NameForm[]): Bearer[] {
  const names = forms.flatMap((form) => form.person ?? []);
  const gender =
    titleGender(names.flatMap((name) => name.titles)) ??
    forenameGender(names[0]?.forenames[0] ?? (names[0]?.titles.length ? undefined : names[0]?.family));
  const sure = isPersonalKind(node.kind) ?? names.some((name) => startsLikePerson(name.titles, name.forenames));
  return [...new Set(names.map((name) => name.family))].map((family) => {
    const own = forms.filter((form) => form.person?.family === family);
    return {
      nodeId: node.nodeId,
      family,
      names: names.filter((name) => name.family === family),
      gender,
      main: own.some((form) => form.main),
      sure,
      alone: own.some(isLoneName),
    };
  });
}

export function lacksForename(bearer: Bearer): boolean {
  return bearer.names.every((name) => name.forenames.length === 0);
}

function addBearer(families: Map<string, Family>, bearer: Bearer): void {
  const family: Family = families.get(bearer.family) ?? { bearers: [], short: [], byForename: new Map() };
  families.set(bearer.family, family);
  family.bearers.push(bearer);
  if (bearer.alone || lacksForename(bearer)) family.short.push(bearer);
  for (const forename of bearer.names.flatMap((name) => name.forenames)) {
    append(family.byForename, forename.charAt(0), bearer);
    for (const key of forename.length === 1 ? [`${forename}.`] : forenameKeys(forename))
      append(family.byForename, key, bearer);
  }
}

/** A forename, and the names that it may be a form of. */
export function forenameKeys(forename: string): string[] {
  return [...new Set([...familiesOf(forename), forename])];
}

/** The bearers who have this forename, or a form of it. */
export function bearersOfForename(family: Family, forename: string): Bearer[] {
  return forename.length < 2 ? [] : forenameKeys(forename).flatMap((key) => family.byForename.get(key) ?? []);
}
