import { z } from "zod";
import type { Corkboard } from "../board/corkboard.ts";
import { redact } from "../config/secrets.ts";
import { messageOf } from "../errors.ts";
import type { HostModels } from "../models/model.ts";
import { cancelled } from "../net/abort.ts";
import type { LongCallOptions } from "../progress.ts";
import { requireAddress } from "../scrape/address.ts";
import { type FetchHook, PageHooks } from "../scrape/hooks.ts";
import { oneLine } from "../text/printable.ts";
import { validate } from "../text/validate.ts";
import { type AnswerFromPageOptions, answerFromPage } from "./answer-from-page.ts";
import { createFetchContext, type FetchContextOptions } from "./fetch-context.ts";
import { type FetchedPage, pageView, type View, viewFields } from "./page-view.ts";
import { type ReadUrl, readUrls } from "./read-urls.ts";

export const readFields = {
  ...viewFields,
  fresh: z.boolean().optional().describe("Fetch again, even if the board or the 15-minute cache has the page."),
};

const Options = z.strictObject({
  ...readFields,
  robots: z.boolean().optional(),
  maxUsd: z.number().nonnegative().optional(),
});

/**
 * Options for `fetchPage`. By default it returns the whole page as Markdown (`mode` "smart", `offset` 0, no
 * `maxChars`), may use a stored or cached copy (`fresh` false), ignores robots.txt (`robots` false) and has no cap of
 * its own (`maxUsd`). With `objective` or `keywords`, `maxChars` defaults to 6,000.
 */
export interface FetchPageOptions extends z.infer<typeof Options>, LongCallOptions {
  /** Use this board's settings, copies and cap, and store the page on it. Default: no board. */
  board?: Corkboard;
}

type ReadPagesOptions = FetchPageOptions & FetchContextOptions & { models?: HostModels };

type PresentOptions = View & AnswerFromPageOptions & { hooks: FetchHook[] };

async function summaryFromHooks(
  { report, page }: ReadUrl,
  options: PresentOptions,
): Promise<{ summary?: string; notes: string[] }> {
  const hooks = new PageHooks(options.hooks, report.url, options.signal);
  const input = { url: report.url, title: page?.title ?? "", markdown: page?.markdown ?? "", prompt: options.prompt };
  for await (const summary of hooks.run("summarize", () => input)) return { summary, notes: hooks.notes };
  return { notes: hooks.notes };
}

async function presentPage(read: ReadUrl, options: PresentOptions): Promise<FetchedPage> {
  const { report, page } = read;
  if (!page) return report;
  const prompt = options.prompt?.trim();
  const part = pageView(report, page, { ...options, objective: options.objective ?? prompt });
  if (!prompt && !part.outline) return part;
  const hooked = await summaryFromHooks(read, options);
  const notes = [...part.notes, ...hooked.notes];
  if (!prompt) return { ...part, notes, summary: hooked.summary };

  const { markdown: _markdown, passages: _passages, outline: _outline, nextOffset: _next, ...facts } = part;
  if (hooked.summary !== undefined)
    return { ...facts, summary: hooked.summary, notes: [...report.notes, ...hooked.notes] };
  const without = (why: string): FetchedPage => {
    return { ...part, notes: [...notes, `No model answered the prompt, so this is the page's own text. ${why}`] };
  };
  try {
    const answer = await answerFromPage(page, prompt, { ...options, isPrivate: read.private });
    return { ...facts, summary: answer.summary, notes: [...report.notes, ...hooked.notes, ...answer.notes] };
  } catch (error) {
    return without(redact(oneLine(messageOf(error), 300)));
  }
}

/** Reads the given URLs, and returns the requested part of each page. */
export async function readPages(
  urls: string[],
  options: ReadPagesOptions,
): Promise<{ pages: FetchedPage[]; spentUsd: number }> {
  const { spentUsd, ...fetchContext } = await createFetchContext(options);
  const full = { ...options, ...fetchContext };
  const pages = await Promise.all((await readUrls(urls, full)).map((read) => presentPage(read, full)));
  return { pages, spentUsd: spentUsd() };
}

/**
 * Reads one web page or PDF, with or without a board. A page that cannot be fetched is returned with a `status` and a
 * `reason`. Throws for invalid arguments, for settings or hooks that do not load, and when cancelled.
 */
export async function fetchPage(url: string, options: FetchPageOptions = {}): Promise<FetchedPage> {
  const { board, signal, onProgress, ...rest } = options;
  const address = requireAddress(validate(z.string(), url, "The address"));
  const checked = validate(Options, rest, "An option");
  const { pages } = await readPages([address], { ...checked, board, signal, onProgress, includePrivate: true });
  if (!pages[0] || (signal?.aborted && pages[0].status !== "ok")) throw cancelled();
  return pages[0];
}
