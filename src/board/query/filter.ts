import { z } from "zod";
import { CorkboardError } from "../../errors.ts";
import { isPlainObject } from "../../text/hash.ts";
import { oneLine } from "../../text/printable.ts";
import { validate } from "../../text/validate.ts";
import type { Where } from "./predicate.ts";

/** What the filters of nodes and of memos share. A predicate is itself a filter. */
export interface ListFilter {
  /** Only records whose `meta.kind` is this. Default: any kind. */
  kind?: string;
  /** Conditions by field. These, `kind`, `and`, `or` and `not` must all hold. */
  where?: Where;
  and?: Where[];
  or?: Where[];
  not?: Where;
  /** Only what was added on or after this date or time, such as "2026-03-01". In UTC, unless it names a zone. */
  since?: string;
  /** Whether to include private records. Default true. */
  includePrivate?: boolean;
  /** The most records to return. Default: no limit. */
  limit?: number;
  /** Only records whose id sorts after this one. Default: start at the first. */
  after?: string;
}

const Paging = z.object({
  limit: z.int().min(0).optional(),
  after: z.string().optional(),
  includePrivate: z.boolean().optional(),
});

const FILTER_KEYS = ["kind", "where", "and", "or", "not", "since", "includePrivate", "limit", "after"];

/**
 * Combines a filter's conditions into one predicate. Unknown keys throw, since ignoring one would give a wrong list.
 */
export function predicateOf(filter: ListFilter, ownKeys: string[] = []): Where {
  const known = [...FILTER_KEYS, ...ownKeys];
  const unknown = isPlainObject(filter) ? Object.keys(filter).find((key) => !known.includes(key)) : String(filter);
  if (unknown !== undefined) {
    throw new CorkboardError(
      "invalid_input",
      `A filter has no "${oneLine(unknown, 60)}". Put conditions on fields in match({ … }), or use: ${known.join(", ")}.`,
    );
  }
  validate(Paging, filter, "The filter");
  const { kind, where, and, or, not } = filter;
  const given = Object.entries({ kind, and, or, not }).filter(([, value]) => value !== undefined);
  return { and: [Object.fromEntries(given), where ?? {}] };
}

const Moment = z.union([
  z.string().regex(/^\d{4}(-(0[1-9]|1[0-2]))?$/),
  z.iso.date(),
  z.iso.datetime({ offset: true, local: true }),
]);

/** A date or time in the form in which the board stores times. */
export function timeOf(since: string): string {
  const text = String(since).trim().replace(" ", "T");
  if (Moment.safeParse(text).success) return new Date(/T[\d:.]+$/.test(text) ? `${text}Z` : text).toISOString();
  throw new CorkboardError(
    "invalid_input",
    `"${oneLine(text, 60)}" is not a date. Write it as 2026-03-01, or with a time as 2026-03-01T09:30.`,
  );
}
