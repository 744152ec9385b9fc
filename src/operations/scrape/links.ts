import { z } from "zod";
import { Query } from "../../search/options.ts";
import { dollars, oneLine, plural } from "../../text/printable.ts";
import { listPageLinks, PageLinks } from "../../web/list-links.ts";
import { maxUsdField, nextPageLine, pageFields, pageSize } from "../fields.ts";
import { defineOperation } from "../operation.ts";
import { missedLine } from "./page-text.ts";

export const links = defineOperation({
  name: "links",
  summary: "List a page's outgoing links and, with a query, related pages, ranked by the board's nodes.",
  group: "web",
  tool: "scrape",
  input: z.strictObject({
    url: z.string().describe("The page to start from."),
    query: Query.optional().describe("Also search the web for this, and rank links by its words."),
    queue: z
      .int()
      .min(1)
      .max(1000)
      .optional()
      .describe("Put this many of the best new links in the board's fetch queue."),
    ...pageFields,
    maxUsd: maxUsdField,
  }),
  output: PageLinks,
  cli: { positional: ["url"] },
  async run(context, { url, ...input }) {
    const board = await (input.queue ? context.board() : context.optionalBoard());
    const { signal, onProgress, includePrivate, events } = context;
    const limit = pageSize(input.limit, context.caller);
    return listPageLinks(url, { ...input, limit, board, signal, onProgress, includePrivate, events });
  },
  render({ page, items, total, next, queued, notes, spentUsd }) {
    const lines = items.map(({ url, text, from, nodeIds, onBoard }) => {
      const marks = [...nodeIds, from !== "page" && "search hit", onBoard && "on the board"].filter(Boolean);
      return `- ${oneLine(url, 500)} ${oneLine(text, 100)}${marks.length > 0 ? ` [${marks.join(", ")}]` : ""}`;
    });
    return [
      ...(page.status === "ok" ? [] : [missedLine(page)]),
      ...lines,
      ...notes,
      ...nextPageLine(next),
      `${plural(total, "link")} in all.${queued > 0 ? ` Queued ${queued}. Next: scrape.` : ""} Cost: ${dollars(spentUsd)}.`,
    ].join("\n");
  },
  failed: ({ page, total }) => page.status !== "ok" && total === 0,
});
