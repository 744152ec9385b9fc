import { z } from "zod";
import { findFodder } from "../board/fodder-list.ts";
import { requireAddress } from "../scrape/address.ts";
import { PageReport } from "../scrape/record.ts";
import { fullPlan } from "../scrape/steps/index.ts";
import { isPrivateUrl } from "../scrape/steps/outside.ts";
import { unescaped } from "../scrape/steps/sites/site.ts";
import { canonicalUrl } from "../search/links.ts";
import { oneLine } from "../text/printable.ts";
import { wordKeys } from "../text/words.ts";
import { createFetchContext, type FetchContextOptions, readOne, searchIn } from "./fetch-context.ts";

const LEAST_MATCH = 0.5;
const MOST_CANDIDATES = 5;

export const Recovery = z.object({
  page: PageReport.describe("What the address itself and the archives gave."),
  searchedFor: z.string().optional(),
  candidates: z
    .array(z.object({ url: z.string(), title: z.string(), snippet: z.string(), match: z.number() }))
    .describe("Where it may have moved to. `match` is the share of the title's words found. None has been read."),
  notes: z.array(z.string()),
  spentUsd: z.number(),
});
export type Recovery = z.infer<typeof Recovery>;

/** The words of a URL's last meaningful path segment, such as "shelley at geneva" in /2016/shelley-at-geneva.html. */
export function wordsOfPath(url: string): string {
  const parts = new URL(url).pathname.split("/").map((part) => {
    const words = unescaped(part)
      .replace(/\.[a-z]{2,5}$/i, "")
      .split(/[-_+\s]+/);
    return words.filter((word) => word && !/^(?=.*\d)[\da-f]{5,}$/i.test(word)).join(" ");
  });
  return parts.findLast((words) => /\p{L}/u.test(words) && !/^(index|default|amp|print)$/i.test(words)) ?? "";
}

function shareOfWords(wanted: string, text: string): number {
  const found = new Set(wordKeys(text));
  const words = [...new Set(wordKeys(wanted))];
  return Number((words.filter((word) => found.has(word)).length / Math.max(1, words.length)).toFixed(2));
}

/** A title without the site's name, which a move is likely to change. */
function bareTitle(title: string): string {
  return title.split(/\s[|·•–—-]\s/).reduce((longest, part) => (part.length > longest.length ? part : longest));
}

/** Looks for a dead or moved page: at its address, in the archives, and by a search for its title. */
export async function recover(
  given: string,
  options: FetchContextOptions & { title?: string; archiveToday?: boolean },
): Promise<Recovery> {
  const url = requireAddress(given);
  const fetchContext = await createFetchContext(options);
  const { report: page, private: isPrivate } = await readOne(
    url,
    fetchContext,
    fullPlan(fetchContext.settings, options),
  );
  const done = (found: Partial<Recovery>): Recovery => ({
    page,
    candidates: [],
    notes: [],
    ...found,
    spentUsd: fetchContext.spentUsd(),
  });
  const isLive = page.status === "ok" && !page.snapshotUrl && page.steps[0]?.step !== "board";
  if (isLive || options.signal?.aborted) return done({});

  const stored = options.board && findFodder(options.board, url);
  if (isPrivate || stored?.private)
    return done({ notes: ["The source is private, so its title was not searched for."] });
  if (!options.title && (await isPrivateUrl(url))) {
    return done({ notes: ["The address is private, so nothing of it was searched for. To search, give a `title`."] });
  }
  const searchedFor = oneLine(options.title || bareTitle(page.title || stored?.title || wordsOfPath(url)), 200);
  if (!searchedFor) return done({ notes: ["Its title is not known. To search for it, give a `title`."] });
  const { hits, error } = await searchIn(searchedFor, fetchContext, "recovery");
  const candidates = hits
    .filter((hit) => canonicalUrl(hit.url) !== canonicalUrl(url) && /^https?:/.test(hit.url))
    .map(({ url, title, snippet }) => ({
      url,
      title,
      snippet,
      match: shareOfWords(searchedFor, `${title} ${wordsOfPath(url)}`),
    }))
    .filter(({ match }) => match >= LEAST_MATCH)
    .sort((a, b) => b.match - a.match);
  return done({ searchedFor, candidates: candidates.slice(0, MOST_CANDIDATES), notes: error ? [error] : [] });
}
