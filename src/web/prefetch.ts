import type { Settings } from "../config/settings.ts";
import { openChain } from "../scrape/chain.ts";
import { type EventBus, type FetchHook, loadHooks } from "../scrape/hooks.ts";
import { type Step, textReply } from "../scrape/step.ts";
import { type FetchPlan, fullPlan } from "../scrape/steps/index.ts";
import type { SearchContext } from "../search/context.ts";
import { termsOn } from "../search/free-queries.ts";
import type { Hit, SearchResult } from "../search/results.ts";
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

/** Prefetching is speculative, so it uses no paid reader and no archive. */
function directPlan(settings: Settings): FetchPlan {
  const { sites, live } = fullPlan(settings);
  return { sites, live: live.filter(({ direct }) => direct), copies: () => [] };
}

/**
 * Caches the text that providers sent, and starts fetching each query's top hits in the background. Errors are ignored
 * here: a later read of the page reports them.
 */
export async function prefetch(
  results: SearchResult[],
  searchContext: SearchContext,
  { count = searchContext.settings.search.prefetch, events }: { count?: number; events?: EventBus },
): Promise<void> {
  const { settings, signal, board } = searchContext;
  const mayStore = (hit: Hit): boolean =>
    !termsOn({ ...hit, providers: [hit.textProvider ?? ""] }, settings).some(Boolean);
  const mayFetch = (hit: Hit): boolean => termsOn(hit, settings).some((terms) => terms !== "show_only");
  const provided = results.flatMap(({ hits }) => hits.filter((hit) => hit.text && mayStore(hit)));
  const urls = results.flatMap(({ hits }) => hits.slice(0, count).filter(mayFetch)).map(({ url }) => url);
  if (provided.length === 0 && urls.length === 0) return;
  const hooks = await loadHooks(board, events).catch(() => undefined);
  if (!hooks) return;
  if (provided.length > 0) await keepProvidedText(provided, hooks, searchContext).catch(() => {});
  const options = { settings, signal, hooks, includePrivate: false, robots: true, plan: directPlan(settings) };
  readUrls(urls, options).catch(() => {});
}
