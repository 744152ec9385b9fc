import { z } from "zod";
import { CorkboardError } from "../../errors.ts";
import { batchArchiveFetch, batchFetch, FetchResult } from "../../scrape/batch.ts";
import { CAPTCHA_STRATEGIES } from "../../scrape/steps/archive-today.ts";
import { dollars } from "../../text/printable.ts";
import { readFields, readPages } from "../../web/fetch-page.ts";
import { FetchedPage } from "../../web/page-view.ts";
import { maxUsdField } from "../fields.ts";
import { type Context, defineOperation } from "../operation.ts";
import { renderBatch, renderPage } from "./page-text.ts";

const MAX_URLS = 10;
// The default and maximum characters that one call returns to an agent, over all its pages.
const AGENT_CHARS = 16_000;
const MAX_AGENT_CHARS = 36_000;

const Input = z.strictObject({
  urls: z.array(z.string()).max(MAX_URLS).optional().describe("Read these pages, with or without a board."),
  ...readFields,
  limit: z.int().nonnegative().optional().describe("The most pages to take from the queue."),
  nodeIds: z.array(z.string()).optional().describe("Only the queued pages that were wanted for these nodes."),
  retry: z.boolean().optional().describe("Also try every blocked and failed page again, now."),
  archive: z.boolean().optional().describe("Look for blocked and failed pages in Wayback, then archive.today."),
  captchaStrategy: z
    .enum(CAPTCHA_STRATEGIES)
    .optional()
    .describe("With archive: at a captcha, give up (the default) or open a window for the user to solve it."),
  maxUsd: maxUsdField,
});
type Input = z.infer<typeof Input>;

const ReadResult = z.object({ pages: z.array(FetchedPage), spentUsd: z.number() });

function refuse(input: Input, fields: string[], problem: string): void {
  const given = Object.entries(input).find(
    ([name, value]) => fields.includes(name) && value !== undefined && value !== false,
  );
  if (given) throw new CorkboardError("invalid_input", `\`${given[0]}\` ${problem}.`);
}

async function readGiven(context: Context, input: Input, urls: string[]): Promise<z.infer<typeof ReadResult>> {
  refuse(input, ["nodeIds"], "is for the queue: give it without `urls`");
  const board = await context.optionalBoard();
  const { signal, onProgress, includePrivate, models, events } = context;
  const share = (chars: number): number => Math.floor(chars / urls.length);
  const picks = input.objective ?? input.keywords ?? input.prompt;
  const maxChars =
    context.caller === "agent"
      ? Math.min(input.maxChars ?? share(picks ? AGENT_CHARS / 2 : AGENT_CHARS), share(MAX_AGENT_CHARS))
      : input.maxChars;
  return readPages(urls, { ...input, maxChars, board, signal, onProgress, includePrivate, models, events });
}

async function workQueue(context: Context, input: Input): Promise<FetchResult> {
  refuse(input, Object.keys(readFields), input.archive ? "does not go with `archive`" : "goes with `urls`");
  if (input.captchaStrategy === "interactive" && context.confinedTo) {
    throw new CorkboardError(
      "forbidden",
      "A remote caller cannot open a window. Run `scrape --archive` on that machine.",
    );
  }
  const board = await context.optionalBoard();
  if (!board) {
    const advice = "Give `urls` to read, name a board, or start one with `corkboard init DIR`";
    throw new CorkboardError("no_board", `There is no board here, and so no fetch queue. ${advice}.`);
  }
  const { signal, onProgress, includePrivate, events } = context;
  const urls = input.urls?.length ? input.urls : undefined;
  const options = { ...input, urls, signal, onProgress, includePrivate, events };
  return input.archive ? batchArchiveFetch(board, options) : batchFetch(board, options);
}

export const scrape = defineOperation({
  name: "scrape",
  summary: "Work the board's fetch queue; with urls, read those pages.",
  group: "loop",
  tool: "scrape",
  input: Input,
  output: z.union([FetchResult, ReadResult]),
  cli: { positional: ["urls"], flags: { nodeIds: "node", keywords: "keyword" } },
  async run(context, input) {
    if (!input.archive) refuse(input, ["captchaStrategy"], "goes with `archive`");
    return input.urls?.length && !input.archive ? readGiven(context, input, input.urls) : workQueue(context, input);
  },
  render(output) {
    if ("remaining" in output) return renderBatch(output);
    return [...output.pages.map(renderPage), `Cost: ${dollars(output.spentUsd)}.`].join("\n\n");
  },
  failed(output) {
    if ("remaining" in output) return output.fetched === 0 && output.blocked + output.failed > 0;
    return output.pages.every(({ status }) => status !== "ok");
  },
});
