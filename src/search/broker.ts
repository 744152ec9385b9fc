import { z } from "zod";
import { CorkboardError } from "../errors.ts";
import { validate } from "../text/validate.ts";
import type { Account } from "./account.ts";
import { allFinished } from "./all-finished.ts";
import { isBlockedOffline } from "./call.ts";
import type { SearchContext } from "./context.ts";
import { fuse } from "./fuse.ts";
import { cooldownOf } from "./ledger/cooldowns.ts";
import { exceededLimit } from "./ledger/usage.ts";
import { checkNative } from "./native/check.ts";
import { Query, SearchOptions } from "./options.ts";
import type { SearchResult, Trace } from "./results.ts";
import { allProvidersFailed, inTurn, routeFor, skipForTerms } from "./route.ts";
import { DEFAULT_COUNT, type PreparedSearch, prepareSearch, type SearchOutcome } from "./search-one.ts";
import { logSearch } from "./team-log.ts";

export type { SearchOptions } from "./options.ts";

const COMBINED_PROVIDERS = 3;

export interface BrokerOptions extends SearchOptions, SearchContext {
  /** The hits will be stored and fetched, which some providers' terms forbid. */
  crawl?: boolean;
}

interface SearchPlan {
  /** Asked at once, when combining. */
  together: PreparedSearch[];
  /** Asked one by one, until one answers. */
  inOrder: PreparedSearch[];
  specialists: PreparedSearch[];
  skipped: Trace[];
  isNamed: boolean;
}

function hasHits(outcome: SearchOutcome | undefined): boolean {
  return (outcome?.found?.hits.length ?? 0) > 0;
}

function isReady({ account, cached, price }: PreparedSearch): boolean {
  return (
    cached !== undefined ||
    !(isBlockedOffline(account) || cooldownOf(account, "search") || exceededLimit(account, price))
  );
}

function planSearch(typed: string, given: BrokerOptions): SearchPlan {
  const query = validate(Query, typed, "The query");
  const options = validate(z.object(SearchOptions.shape), given, "The search");
  checkNative("search", options.native);
  if (options.since && options.until && options.since > options.until) {
    throw new CorkboardError("invalid_input", `since (${options.since}) is later than until (${options.until}).`);
  }
  const { accounts, specialists, skipped, isNamed } = routeFor(given.settings, "search", options);
  const combine = (options.combine ?? given.settings.search.combine) && accounts.length > 1;
  const isAllowed = ({ name, terms }: Account): boolean => {
    if (terms && given.crawl) skipped.push(skipForTerms(name, "storing its results"));
    else if (terms === "show_only" && (combine || specialists.length > 0)) {
      skipped.push(skipForTerms(name, "mixing its results with others"));
    } else return true;
    return false;
  };
  const preparedSearches = accounts.filter(isAllowed).map((account) => prepareSearch(account, query, options));
  const fit = (prepared: PreparedSearch): boolean =>
    (isNamed || prepared.account.provider.tier !== "model") && isReady(prepared);
  const together = combine ? preparedSearches.filter(fit).slice(0, isNamed ? undefined : COMBINED_PROVIDERS) : [];
  return {
    together,
    inOrder: preparedSearches.filter((prepared) => !together.includes(prepared)),
    specialists: specialists.map((account) => prepareSearch(account, query, options)),
    skipped,
    isNamed,
  };
}

/** Whether the outcome is conclusive. "Nothing found" counts, except from a small index that the user did not name. */
function isAnswer(outcome: SearchOutcome, plan: SearchPlan): boolean {
  return hasHits(outcome) || (outcome.found !== undefined && (plan.isNamed || !outcome.account.provider.smallIndex));
}

async function askTogether(
  preparedSearches: PreparedSearch[],
  context: SearchContext,
  traces: Trace[],
): Promise<SearchOutcome[]> {
  const deadlineS = context.settings.search.combine_deadline_s;
  const outcomes = await allFinished(
    preparedSearches.map(async (prepared) => prepared.cached ?? prepared.run(context, { deadlineS })),
  );
  traces.push(...outcomes.map(({ trace }) => trace));
  return outcomes;
}

/** Tries the next provider after any failure. An empty result is checked once more, with a free provider. */
async function askInOrder(plan: SearchPlan, context: SearchContext, traces: Trace[]): Promise<SearchOutcome[]> {
  const cached = plan.inOrder.flatMap((prepared) => prepared.cached ?? []);
  const outcomes = cached.some(hasHits) ? cached.filter(hasHits).slice(0, 1) : cached;
  traces.push(...outcomes.map(({ trace }) => trace));
  const answers = (): number => outcomes.filter((outcome) => isAnswer(outcome, plan)).length;
  const isSettled = (): boolean => outcomes.some(hasHits) || answers() > 1;
  if (isSettled()) return outcomes;
  const preparedSearches = new Map(
    plan.inOrder.filter((prepared) => !prepared.cached).map((prepared) => [prepared.account, prepared]),
  );
  for (const { account, isLast, isCoolingDown } of inTurn([...preparedSearches.keys()], "search", traces)) {
    const prepared = preparedSearches.get(account) as PreparedSearch;
    const isFree = prepared.price.usd === 0 && (account.config.tier ?? account.provider.tier) === "free";
    if (answers() > 0 && (isCoolingDown || !isFree)) continue;
    const outcome = await prepared.run(context, { isLast: isLast && answers() === 0 });
    outcomes.push(outcome);
    traces.push(outcome.trace);
    if (isSettled()) break;
  }
  return outcomes;
}

async function askGeneral(plan: SearchPlan, context: SearchContext, traces: Trace[]): Promise<SearchOutcome[]> {
  const outcomes = await askTogether(plan.together, context, traces);
  return outcomes.some((outcome) => isAnswer(outcome, plan)) ? outcomes : askInOrder(plan, context, traces);
}

/** One query, with whatever could be found, and the `failure` if no general provider could search. */
export async function trySearch(
  query: string,
  options: BrokerOptions,
): Promise<{ result: SearchResult; failure?: CorkboardError }> {
  const plan = planSearch(query, options);
  const traces = [...plan.skipped];
  const [general = [], special = []] = await allFinished([
    askGeneral(plan, options, traces),
    askTogether(plan.specialists, options, traces),
  ]);
  const replies = [...general, ...special].flatMap(({ account, found }) => {
    return found ? [{ provider: account.name, ...found }] : [];
  });
  const hits = fuse(replies).slice(0, options.count ?? DEFAULT_COUNT);
  const panels = replies.flatMap(({ provider, panels = [] }) => panels.map((panel) => ({ ...panel, provider })));
  const note = await logSearch({ query, hits, traces }, options, options.native);
  const result = { query, hits, traces, ...(panels.length > 0 && { panels }), ...(note && { notes: [note] }) };
  if (general.some((outcome) => isAnswer(outcome, plan))) return { result };
  return { result, failure: allProvidersFailed("search the web", traces) };
}

/**
 * Runs one query. No hits means none were found: if no provider could search, throws search_failed or budget_exceeded.
 */
export async function searchOnce(query: string, options: BrokerOptions): Promise<SearchResult> {
  const { result, failure } = await trySearch(query, options);
  if (failure) throw failure;
  return result;
}

/** Which providers would answer a query, and at what price, if none fails. Sends nothing. */
export async function quoteSearch(
  query: string,
  options: BrokerOptions,
): Promise<{ provider?: string; usd?: number; cached: boolean }> {
  const { together, inOrder } = planSearch(query, options);
  const first =
    inOrder.find(({ cached }) => hasHits(cached)) ??
    inOrder.find(({ cached }) => cached) ??
    inOrder.find(isReady) ??
    inOrder.find(({ account, price }) => !cooldownOf(account, "search")?.firm && !exceededLimit(account, price));
  const asked = together.length > 0 ? together : first ? [first] : [];
  if (asked.length === 0) return { cached: false };
  const unpaid = asked.filter(({ cached }) => !cached);
  return {
    provider: asked.map(({ account }) => account.name).join(", "),
    usd: unpaid.reduce((sum, { price, mostCalls }) => sum + price.usd * mostCalls, 0),
    cached: unpaid.length === 0,
  };
}
