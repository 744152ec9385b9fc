import { foldName } from "../../text/fold.ts";
import { canonicalJson } from "../../text/hash.ts";
import type { Meta, Stance } from "../records.ts";

/** Descriptive and confidence fields. Sources can differ in these without disagreeing. */
const COMMENTARY =
  /^(summary|description|notes?|comments?|details?|context|text|quote|evidence|explanation|reasoning|confidence|source)$/i;
const MAX_VALUE_WORDS = 8;

/** The parts of a statement needed to compare it with others. */
export interface ComparableStatement {
  /** Its targets after merges, in order. */
  order: string;
  symmetric: boolean;
  stance: Stance;
  keys: Meta;
  meta: Meta;
}

export interface Disagreement<Item> {
  about: "direction" | "stance" | "field";
  field?: string;
  /** The statements that agree with each other, for each position taken. */
  sides: Item[][];
}

export function groupBy<Item>(items: Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** The words of a field that states a fact. Empty for prose, a list that may be partial, or no value. */
function wordsOf(meta: Meta, field: string): string[] {
  const value = meta[field];
  if (COMMENTARY.test(field) || value === undefined || typeof value === "object") return [];
  if (typeof value !== "string") return [String(value)];
  const words =
    foldName(value)
      .replace(/(?<=\d),(?=\d{3})/g, "")
      .match(/\d+(?:\.\d+)?|[\p{L}\p{M}]+|\p{Sc}/gu) ?? [];
  return words.length > MAX_VALUE_WORDS ? [] : words;
}

/** "1816-05" only adds to "1816", and "Geneva, Switzerland" to "Geneva". */
function addsTo(longer: string[], shorter: string[]): boolean {
  return longer.length > shorter.length && shorter.every((word, at) => longer[at] === word);
}

/** The statements for each value of a field, if their values cannot all be true. */
function sidesOn<Item extends Pick<ComparableStatement, "meta">>(field: string, items: Item[]): Item[][] {
  const sides = groupBy(items, ({ meta }) => wordsOf(meta, field).join(" "))
    .map((side) => ({ side, words: wordsOf(side[0]?.meta ?? {}, field) }))
    .filter(({ words }) => words.length > 0);
  // In this order, whatever adds to a value comes straight after it.
  const sorted = sides.toSorted((a, b) => (a.words.join(" ") < b.words.join(" ") ? -1 : 1));
  const vaguer = new Set(sorted.filter(({ words }, at) => addsTo(sorted[at + 1]?.words ?? [], words)));
  const specific = sides.filter((each) => !vaguer.has(each));
  return specific.length > 1 ? specific.map(({ side }) => side) : [];
}

function fieldsOf(items: Pick<ComparableStatement, "meta">[]): string[] {
  return [...new Set(items.flatMap(({ meta }) => Object.keys(meta)))];
}

/** The fields on which the statements of one memo disagree. */
export function disputedFields(metas: Meta[]): string[] {
  const items = metas.map((meta) => ({ meta }));
  return items.length < 2 ? [] : fieldsOf(items).filter((field) => sidesOn(field, items).length > 0);
}

/**
 * The key that identifies a claim. With no kind, every field is part of the key, so `apartFrom` excludes the disputed
 * one.
 */
function claimOf({ keys, meta }: ComparableStatement, apartFrom?: string): string {
  if (meta.kind !== undefined || Object.keys(meta).some((field) => !(field in keys))) return canonicalJson(keys);
  const others = Object.entries(keys).filter(([field]) => field !== apartFrom && !COMMENTARY.test(field));
  // Two notes that share nothing are about different things.
  return canonicalJson(others.length > 0 ? Object.fromEntries(others) : keys);
}

/** A denial that names no amount denies every payment. */
function denies(denial: ComparableStatement, other: ComparableStatement): boolean {
  if (denial.order !== other.order) return false;
  if (denial.meta.kind === undefined) return claimOf(denial) === claimOf(other);
  return Object.entries(denial.keys).every(
    ([key, value]) => !(key in other.keys) || canonicalJson(other.keys[key]) === canonicalJson(value),
  );
}

/** Finds the contradictions among statements of one kind on the same nodes. It does not judge which side is right. */
export function disagreements<Item extends ComparableStatement>(items: Item[]): Disagreement<Item>[] {
  const affirmed = items.filter(({ stance }) => stance !== "denied");
  const denials = items.filter(({ stance }) => stance === "denied");
  const directed = affirmed.filter(({ symmetric }) => !symmetric);
  const directions = groupBy(directed, (item) => (item.meta.kind === undefined ? claimOf(item) : "")).map((group) => {
    return { about: "direction" as const, sides: groupBy(group, ({ order }) => order) };
  });
  const stances = groupBy(denials, (item) => item.order + claimOf(item)).map((side) => {
    const opposed = affirmed.filter((other) => side[0] && denies(side[0], other));
    return { about: "stance" as const, sides: opposed.length > 0 ? [opposed, side] : [] };
  });
  const values = fieldsOf(affirmed).flatMap((field) => {
    const valued = affirmed.filter(({ meta }) => field !== "kind" && wordsOf(meta, field).length > 0);
    const claims = groupBy(valued, (item) => item.order + claimOf(item, field)).filter((group) => group.length > 1);
    return claims.map((group) => ({ about: "field" as const, field, sides: sidesOn(field, group) }));
  });
  return [...directions, ...stances, ...values].filter(({ sides }) => sides.length > 1);
}
