import { z } from "zod";
import { CorkboardError } from "../errors.ts";
import { validate } from "../text/validate.ts";
import type { Account } from "./account.ts";
import { isCutOff } from "./call.ts";
import { everyOne } from "./every-one.ts";
import { fuse } from "./fuse.ts";
import { restOf } from "./ledger/rests.ts";
import { limitInTheWay } from "./ledger/usage.ts";
import { Query, SearchOptions } from "./options.ts";
import type { SearchResult, Trace } from "./results.ts";
import { inTurn, nobodyCould, routeFor, skipForTerms } from "./route.ts";
import type { Scope } from "./scope.ts";
import { DEFAULT_COUNT, type Errand, errandFor, type Finding } from "./search-one.ts";

export type { SearchOptions } from "./options.ts";

const COMBINED_PROVIDERS = 3;

export interface BrokerOptions extends SearchOptions, Scope {
  /** The hits will be stored and fetched, which some providers' terms forbid. */
  crawl?: boolean;
}

interface Plan {
  /** Asked at once, when combining. */
  together: Errand[];
  /** Asked one by one, until one answers. */
  inOrder: Errand[];
  specialists: Errand[];
  skipped: Trace[];
  isNamed: boolean;
}

function hasHits(finding: Finding | undefined): boolean {
  return (finding?.found?.hits.length ?? 0) > 0;
}

function isReady({ account, cached, price }: Errand): boolean {
  return cached !== undefined || !(isCutOff(account) || restOf(account, "search") || limitInTheWay(account, price));
}

function planSearch(typed: string, given: BrokerOptions): Plan {
  const query = validate(Query, typed, "The query");
  const options = validate(z.object(SearchOptions.shape), given, "The search");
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
  const errands = accounts.filter(isAllowed).map((account) => errandFor(account, query, options));
  const fit = (errand: Errand): boolean => (isNamed || errand.account.provider.tier !== "model") && isReady(errand);
  const together = combine ? errands.filter(fit).slice(0, isNamed ? undefined : COMBINED_PROVIDERS) : [];
  return {
    together,
    inOrder: errands.filter((errand) => !together.includes(errand)),
    specialists: specialists.map((account) => errandFor(account, query, options)),
    skipped,
    isNamed,
  };
}

/** Whether this settles the question, if only with "nothing found". */
function isAnswer(finding: Finding, plan: Plan): boolean {
  return hasHits(finding) || (finding.found !== undefined && (plan.isNamed || !finding.account.provider.smallIndex));
}

async function askTogether(errands: Errand[], scope: Scope, traces: Trace[]): Promise<Finding[]> {
  const deadlineS = scope.settings.search.combine_deadline_s;
  const findings = await everyOne(errands.map(async (errand) => errand.cached ?? errand.run(scope, { deadlineS })));
  traces.push(...findings.map(({ trace }) => trace));
  return findings;
}

/** Falls through every failure. "No hits" gets one second opinion, from a provider that costs nothing. */
async function askInOrder(plan: Plan, scope: Scope, traces: Trace[]): Promise<Finding[]> {
  const cached = plan.inOrder.flatMap((errand) => errand.cached ?? []);
  const findings = cached.some(hasHits) ? cached.filter(hasHits).slice(0, 1) : cached;
  traces.push(...findings.map(({ trace }) => trace));
  const answers = (): number => findings.filter((finding) => isAnswer(finding, plan)).length;
  const isSettled = (): boolean => findings.some(hasHits) || answers() > 1;
  if (isSettled()) return findings;
  const errands = new Map(plan.inOrder.filter((errand) => !errand.cached).map((errand) => [errand.account, errand]));
  for (const { account, isLast, isResting } of inTurn([...errands.keys()], "search", traces)) {
    const errand = errands.get(account) as Errand;
    const isFree = errand.price.usd === 0 && (account.config.tier ?? account.provider.tier) === "free";
    if (answers() > 0 && (isResting || !isFree)) continue;
    const finding = await errand.run(scope, { isLast: isLast && answers() === 0 });
    findings.push(finding);
    traces.push(finding.trace);
    if (isSettled()) break;
  }
  return findings;
}

async function askGeneral(plan: Plan, scope: Scope, traces: Trace[]): Promise<Finding[]> {
  const findings = await askTogether(plan.together, scope, traces);
  return findings.some((finding) => isAnswer(finding, plan)) ? findings : askInOrder(plan, scope, traces);
}

/** One query, with whatever could be found, and the `failure` if no general provider could search. */
export async function trySearch(
  query: string,
  options: BrokerOptions,
): Promise<{ result: SearchResult; failure?: CorkboardError }> {
  const plan = planSearch(query, options);
  const traces = [...plan.skipped];
  const [general = [], special = []] = await everyOne([
    askGeneral(plan, options, traces),
    askTogether(plan.specialists, options, traces),
  ]);
  const replies = [...general, ...special].flatMap(({ account, found }) => {
    return found ? [{ provider: account.name, ...found }] : [];
  });
  const hits = fuse(replies).slice(0, options.count ?? DEFAULT_COUNT);
  const panels = replies.flatMap(({ provider, panels = [] }) => panels.map((panel) => ({ ...panel, provider })));
  const result = { query, hits, traces, ...(panels.length > 0 && { panels }) };
  if (general.some((finding) => isAnswer(finding, plan))) return { result };
  return { result, failure: nobodyCould("search the web", traces) };
}

/** One query. No hits means that none were found: when nobody could search it throws search_failed or budget_exceeded. */
export async function searchOnce(query: string, options: BrokerOptions): Promise<SearchResult> {
  const { result, failure } = await trySearch(query, options);
  if (failure) throw failure;
  return result;
}

/** Who would answer a query and at what price, if nobody fails. Sends nothing. */
export async function quoteSearch(
  query: string,
  options: BrokerOptions,
): Promise<{ provider?: string; usd?: number; cached: boolean }> {
  const { together, inOrder } = planSearch(query, options);
  const first =
    inOrder.find(({ cached }) => hasHits(cached)) ??
    inOrder.find(({ cached }) => cached) ??
    inOrder.find(isReady) ??
    inOrder.find(({ account, price }) => !restOf(account, "search")?.firm && !limitInTheWay(account, price));
  const asked = together.length > 0 ? together : first ? [first] : [];
  if (asked.length === 0) return { cached: false };
  const unpaid = asked.filter(({ cached }) => !cached);
  return {
    provider: asked.map(({ account }) => account.name).join(", "),
    usd: unpaid.reduce((sum, { price, mostCalls }) => sum + price.usd * mostCalls, 0),
    cached: unpaid.length === 0,
  };
}
