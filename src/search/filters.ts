import { mergeFields } from "./json.ts";
import { Filters, type SearchOptions } from "./options.ts";
import type { SearchOffer } from "./provider.ts";

const DAYS = { day: 1, week: 7, month: 31, year: 366 };

export function today(daysAgo = 0): string {
  return new Date(Date.now() - daysAgo * 86_400_000).toISOString().slice(0, 10);
}

/** The filters that are really set. */
export function filtersIn(options: SearchOptions): Filters {
  const entries = Filters.keyof().options.map((name) => [name, options[name]] as const);
  return Object.fromEntries(entries.filter(([, value]) => (Array.isArray(value) ? value.length > 0 : value)));
}

/** The filters as one provider can take them, and the names of those it cannot. */
export function fitFilters(asked: Filters, offer: SearchOffer): { filters: Filters; notHonoured: string[] } {
  let filters = asked;
  if (asked.recency && offer.filters.includes("since")) {
    const start = today(DAYS[asked.recency]);
    const since = asked.since && asked.since > start ? asked.since : start;
    // No provider takes a period and dates together.
    const asDates = asked.since || asked.until || !offer.filters.includes("recency");
    if (asDates) filters = mergeFields({ ...asked, recency: undefined, since });
  }
  const names = Object.keys(filters) as (keyof Filters)[];
  const refused = offer.refuses?.(filters) ?? {};
  const honoured = names.filter((name) => offer.filters.includes(name) && !refused[name]);
  return {
    filters: Object.fromEntries(honoured.map((name) => [name, filters[name]])),
    // Domain filters always apply, since `isOnWantedSite` checks every hit.
    notHonoured: names.filter((name) => !honoured.includes(name) && name !== "domains" && name !== "excludeDomains"),
  };
}

export function isOnWantedSite(url: string, { domains, excludeDomains }: Filters): boolean {
  const host = URL.canParse(url) ? new URL(url).hostname : "";
  const covers = (domain: string): boolean => host === domain || host.endsWith(`.${domain}`);
  return (domains?.some(covers) ?? true) && !excludeDomains?.some(covers);
}

/** The query with `site:` operators, for an engine that has no field for domains. */
export function withSites({ query, domains = [], excludeDomains = [] }: Filters & { query: string }): string {
  const wanted = domains.map((domain) => `site:${domain}`).join(" OR ");
  const unwanted = excludeDomains.map((domain) => `-site:${domain}`);
  return [query, domains.length > 1 ? `(${wanted})` : wanted, ...unwanted].filter(Boolean).join(" ");
}

/** Both ends of a range of dates, if either is set. */
export function dateRange({ since, until }: Filters, separator: string): string | undefined {
  return since || until ? `${since ?? "1900-01-01"}${separator}${until ?? today()}` : undefined;
}
