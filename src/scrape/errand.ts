import type { Corkboard } from "../board/corkboard.ts";
import { loadSettings } from "../config/settings.ts";
import { cancelled } from "../net/abort.ts";
import type { LongCallOptions } from "../progress.ts";
import { type FreeQueryOptions, searchFreely } from "../search/free-queries.ts";
import type { SearchResult } from "../search/results.ts";
import { capFor } from "../search/scope.ts";
import { type EventBus, loadHooks } from "./hooks.ts";
import { type ReadUrl, type ReadUrlsOptions, readUrls } from "./read-urls.ts";
import type { Plan } from "./steps/index.ts";

// Outside a board a purse is the only tally, so a call with no cap gets one that it cannot empty.
const NO_CAP_USD = 1e6;

/** For whom some named pages are read, and within what cap. */
export interface Errand extends LongCallOptions {
  board?: Corkboard;
  includePrivate: boolean;
  events?: EventBus;
  maxUsd?: number;
}

type OpenErrand = ReadUrlsOptions & { spentUsd(): number };

export async function openErrand(errand: Errand): Promise<OpenErrand> {
  const { board, maxUsd, signal, onProgress, includePrivate } = errand;
  const cap = Math.min(maxUsd ?? NO_CAP_USD, NO_CAP_USD);
  const { budget, purse } = capFor(board, board ? maxUsd : cap);
  const spentUsd = (): number => budget?.spent.usd ?? Number((cap - (purse?.usd ?? cap)).toFixed(8));
  const settings = board?.settings ?? loadSettings();
  const hooks = await loadHooks(board, errand.events);
  return { board, signal, onProgress, includePrivate, settings, hooks, budget, purse, spentUsd };
}

export async function readOne(url: string, errand: OpenErrand, plan?: Plan): Promise<ReadUrl> {
  const [read] = await readUrls([url], { ...errand, plan });
  if (!read) throw cancelled();
  return read;
}

/** One web search on the errand's account. When none could be made, the result's `error` says why. */
export async function lookUp(
  query: string,
  errand: OpenErrand,
  mode?: FreeQueryOptions["mode"],
): Promise<SearchResult> {
  const { settings, board, budget, purse, signal, onProgress, includePrivate } = errand;
  const scope = { settings, board, budget, purse, signal, onProgress, includePrivate };
  const [outcome] = await searchFreely([query], { mode, prefetch: 0 }, scope);
  if (!outcome) throw cancelled();
  return outcome.result;
}
