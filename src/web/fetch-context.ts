import type { Corkboard } from "../board/corkboard.ts";
import { loadSettings } from "../config/settings.ts";
import { cancelled } from "../net/abort.ts";
import type { LongCallOptions } from "../progress.ts";
import { type EventBus, loadHooks } from "../scrape/hooks.ts";
import type { FetchPlan } from "../scrape/steps/index.ts";
import { budgetFor } from "../search/context.ts";
import { type FreeQueryOptions, searchQueries } from "../search/free-queries.ts";
import type { SearchResult } from "../search/results.ts";
import { type ReadUrl, type ReadUrlsOptions, readUrls } from "./read-urls.ts";

// With no board there is no spending log, so uncapped calls get a budget too large to exhaust that records their cost.
const NO_CAP_USD = 1e6;

/** The board, privacy setting and spending cap for a call that reads given URLs. */
export interface FetchContextOptions extends LongCallOptions {
  board?: Corkboard;
  includePrivate: boolean;
  events?: EventBus;
  maxUsd?: number;
}

type FetchContext = ReadUrlsOptions & { spentUsd(): number };

export async function createFetchContext(options: FetchContextOptions): Promise<FetchContext> {
  const { board, maxUsd, signal, onProgress, includePrivate } = options;
  const cap = Math.min(maxUsd ?? NO_CAP_USD, NO_CAP_USD);
  const { budget, callBudget } = budgetFor(board, board ? maxUsd : cap);
  const spentUsd = (): number => budget?.spent.usd ?? Number((cap - (callBudget?.usd ?? cap)).toFixed(8));
  const settings = board?.settings ?? loadSettings();
  const hooks = await loadHooks(board, options.events);
  return { board, signal, onProgress, includePrivate, settings, hooks, budget, callBudget, spentUsd };
}

export async function readOne(url: string, fetchContext: FetchContext, plan?: FetchPlan): Promise<ReadUrl> {
  const [read] = await readUrls([url], { ...fetchContext, plan });
  if (!read) throw cancelled();
  return read;
}

/** One web search, paid from the fetch context's budget. If it could not be made, the result's `error` says why. */
export async function searchIn(
  query: string,
  fetchContext: FetchContext,
  mode?: FreeQueryOptions["mode"],
): Promise<SearchResult> {
  const { settings, board, budget, callBudget, signal, onProgress, includePrivate } = fetchContext;
  const searchContext = { settings, board, budget, callBudget, signal, onProgress, includePrivate };
  const [outcome] = await searchQueries([query], { mode, prefetch: 0 }, searchContext);
  if (!outcome) throw cancelled();
  return outcome.result;
}
