export type Value = string | number | boolean;

/** Tests on one field. All must hold. On a field that holds a list, each must hold for some item. */
export interface Operators {
  eq?: Value | null;
  ne?: Value | null;
  gt?: string | number;
  gte?: string | number;
  lt?: string | number;
  lte?: string | number;
  in?: Value[];
  /** Whatever the letter case. */
  contains?: string;
  /** Whatever the letter case. */
  startsWith?: string;
  exists?: boolean;
}

/** Conditions by field, all of which must hold: a value to equal, or operators. This is the form that tools take. */
export interface Where {
  and?: Where[];
  or?: Where[];
  not?: Where;
  [field: string]: Value | null | Operators | Where | Where[] | undefined;
}

/** A condition built by `match`, `and`, `or` or `not`. Pass it to `listNodes` or `listMemos` as the filter. */
export type Predicate = { and: Where[] } | { or: Where[] } | { not: Where };

/**
 * Matches records that meet every condition, as in `match({ kind: "person", "meta.born": { lt: 1800 } })`. A predicate
 * is plain JSON, and is validated when it is used.
 */
export function match(fields: Where): Predicate {
  return { and: [fields] };
}

/** Matches records that meet all the predicates. With none, matches everything. */
export function and(...predicates: Where[]): Predicate {
  return { and: predicates };
}

/** Matches records that meet at least one of the predicates. With none, matches nothing. */
export function or(...predicates: Where[]): Predicate {
  return { or: predicates };
}

/** Matches exactly the records that the predicate does not, including those that lack the field. */
export function not(predicate: Where): Predicate {
  return { not: predicate };
}
