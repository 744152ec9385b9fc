import { z } from "zod";
import { validate } from "../text/validate.ts";

/** One page of a list. */
export interface Paged<Item> {
  items: Item[];
  /** Pass it as `after` for the next page. Absent on the last. */
  next?: string;
}

/** Selects a page of a list. An invalid `limit` throws `invalid_input`. */
export interface PageOptions {
  /** The most items to return. Default 50. */
  limit?: number;
  /** The `next` of the previous page. Default: start at the first item. */
  after?: string;
  /** Whether to include private items. Default true. */
  includePrivate?: boolean;
}

export const DEFAULT_PAGE_SIZE = 50;

const PageArguments = z.object({ limit: z.int().min(1).default(DEFAULT_PAGE_SIZE), after: z.string().optional() });

export function pagedSchema<Item extends z.ZodType>(item: Item) {
  return z.object({ items: z.array(item), next: z.string().optional() });
}

/** One page. `load` gives up to `count` items that follow the cursor; `cursorOf` names an item's place. */
export function pageOf<Item>(
  options: PageOptions,
  load: (count: number) => Item[],
  cursorOf: (item: Item) => string,
): Paged<Item> {
  const { limit } = validate(PageArguments, options, "The page");
  const found = load(limit + 1);
  const items = found.slice(0, limit);
  const last = items.at(-1);
  return found.length > limit && last !== undefined ? { items, next: cursorOf(last) } : { items };
}
