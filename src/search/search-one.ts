import type { Account } from "./account.ts";
import { cacheEntryFor } from "./cache.ts";
import { attempt, nativeFor, type Task } from "./call.ts";
import type { SearchContext } from "./context.ts";
import { rethrowBilled } from "./failure.ts";
import { filtersIn, fitFilters, isOnWantedSite } from "./filters.ts";
import { tidyLinks } from "./links.ts";
import { dropsCallerFields } from "./native/check.ts";
import type { SearchOptions } from "./options.ts";
import { priceOf } from "./price.ts";
import { type Call, type Cost, Found, type SearchOffer, type SearchRequest } from "./provider.ts";
import { type Trace, usdOf } from "./results.ts";

export const DEFAULT_COUNT = 10;
const MOST_PAGES = 5;
const LOCALE_FILTERS = ["language", "country"] as const;

export interface SearchOutcome {
  account: Account;
  /** Absent where it could not search. */
  found?: Found;
  trace: Trace;
}

/** One query, adapted to one provider and ready to run. */
export interface PreparedSearch {
  account: Account;
  cached?: SearchOutcome;
  /** The price of one call. */
  price: Required<Cost>;
  mostCalls: number;
  run(context: SearchContext, timing: Pick<Task<unknown, unknown>, "deadlineS" | "isLast">): Promise<SearchOutcome>;
}

export function prepareSearch(account: Account, query: string, options: SearchOptions): PreparedSearch {
  const offer = account.provider.search as SearchOffer;
  const { count = DEFAULT_COUNT } = options;
  const asked = filtersIn(options);
  const { filters, notHonoured } = fitFilters(asked, offer);
  const mostCalls = offer.paged ? Math.min(MOST_PAGES, Math.ceil(count / offer.maxCount)) : 1;
  if (count > offer.maxCount * mostCalls) notHonoured.push("count");
  if (dropsCallerFields(account.provider, "search", options.native)) notHonoured.push("native");
  const request: SearchRequest = { ...filters, query, count: Math.min(count, offer.maxCount), page: 1 };
  const native = nativeFor(account, "search", options.native);
  const cacheEntry = cacheEntryFor(account, Found, { request, mostCalls, native }, options.fresh);

  const outcomeOf = (found: Found, trace: Omit<Trace, "provider" | "status">): SearchOutcome => {
    const hits = found.hits.filter(({ url }) => isOnWantedSite(url, asked)).slice(0, count);
    const status = hits.length > 0 ? "ok" : "empty";
    const all = [...notHonoured, ...(found.notHonoured ?? [])];
    const note = all.length > 0 && { notHonoured: all };
    return { account, found: { ...found, hits }, trace: { provider: account.name, status, ...trace, ...note } };
  };
  const tidied = async (page: SearchRequest, call: Call): Promise<Found & Cost> => {
    const reply = await offer.run(page, call);
    return account.provider.local ? reply : { ...reply, hits: await tidyLinks(reply.hits).catch(rethrowBilled(reply)) };
  };
  const run: PreparedSearch["run"] = async (context, timing) => {
    const found: Found = { hits: [] };
    const traces: Trace[] = [];
    let reason: string | undefined;
    let isWhole = true;
    let sent = request;
    const ask = async (page: number): ReturnType<typeof attempt<SearchRequest, Found>> => {
      const task = { account, offer: { ...offer, run: tidied }, request: { ...sent, page }, native, ...timing };
      const outcome = await attempt(context, { ...task, capability: "search" });
      traces.push(outcome.trace);
      const locale = LOCALE_FILTERS.filter((name) => sent[name]);
      if (outcome.failure?.kind !== "bad_request" || !outcome.failure.status || locale.length === 0) return outcome;
      // Vendors change their lists of languages and countries, and some publish none.
      sent = { ...sent, language: undefined, country: undefined };
      found.notHonoured = locale;
      return ask(page);
    };
    const totals = (): Pick<Trace, "ms" | "calls" | "usd"> => {
      const sum = (field: "ms" | "calls"): number => traces.reduce((total, trace) => total + (trace[field] ?? 0), 0);
      return { ms: sum("ms"), calls: sum("calls"), usd: usdOf(traces) };
    };
    for (let page = 1; page <= mostCalls; page++) {
      const { reply, trace } = await ask(page);
      if (reply) reason ??= trace.reason;
      else if (trace.status !== "empty") {
        if (page === 1) return { account, trace: traces.length > 1 ? { ...trace, ...totals() } : trace };
        isWhole = false;
        reason = `Page ${page} is missing (${trace.status}): ${trace.reason}`;
      }
      found.hits.push(...(reply?.hits ?? []));
      found.panels ??= reply?.panels;
      if (reply?.notHonoured) found.notHonoured = [...new Set([...(found.notHonoured ?? []), ...reply.notHonoured])];
      // Engines often give a hit or two less than a full page, and still have more.
      if (!reply || reply.hits.length < offer.maxCount * 0.7 || found.hits.length >= count || timing.deadlineS) break;
    }
    if (isWhole && (mostCalls === 1 || !timing.deadlineS)) cacheEntry.write(found);
    return outcomeOf(found, { ...totals(), ...(reason && { reason }) });
  };
  const kept = cacheEntry.read();
  const cached = kept && outcomeOf(kept, { ms: 0, cached: true });
  return { account, cached, price: priceOf(account, "search", offer, request, native), mostCalls, run };
}
