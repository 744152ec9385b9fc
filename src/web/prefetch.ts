import { findFodder } from "../board/fodder-list.ts";
import type { Settings } from "../config/settings.ts";
import { messageOf } from "../errors.ts";
import { openChain } from "../scrape/chain.ts";
import { type EventBus, type FetchHook, loadHooks } from "../scrape/hooks.ts";
import { type Step, textReply } from "../scrape/step.ts";
import { type FetchPlan, fullPlan } from "../scrape/steps/index.ts";
import { requireShareable } from "../scrape/steps/outside.ts";
import { readHosted } from "../search/contents.ts";
import type { SearchContext } from "../search/context.ts";
import { type Hit, type SearchResult, type Trace, usdOf } from "../search/results.ts";
import { termsOn } from "../search/terms.ts";
import { openPageCache } from "./page-cache.ts";
import { readUrls } from "./read-urls.ts";

function providedStep({ url, title, text = "", textProvider }: Hit): Step {
  const note = `This is ${textProvider}'s copy of the text, from a search. Pass \`fresh\` to fetch the page itself.`;
  return {
    name: `provider:${textProvider}`,
    async *get() {
      yield { ...textReply(url, text, "text/markdown"), facts: { title }, note };
    },
  };
}

/** Text that came with the hits goes through the same gate and hooks as a fetched page, and into the page cache. */
async function keepProvidedText(hits: Hit[], hooks: FetchHook[], { settings, signal }: SearchContext): Promise<void> {
  const sites = (url: string): Step[] => hits.filter((hit) => hit.url === url).map(providedStep);
  const plan: FetchPlan = { sites, live: [], copies: () => [] };
  const chain = await openChain({ settings, signal, robots: false, hooks, plan });
  const cache = openPageCache(settings);
  for (const { url } of hits) {
    const outcome = cache.get(url) ? undefined : await chain({ url });
    if (outcome?.status === "ok") cache.set(url, outcome);
  }
}

/** Prefetching is speculative, so by default it uses no paid reader and no archive. */
function directPlan(settings: Settings): FetchPlan {
  const { sites, live } = fullPlan(settings);
  return { sites, live: live.filter(({ direct }) => direct), copies: () => [] };
}

function readerPlan(reader: string, context: SearchContext, traces: Trace[]): FetchPlan {
  const step: Step = {
    name: `reader:${reader}`,
    async *get(pageFetch) {
      await requireShareable({
        ...pageFetch,
        private: Boolean(context.board && findFodder(context.board, pageFetch.url)?.private),
      });
      const { url, markdown, title } = await readHosted(reader, pageFetch.url, context, traces);
      yield { ...textReply(url, markdown, "text/markdown"), facts: { title } };
    },
  };
  return { sites: () => [], live: [step], copies: () => [] };
}

/** Why none of the pages could be read, if none could. */
async function whyNoneRead(
  urls: string[],
  plan: FetchPlan,
  hooks: FetchHook[],
  { settings, signal }: SearchContext,
): Promise<string | undefined> {
  try {
    const read = await readUrls(urls, { settings, signal, hooks, includePrivate: false, robots: true, plan });
    if (signal?.aborted || read.some(({ page }) => page)) return undefined;
    const reasons = read.map(({ report }) => report.steps.findLast(({ reason }) => reason)?.reason ?? report.reason);
    return [...new Set(reasons)].slice(0, 3).join(" ");
  } catch (error) {
    return signal?.aborted ? undefined : messageOf(error);
  }
}

/** Background prefetches that read nothing, by cache folder. The next search there reports them. */
const unreported = new Map<string, string>();

interface PrefetchOptions {
  count?: number;
  events?: EventBus;
  /** Tells the caller of a failure after the search has returned. */
  warn?: (text: string) => void;
}

/**
 * Caches the text that providers sent, and fetches each query's top hits: in the background or, since a hosted reader is
 * paid under the call's cap, before it returns. It adds its notes and its reader's trace to the first result.
 */
export async function prefetch(
  results: SearchResult[],
  searchContext: SearchContext,
  { count = searchContext.settings.search.prefetch, events, warn }: PrefetchOptions,
): Promise<void> {
  const { settings, board } = searchContext;
  const [first] = results;
  if (!first) return;
  const addNote = (note: string): void => {
    first.notes = [...(first.notes ?? []), note];
  };
  const readNothing = (why: string): void => addNote(`The prefetch read nothing. ${why}`);
  const earlier = unreported.get(settings.cacheDir);
  if (unreported.delete(settings.cacheDir)) addNote(`An earlier search's prefetch read nothing. ${earlier}`);

  const mayStore = (hit: Hit): boolean =>
    !hit.partialText && !termsOn({ ...hit, providers: [hit.textProvider ?? ""] }, settings).some(Boolean);
  const mayFetch = (hit: Hit): boolean => termsOn(hit, settings).some((terms) => terms !== "show_only");
  const provided = results.flatMap(({ hits }) => hits.filter((hit) => hit.text && mayStore(hit)));
  const top = results.flatMap(({ hits }) => hits.slice(0, count));
  const urls = top.filter(mayFetch).map(({ url }) => url);
  if (top.length > 0 && urls.length === 0) readNothing("These hits may only be shown.");
  if (provided.length === 0 && urls.length === 0) return;
  const hooks = await loadHooks(board, events).catch((error: unknown) => readNothing(messageOf(error)));
  if (!hooks) return;
  if (provided.length > 0) await keepProvidedText(provided, hooks, searchContext).catch(() => {});
  if (urls.length === 0) return;

  const reader = settings.search.prefetch_reader;
  if (!reader) {
    void whyNoneRead(urls, directPlan(settings), hooks, searchContext).then((why) => {
      if (why !== undefined && warn) warn(`The prefetch read nothing. ${why}`);
      else if (why !== undefined) unreported.set(settings.cacheDir, why);
    });
    return;
  }
  const traces: Trace[] = [];
  const why = await whyNoneRead(urls, readerPlan(reader, searchContext, traces), hooks, searchContext);
  if (why !== undefined) readNothing(why);
  const best = traces.find(({ status }) => status === "ok") ?? traces[0];
  const calls = traces.reduce((sum, trace) => sum + (trace.calls ?? 0), 0);
  if (best) first.traces.push({ ...best, reason: "prefetch", calls, usd: usdOf(traces) });
}
