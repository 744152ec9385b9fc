import { groupBy } from "../../text/group-by.ts";
import { canonicalJson } from "../../text/hash.ts";
import type { Grouping } from "../claims/grouping.ts";
import type { Meta, Stance } from "../records.ts";

const DATE = /^\d{4}(-\d\d){0,2}$/;
const DATE_FIELD = /^(date|year|from|until)$|_(date|on|year)$|Date$/;
// Sorts after every month and day, so that "1816~" is the end of 1816.
const END = "~";

/** The parts of a statement needed to compare it with others. */
export interface ComparableStatement {
  /** Its targets after merges, in order. */
  order: string;
  symmetric: boolean;
  grouping: Grouping;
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

export function partition<Item>(items: Item[], keyOf: (item: Item) => string): Item[][] {
  return [...groupBy(items, keyOf).values()];
}

/** Empty unless the field holds a date that can be compared: "spring 1816" contradicts nothing. */
function dateIn(meta: Meta, field: string): string {
  const value = String(meta[field]).trim();
  return DATE.test(value) ? value : "";
}

export function dateFieldsOf(metas: Meta[]): string[] {
  return [...new Set(metas.flatMap(Object.keys))].filter((field) => DATE_FIELD.test(field));
}

/** The statements for each date, if those cannot all be true. "1816-05" only adds to "1816". */
function sidesOn<Item extends Pick<ComparableStatement, "meta">>(field: string, items: Item[]): Item[][] {
  const dateOf = (side: Item[] | undefined): string => dateIn(side?.[0]?.meta ?? {}, field);
  const sides = partition(items, ({ meta }) => dateIn(meta, field))
    .filter((side) => dateOf(side))
    .sort((a, b) => (dateOf(a) < dateOf(b) ? -1 : 1));
  const specific = sides.filter((side, at) => !dateOf(sides[at + 1]).startsWith(dateOf(side)));
  return specific.length > 1 ? specific : [];
}

/** The dates on which the statements of one once-only fact disagree. */
export function disputedFields(metas: Meta[]): string[] {
  const items = metas.map((meta) => ({ meta }));
  return items.length < 2 ? [] : dateFieldsOf(metas).filter((field) => sidesOn(field, items).length > 0);
}

/** The earliest and latest time that a statement may speak of. */
function periodOf(meta: Meta): [string, string] {
  const date = dateIn(meta, "date");
  return [dateIn(meta, "from") || date, (dateIn(meta, "until") || (meta.from ? "" : date)) + END];
}

/** Whether two statements may speak of the same time. One with no date may speak of any. */
export function overlapInTime(one: Meta, other: Meta): boolean {
  const [[start, end], [otherStart, otherEnd]] = [periodOf(one), periodOf(other)];
  return start < otherEnd && otherStart < end;
}

/** A denial that names no amount and no date denies every payment. A dated one denies only what has its date. */
function denies(denial: ComparableStatement, other: ComparableStatement): boolean {
  if (denial.order !== other.order) return false;
  if (denial.meta.kind === undefined) return canonicalJson(denial.keys) === canonicalJson(other.keys);
  const hasSameKeys = Object.entries(denial.keys).every(
    ([key, value]) => !(key in other.keys) || canonicalJson(other.keys[key]) === canonicalJson(value),
  );
  return hasSameKeys && overlapInTime(denial.meta, other.meta);
}

/**
 * What cannot both be true among statements of one kind on the same nodes: a statement and its denial, or two dates or
 * two directions for a once-only fact. It does not judge which side is right.
 */
export function disagreements<Item extends ComparableStatement>(items: Item[]): Disagreement<Item>[] {
  const affirmed = items.filter(({ stance }) => stance !== "denied");
  const denials = items.filter(({ stance }) => stance === "denied");
  const onceOnly = affirmed.filter(({ grouping }) => grouping === "once");
  const directed = onceOnly.filter(({ symmetric }) => !symmetric);
  // With three targets or more, another order need not be a reversal.
  const directions = directed.every(({ order }) => (JSON.parse(order) as string[]).length === 2)
    ? [{ about: "direction" as const, sides: partition(directed, ({ order }) => order) }]
    : [];
  const stances = partition(denials, ({ order, keys, meta }) => canonicalJson([order, keys, periodOf(meta)])).map(
    (side) => {
      const opposed = affirmed.filter((other) => side[0] && denies(side[0], other));
      return { about: "stance" as const, sides: opposed.length > 0 ? [opposed, side] : [] };
    },
  );
  const dates = partition(onceOnly, ({ order, keys }) => canonicalJson([order, keys])).flatMap((fact) =>
    dateFieldsOf(fact.map(({ meta }) => meta)).map((field) => {
      return { about: "field" as const, field, sides: sidesOn(field, fact) };
    }),
  );
  return [...directions, ...stances, ...dates].filter(({ sides }) => sides.length > 1);
}
