import { z } from "zod";
import { DEFAULT_PAGE_SIZE, type Paged } from "../../board/paging.ts";
import { filterFieldsOf, type RecordType } from "../../board/query/fields.ts";
import type { Where } from "../../board/query/predicate.ts";
import type { FodderSummary } from "../../board/records.ts";
import { CorkboardError } from "../../errors.ts";
import { oneLine } from "../../text/printable.ts";
import { AGENT_PAGE_CHARS } from "../fields.ts";
import type { Context } from "../operation.ts";

export const READ_ONLY_QUERY = { group: "look", tool: "query", readOnly: true } as const;

export const sinceField = z.string().describe("Only what was added on or after this date, such as 2026-03-01.");

export const includeLeadsField = z.boolean().default(true).describe("Count being named together as a link.");

/** The predicate is checked as it is compiled, which gives better errors than a recursive schema. */
function whereField(recordType: RecordType, example: string): z.ZodOptional<z.ZodType<Where, Where>> {
  const related =
    recordType === "node" ? "memo (conditions on one of its memos)" : "target (conditions on one of its nodes)";
  const fields = [...filterFieldsOf(recordType, true).keys(), related].join(", ");
  return (z.record(z.string(), z.unknown()) as z.ZodType<Where, Where>)
    .optional()
    .describe(
      `Conditions as JSON, such as ${example}. Fields: ${fields}, meta.FIELD. ` +
        "Operators: eq, ne, gt, gte, lt, lte, in, contains, startsWith, exists. Combine with and: [], or: [], not: {}.",
    );
}

export const nodeWhereField = whereField("node", '{"name": {"contains": "smith"}, "meta.born": {"lt": 1800}}');
export const memoWhereField = whereField("memo", '{"sourceCount": {"gte": 2}, "not": {"stance": "denied"}}');

/** The items that fit on an agent's page, and at least one. A person gets them all. */
export function fitting<Item>(context: Context, items: Item[], render: (item: Item) => string): Item[] {
  if (context.caller !== "agent") return items;
  let chars = 0;
  const over = items.findIndex((item) => {
    chars += render(item).length + 2;
    return chars > AGENT_PAGE_CHARS;
  });
  return over < 0 ? items : items.slice(0, Math.max(1, over));
}

/** Shortens a page to an agent's character limit, and moves its cursor to match. */
export function fitPage<Item>(
  context: Context,
  page: Paged<Item>,
  render: (item: Item) => string,
  cursorOf: (item: Item, index: number) => string,
): Paged<Item> {
  const items = fitting(context, page.items, render);
  const last = items.at(-1);
  if (items.length === page.items.length || last === undefined) return page;
  return { items, next: cursorOf(last, items.length - 1) };
}

/** A page of a ranked list, whose cursor is the number of items before it. `load` gives `count` items from `offset`. */
export function rankedPage<Item>(
  context: Context,
  input: { limit?: number; after?: string },
  load: (offset: number, count: number) => Item[],
  render: (item: Item) => string,
): Paged<Item> {
  if (input.after !== undefined && !/^\d{1,9}$/.test(input.after)) {
    throw new CorkboardError("invalid_input", "`after` must be the `next` of the page before.");
  }
  const offset = Number(input.after ?? 0);
  const limit = input.limit ?? (context.caller === "agent" ? 10 : DEFAULT_PAGE_SIZE);
  const found = load(offset, limit + 1);
  const items = fitting(context, found.slice(0, limit), render);
  return items.length < found.length ? { items, next: String(offset + items.length) } : { items };
}

export function renderSource(source: FodderSummary): string {
  const notes = [
    source.status !== "ok" && [source.status, source.reason && oneLine(source.reason, 120)].filter(Boolean).join(": "),
    source.publishedAt && oneLine(source.publishedAt, 30),
    source.version > 1 && `version ${source.version}`,
    source.private && "private",
  ].filter(Boolean);
  const where = [oneLine(source.title, 120), oneLine(source.url, 200)].filter(Boolean).join(", ");
  return `${source.fodderId}: ${where}${notes.length > 0 ? `  (${notes.join(", ")})` : ""}`;
}
