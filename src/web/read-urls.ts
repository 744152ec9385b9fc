import type { Budget } from "../board/budget.ts";
import type { Corkboard } from "../board/corkboard.ts";
import { findFodder } from "../board/fodder-list.ts";
import { releaseLease, takeLease } from "../board/leases.ts";
import type { Settings } from "../config/settings.ts";
import { pause } from "../net/abort.ts";
import type { LongCallOptions } from "../progress.ts";
import type { Page } from "../read/read-page.ts";
import { notAnAddress, pageAddress } from "../scrape/address.ts";
import { type Chain, openChain } from "../scrape/chain.ts";
import type { FetchHook } from "../scrape/hooks.ts";
import type { FetchOutcome, StepTrace } from "../scrape/outcome.ts";
import { fetchInTurn, putOffOutcome } from "../scrape/paced-fetch.ts";
import { leaseFor, type PageReport, pageReportOf, recordOutcome } from "../scrape/record.ts";
import { runSchedule, type SitePacer } from "../scrape/schedule.ts";
import type { FetchPlan } from "../scrape/steps/index.ts";
import { oneLine } from "../text/printable.ts";
import { openPageCache, type PageCache } from "./page-cache.ts";
import { storedPage } from "./stored-page.ts";

// A short per-site delay, because a user is waiting for these pages.
const WAIT_MS = 250;
const LEASE_POLL_MS = 100;

export interface ReadUrlsOptions extends LongCallOptions {
  settings: Settings;
  hooks: FetchHook[];
  /** If given, the board's stored copies are used, and fetched pages are stored on it. */
  board?: Corkboard;
  budget?: Budget;
  callBudget?: { usd: number };
  includePrivate: boolean;
  fresh?: boolean;
  robots?: boolean;
  plan?: FetchPlan;
}

export interface ReadUrl {
  report: PageReport;
  page?: Page;
  private?: boolean;
}

function refused(url: string, status: "blocked" | "failed", reason: string): ReadUrl {
  return { report: { url, status, reason, notes: [], steps: [] } };
}

/** The result for a URL that needs no request: it is private, on the board or in the cache. */
async function withoutFetching(url: string, cache: PageCache, options: ReadUrlsOptions): Promise<ReadUrl | undefined> {
  const { board } = options;
  const stored = board && findFodder(board, url);
  if (stored?.private && !options.includePrivate)
    return refused(url, "blocked", "The board marks this source as private.");
  if (options.fresh) return undefined;
  if (board && stored?.status === "ok") {
    const key = `${url} ${stored.textSha256}`;
    const cached = cache.get(key);
    const fetched = cached ?? (await storedPage(board, stored.fodderId, options.signal));
    if (!cached) cache.set(key, fetched);
    const report = { ...pageReportOf(fetched), steps: foundIn("board"), fodderId: stored.fodderId };
    return { report, page: fetched.page, private: stored.private };
  }
  const cached = cache.get(url);
  if (!cached) return undefined;
  const fetched = { ...cached, steps: foundIn("cache") };
  if (!board) return { report: pageReportOf(fetched), page: fetched.page };
  return cached.bytes && storeOutcome({ ...fetched, bytes: cached.bytes }, cache, board);
}

function foundIn(step: "board" | "cache"): StepTrace[] {
  return [{ step, status: "ok", ms: 0 }];
}

function storeOutcome(outcome: FetchOutcome, cache: PageCache, board: Corkboard | undefined): ReadUrl {
  const report = board ? recordOutcome(board, outcome) : pageReportOf(outcome);
  const stored = board && findFodder(board, report.fodderId ?? outcome.url);
  if (outcome.status !== "ok") {
    const older =
      stored?.status === "ok" ? ["The board still has its earlier copy. Leave out `fresh` to read that."] : [];
    return { report: { ...report, notes: [...report.notes, ...older] } };
  }
  if (stored) cache.set(`${outcome.url} ${stored.textSha256}`, { ...outcome, bytes: undefined });
  else cache.set(outcome.url, outcome);
  return { report, page: outcome.page, private: stored?.private };
}

/** Reads the given URLs. Returns one result for each, in the order given. */
export async function readUrls(given: string[], options: ReadUrlsOptions): Promise<ReadUrl[]> {
  const { settings, signal, hooks, board, budget, callBudget, plan, robots = false } = options;
  const cache = openPageCache(settings);
  const urls = [...new Set(given.flatMap((text) => pageAddress(text) ?? []))];
  const results = new Map<string, ReadUrl>();
  const progress = (url: string, state: string): void => {
    options.onProgress?.({ step: "scrape", done: results.size, total: urls.length, message: `${url} ${state}` });
  };
  const finish = (url: string, result: ReadUrl): void => {
    results.set(url, result);
    progress(url, result.report.status);
  };
  for (const url of urls) {
    const known = await withoutFetching(url, cache, options);
    if (known) finish(url, known);
  }

  let opening: Promise<Chain> | undefined;
  const fetchOne = async (url: string, turn: SitePacer): Promise<ReadUrl> => {
    opening ??= openChain({ settings, signal, robots, hooks, plan, board, budget, callBudget });
    const page = { url, private: board && findFodder(board, url)?.private };
    return storeOutcome(await fetchInTurn(await opening, page, turn, (step) => progress(url, step)), cache, board);
  };
  const missing = urls.filter((url) => !results.has(url)).map((url) => ({ url }));
  await runSchedule(missing, {
    settings,
    signal,
    waitMs: Math.min(WAIT_MS, settings.rate_limits.per_site_request_wait_s * 1000),
    putOff: ({ url }, ms) => finish(url, storeOutcome(putOffOutcome(url, ms), cache, board)),
    async work({ url }, turn): Promise<void> {
      if (!board) return finish(url, await fetchOne(url, turn));
      while (!takeLease(board, leaseFor(url))) await pause(LEASE_POLL_MS, signal);
      try {
        finish(url, (await withoutFetching(url, cache, options)) ?? (await fetchOne(url, turn)));
      } finally {
        releaseLease(board, leaseFor(url));
      }
    },
  });
  return given.map((text) => {
    const url = pageAddress(text);
    if (url === undefined) return refused(oneLine(text, 200), "failed", notAnAddress(text));
    return results.get(url) ?? refused(url, "failed", "Cancelled before it was read.");
  });
}
