import { z } from "zod";
import { findHits, Hit } from "../../board/find-hits.ts";
import { getFodder } from "../../board/fodder-list.ts";
import { pagedSchema } from "../../board/paging.ts";
import { CorkboardError } from "../../errors.ts";
import { oneLine, plural } from "../../text/printable.ts";
import { nextPageLine, pageFields, pageSize } from "../fields.ts";
import { defineOperation } from "../operation.ts";
import { fitting, READ_ONLY_QUERY } from "./shared.ts";

function renderHit(hit: Hit, before?: Hit): string {
  const source = hit.fodderId === before?.fodderId ? "" : `${hit.fodderId}: ${oneLine(hit.title, 120)}\n`;
  const place = [hit.location, `offset ${hit.start}`, hit.ocr && "OCR"].filter(Boolean).join(", ");
  return `${source}  ${place}: “${oneLine(hit.quote)}”`;
}

export const find = defineOperation({
  name: "find",
  summary: "List every sentence of the sources that holds some words, in any of their endings.",
  ...READ_ONLY_QUERY,
  input: z.strictObject({
    query: z.string().min(1).describe('Words and "quoted phrases" that one sentence must all hold. OR gives a choice.'),
    exact: z.boolean().optional().describe("Match no other endings."),
    fodderId: z.string().optional().describe("Only in this source, by id or URL."),
    ...pageFields,
  }),
  output: pagedSchema(Hit).extend({ total: z.int().describe("The hits on all pages.") }),
  cli: { positional: ["query"], flags: { fodderId: "source" } },
  async run(context, { query, exact, after = "0", ...input }) {
    if (!/^\d{1,9}$/.test(after)) {
      throw new CorkboardError("invalid_input", "`after` must be the `next` of the page before.");
    }
    const board = await context.board();
    const { includePrivate, signal } = context;
    const fodderId = input.fodderId === undefined ? undefined : getFodder(board, input.fodderId, context).fodderId;
    const page = { offset: Number(after), limit: pageSize(input.limit, context.caller) };
    const { hits, total } = await findHits(board, query, { ...page, exact, fodderId, includePrivate, signal });
    const items = fitting(context, hits, renderHit);
    const shown = page.offset + items.length;
    return { items, total, ...(shown < total && { next: String(shown) }) };
  },
  render({ items, total, next }) {
    if (total === 0) return "No sentence of the sources holds that. Try fewer words, or others joined by OR.";
    const lines = items.map((hit, at) => renderHit(hit, items[at - 1]));
    return [`${plural(total, "hit")}.`, ...lines, ...nextPageLine(next)].join("\n");
  },
});
