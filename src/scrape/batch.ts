import { z } from "zod";
import { Budget } from "../board/budget.ts";
import type { Corkboard } from "../board/corkboard.ts";
import { isUntouched } from "../board/fetch/failures.ts";
import { countUnfetched, type FetchSelection, type QueuedPage, queuedPages, wantedFor } from "../board/fetch/queues.ts";
import { queueSource } from "../board/fodder.ts";
import { isLeased, releaseLease, takeLease } from "../board/leases.ts";
import { getNode } from "../board/node-list.ts";
import { logRun } from "../board/runs.ts";
import { codeOf } from "../errors.ts";
import type { LongCallOptions } from "../progress.ts";
import { isWebUrl } from "../text/url.ts";
import { validate } from "../text/validate.ts";
import { notAnAddress, requireAddress } from "./address.ts";
import { openChain } from "./chain.ts";
import { type EventBus, loadHooks } from "./hooks.ts";
import type { FetchOutcome } from "./outcome.ts";
import { type Fetcher, fetchInTurn, putOffOutcome } from "./paced-fetch.ts";
import { leaseFor, PageReport, pageReportOf, recordOutcome } from "./record.ts";
import { runSchedule } from "./schedule.ts";
import { CAPTCHA_STRATEGIES, type CaptchaStrategy } from "./steps/archive-today.ts";
import { archivePlan } from "./steps/index.ts";

export const FetchResult = z.object({
  pages: z.array(PageReport),
  fetched: z.int(),
  blocked: z.int(),
  failed: z.int(),
  skipped: z.int().describe("Pages that the board already had, or that another call took."),
  remaining: z.int().describe("Pages still in the fetch queue."),
  cancelled: z.boolean(),
  spentUsd: z.number(),
});
/** What a batch fetch did: a report for each page, counts by status, and the cost. */
export type FetchResult = z.infer<typeof FetchResult>;

interface BatchOptions extends LongCallOptions {
  /** Only these pages. Any that the board does not know are added. Default: the whole queue. */
  urls?: string[];
  /** Only pages that were queued for one of these nodes. Default: no filter. */
  nodeIds?: string[];
  /** The most pages to try. Default: no limit. */
  limit?: number;
  /** @internal Default true. If false, private pages are fetched, but neither listed nor shown in progress. */
  includePrivate?: boolean;
  /** @internal */
  events?: EventBus;
}

/** Options for `batchFetch`. */
export interface FetchOptions extends BatchOptions {
  /** Also try every blocked and failed page again, now. Default: false. */
  retry?: boolean;
  /** Honour robots.txt. Default: fetch.robots in the settings, which is true unless set. */
  robots?: boolean;
  /** The most to spend on hosted readers. Default: only the board's cap applies. */
  maxUsd?: number;
}

/** Options for `batchArchiveFetch`. */
export interface ArchiveFetchOptions extends BatchOptions {
  /**
   * When archive.today asks for a captcha: "fail_fast" (the default) gives up, "interactive" opens a window to solve
   * it.
   */
  captchaStrategy?: CaptchaStrategy;
}

const CheckedOptions = z.looseObject({
  urls: z.array(z.string()).optional(),
  nodeIds: z.array(z.string()).optional(),
  limit: z.int().nonnegative().optional(),
  maxUsd: z.number().nonnegative().optional(),
  captchaStrategy: z.enum(CAPTCHA_STRATEGIES).optional(),
});

interface Batch {
  selection: FetchSelection;
  waitMs: number;
  budget?: Budget;
  open(pages: QueuedPage[], onTrouble: (message: string) => void): Promise<Fetcher>;
  record(outcome: FetchOutcome, page: QueuedPage): PageReport;
}

function choosePages(
  board: Corkboard,
  selection: FetchSelection,
  options: BatchOptions,
): { pages: QueuedPage[]; alreadyStored: number } {
  const nodeIds = options.nodeIds?.map((id) => getNode(board, id, options).nodeId);
  const urls = options.urls && new Set(options.urls.map(requireAddress));
  if (urls) {
    board.db.write(() => {
      for (const url of urls) queueSource(board, { url });
    });
  }
  const named = queuedPages(board, urls ? "all" : selection).filter(({ url }) => urls?.has(url) ?? true);
  const pages = named.filter(
    ({ fodderId }) => !nodeIds || wantedFor(board, fodderId).nodeIds.some((id) => nodeIds.includes(id)),
  );
  return { pages: pages.slice(0, options.limit), alreadyStored: urls ? urls.size - named.length : 0 };
}

async function runBatch(board: Corkboard, batch: Batch, options: BatchOptions): Promise<FetchResult> {
  validate(CheckedOptions, options, "An option");
  const { pages, alreadyStored } = choosePages(board, batch.selection, options);
  const isShown = (page: QueuedPage): boolean => !page.private || options.includePrivate !== false;
  const reports = new Map<QueuedPage, PageReport>();
  let taken = 0;
  const report = (message: string | undefined): void => {
    options.onProgress?.({ step: "scrape", done: reports.size + taken, total: pages.length, message });
  };
  const progress = (page: QueuedPage, state: string): void =>
    report(isShown(page) ? `${page.url} ${state}` : undefined);
  const record = (page: QueuedPage, outcome: FetchOutcome): void => {
    reports.set(page, batch.record(outcome, page));
    progress(page, outcome.status);
  };
  const fetchAll = async (fetchable: QueuedPage[]): Promise<void> => {
    const { chain, capacity, close } = await batch.open(fetchable, report);
    await runSchedule(fetchable, {
      settings: board.settings,
      waitMs: batch.waitMs,
      signal: options.signal,
      capacity,
      isWanted(page): boolean {
        const isFree = isUntouched(board, page) && !isLeased(board, leaseFor(page.url));
        if (!isFree) taken++;
        return isFree;
      },
      putOff: (page, ms) => record(page, putOffOutcome(page.url, ms)),
      async work(page, turn): Promise<void> {
        if (!takeLease(board, leaseFor(page.url))) return void taken++;
        try {
          if (!isUntouched(board, page)) return void taken++;
          record(page, await fetchInTurn(chain, page, turn, (step) => progress(page, step)));
        } finally {
          releaseLease(board, leaseFor(page.url));
        }
      },
    }).finally(close);
  };

  const fetchable: QueuedPage[] = [];
  for (const page of pages) {
    if (isWebUrl(page.url)) fetchable.push(page);
    // Only a board written by another program can have a non-web URL in its queue.
    else record(page, { status: "failed", url: page.url, reason: notAnAddress(page.url), notes: [], steps: [] });
  }
  if (fetchable.length > 0) {
    await fetchAll(fetchable).catch((error: unknown) => {
      if (!options.signal?.aborted || codeOf(error) !== "cancelled") throw error;
    });
  }

  const count = (status: PageReport["status"]): number =>
    [...reports.values()].filter((report) => report.status === status).length;
  return {
    pages: pages.filter(isShown).flatMap((page) => reports.get(page) ?? []),
    fetched: count("ok"),
    blocked: count("blocked"),
    failed: count("failed"),
    skipped: alreadyStored + taken,
    remaining: countUnfetched(board),
    cancelled: options.signal?.aborted ?? false,
    spentUsd: batch.budget?.spent.usd ?? 0,
  };
}

/**
 * Fetches the pages in the fetch queue. Each is stored as it arrives, so it is safe to stop, to repeat, and to run
 * twice at once. Failed pages and cancellation are reported in the result. Throws for invalid options or URLs, an
 * unknown node, a hook that does not load, or configured workers that cannot be reached.
 */
export async function batchFetch(board: Corkboard, options: FetchOptions = {}): Promise<FetchResult> {
  const { settings } = board;
  const { signal, events, robots = settings.fetch.robots } = options;
  const budget = new Budget(board, options.maxUsd);
  const waitMs = settings.rate_limits.per_site_request_wait_s * 1000;
  const batch: Batch = {
    selection: options.retry ? "all" : "due",
    waitMs,
    budget,
    async open(pages, onTrouble): Promise<Fetcher> {
      const chainOptions = { settings, signal, robots, hooks: await loadHooks(board, events), board, budget };
      const redisUrl = settings.queue.redis_url;
      if (redisUrl === undefined) return { chain: await openChain(chainOptions) };
      const { throughWorkers } = await import("./queue/through-workers.ts");
      return throughWorkers(chainOptions, { redisUrl, pages, waitMs, onTrouble });
    },
    record: (outcome) => recordOutcome(board, outcome),
  };
  return runBatch(board, batch, options);
}

/**
 * Looks for the blocked and failed pages in the Wayback Machine, then in archive.today. It never submits a page. Misses
 * and cancellation are reported in the result. Throws for invalid options or URLs, an unknown node, or a hook that does
 * not load.
 */
export async function batchArchiveFetch(board: Corkboard, options: ArchiveFetchOptions = {}): Promise<FetchResult> {
  const { settings } = board;
  const { signal, events, captchaStrategy = "fail_fast" } = options;
  const plan = archivePlan(captchaStrategy);
  const batch: Batch = {
    selection: "blocked",
    waitMs: 0,
    open: async () => ({
      chain: await openChain({ settings, signal, robots: false, hooks: await loadHooks(board, events), plan }),
    }),
    record(outcome, { fodderId }): PageReport {
      if (outcome.status === "ok") return recordOutcome(board, outcome);
      // An archive miss says nothing new about the page, so its original failure reason is kept.
      logRun(board, { step: "scrape", action: "archive_failed", subject: fodderId, error: outcome.reason });
      return { ...pageReportOf(outcome), fodderId };
    },
  };
  return runBatch(board, batch, options);
}
