import { z } from "zod";
import { dollars, oneLine } from "../../text/printable.ts";
import { Recovery, recover as recoverPage } from "../../web/recover.ts";
import { maxUsdField } from "../fields.ts";
import { defineOperation } from "../operation.ts";
import { missedLine } from "./page-text.ts";

function whatWasFound({ page }: Recovery): string {
  if (page.status !== "ok") return missedLine(page);
  const where = page.snapshotUrl
    ? `An archive has a copy from ${page.snapshotAt?.slice(0, 10) ?? "an unknown date"}: ${page.snapshotUrl}`
    : page.steps[0]?.step === "board"
      ? "The board holds a copy."
      : `It can be read at ${page.finalUrl ?? page.url}`;
  return `${oneLine(page.title || "Untitled", 200)}\n${where}${page.fodderId ? `\nOn the board as ${page.fodderId}.` : ""}`;
}

export const recover = defineOperation({
  name: "recover",
  summary: "Find a dead or moved page, through archives and a search for its title.",
  group: "web",
  tool: "scrape",
  input: z.strictObject({
    url: z.string().describe("Where the page was."),
    title: z
      .string()
      .trim()
      .min(1)
      .max(500)
      .optional()
      .describe("Its title, if neither the board nor an archive knows it."),
    archiveToday: z.boolean().optional().describe("Ask archive.today too."),
    maxUsd: maxUsdField,
  }),
  output: Recovery,
  cli: { positional: ["url"] },
  async run(context, { url, ...input }) {
    const board = await context.optionalBoard();
    const { signal, onProgress, includePrivate, events } = context;
    return recoverPage(url, { ...input, board, signal, onProgress, includePrivate, events });
  },
  render(found) {
    const { searchedFor, candidates, notes, spentUsd } = found;
    const moved = candidates.map(
      ({ url, title, match }) => `- ${url} (${Math.round(match * 100)}%): ${oneLine(title, 150)}`,
    );
    const searched =
      moved.length > 0
        ? [`Pages with a title like "${searchedFor}". Check one with scrape:`, ...moved]
        : [searchedFor && notes.length === 0 && `A search for "${searchedFor}" found no other page of that title.`];
    return [whatWasFound(found), ...searched, ...notes, `Cost: ${dollars(spentUsd)}.`].filter(Boolean).join("\n");
  },
  failed: ({ page, candidates }) => page.status !== "ok" && candidates.length === 0,
});
