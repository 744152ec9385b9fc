import type { Budget } from "../board/budget.ts";
import type { Corkboard } from "../board/corkboard.ts";
import type { Settings } from "../config/settings.ts";
import { CorkboardError } from "../errors.ts";
import { cancelled } from "../net/abort.ts";
import { oneLine } from "../text/printable.ts";
import { Attempts, type FailedAttempt, type SuccessfulAttempt } from "./attempts.ts";
import { savedCookies } from "./cookie-file.ts";
import { openCookieSession } from "./cookies.ts";
import { type FetchHook, PageHooks } from "./hooks.ts";
import { withLaterPages } from "./later-pages.ts";
import type { FetchOutcome } from "./outcome.ts";
import { mayHelp, type Problem } from "./problem.ts";
import { robotsChecker } from "./robots.ts";
import { rememberedStep, rememberStep } from "./site-memory.ts";
import type { PageFetch, Step } from "./step.ts";
import { type FetchPlan, fullPlan } from "./steps/index.ts";

export interface ChainOptions {
  settings: Settings;
  signal?: AbortSignal;
  robots: boolean;
  hooks: FetchHook[];
  /** Default true. If false, the cookies that this user imported are not sent. */
  savedCookies?: boolean;
  /** Default: every step that the settings leave on. */
  plan?: FetchPlan;
  /** Only for paying hosted readers. The chain stores nothing on a board. */
  board?: Corkboard;
  budget?: Budget;
  /** What is left of the call's budget, when there is no board. */
  callBudget?: { usd: number };
}

export interface PageRequest {
  url: string;
  private?: boolean;
  /** Called as each step starts. `crawlDelayMs` is what the site's robots.txt asks for. */
  onStep?: (event: { step: string; asksSite: boolean; crawlDelayMs: number }) => void;
  /** Paces the requests for an article's later pages. Without it, only the page itself is fetched. */
  pacer?: { waitForTurn(): Promise<boolean>; hold?(ms: number): void };
}

/**
 * Fetches one page, trying steps until one works. A failure is returned as an outcome: it throws only when cancelled.
 */
export type Chain = (request: PageRequest) => Promise<FetchOutcome>;

const ROBOTS: Problem = {
  kind: "refused",
  reason: "The site's robots.txt asks crawlers to leave this page alone.",
};
const RESTING = "The site has hit its rate limit for us.";
const SHORT_TIMEOUT_MS = 10_000;

/** The https address to try before a plain http one. */
function httpsVersionOf(url: string): string | undefined {
  return url.startsWith("http:") && new URL(url).port === "" ? `https${url.slice(4)}` : undefined;
}

/**
 * Picks the problem to report. A later direct step's replaces an earlier one only if it is a refusal or comes from a
 * non-empty reply.
 */
function problemToReport(
  known: Problem | undefined,
  step: Step,
  { problem, answered }: FailedAttempt,
): Problem | undefined {
  if (!step.direct || !problem) return known;
  return !known || problem.kind === "refused" || (answered && problem.kind !== "empty") ? problem : known;
}

async function fetchLive(
  steps: Step[],
  pageFetch: PageFetch,
  attempts: Attempts,
): Promise<SuccessfulAttempt | Problem | undefined> {
  const remembered = steps.find(({ name }) => name === rememberedStep(pageFetch.url));
  let problem: Problem | undefined;
  let thin: SuccessfulAttempt | undefined;
  for (const step of remembered ? [remembered, ...steps.filter((other) => other !== remembered)] : steps) {
    if (thin ? step.remedy !== "browser" : step.remedy && !mayHelp(step.remedy, problem)) continue;
    if (!step.remedy && problem && !mayHelp("impit", problem) && problem.kind !== "empty") continue;
    // A site that has just let one request hang gets less time for the next.
    const timeoutMs =
      problem?.kind === "dropped" && step.direct
        ? Math.min(pageFetch.timeoutMs, SHORT_TIMEOUT_MS)
        : pageFetch.timeoutMs;
    const result = await attempts.tryStep(step, { ...pageFetch, timeoutMs });
    if (!("page" in result)) {
      if (step.remedy === "browser" && result.problem?.kind === "dropped") attempts.hint(result.problem.reason);
      // The remembered step may fail for reasons of its own, which say nothing of the page.
      if (step !== remembered || !step.remedy || result.answered) problem = problemToReport(problem, step, result);
    } else if (result.thin && step.remedy !== "browser") {
      thin = result;
    } else if (!thin || result.page.text.length > thin.page.text.length) {
      const succeededWhereOthersFailed = step.direct
        ? problem !== undefined || thin
        : problem?.kind === "challenge" || problem?.kind === "forbidden";
      if (succeededWhereOthersFailed && step !== remembered) rememberStep(pageFetch.url, step.name);
      return result;
    }
  }
  return thin ?? problem;
}

async function fetchSecureFirst(
  steps: Step[],
  pageFetch: PageFetch,
  attempts: Attempts,
): Promise<SuccessfulAttempt | Problem | undefined> {
  const httpsUrl = httpsVersionOf(pageFetch.url);
  const [first] = steps;
  if (!httpsUrl || !first) return fetchLive(steps, pageFetch, attempts);
  const probe = await attempts.tryStep(first, {
    ...pageFetch,
    url: httpsUrl,
    timeoutMs: Math.min(pageFetch.timeoutMs, SHORT_TIMEOUT_MS),
  });
  if ("page" in probe && !probe.thin) return probe;
  const servesHttps = "page" in probe || (probe.answered && mayHelp("browser", probe.problem));
  const secure = servesHttps ? await fetchLive(steps, { ...pageFetch, url: httpsUrl }, attempts) : undefined;
  return secure && "page" in secure
    ? secure
    : fetchLive(
        steps.filter((step) => !secure || step === first),
        pageFetch,
        attempts,
      );
}

async function fetchCopy(
  steps: Step[],
  pageFetch: PageFetch,
  attempts: Attempts,
  live: Problem | undefined,
): Promise<FetchOutcome> {
  const problems: Problem[] = [];
  for (const step of steps.filter(() => mayHelp("archive", live))) {
    const result = await attempts.tryStep(step, pageFetch);
    if ("page" in result) return attempts.succeeded(result, live);
    if (result.problem) problems.push(result.problem);
  }
  if (live) {
    if (mayHelp("reader", live) && pageFetch.cookies.haveExpired(pageFetch.url))
      attempts.hint("Your cookies for this site have expired.");
    return attempts.failed(
      live,
      problems.some(({ kind }) => kind === "unreachable"),
    );
  }
  const reason = problems.map((problem) => problem.reason).join(" ") || "No archive may be asked for this address.";
  return attempts.failed({ kind: problems.at(-1)?.kind ?? "refused", reason });
}

/** The chain for one batch. Its pages share cookies, robots.txt files and the archives' rate limits. */
export async function openChain(options: ChainOptions): Promise<Chain> {
  const { settings, signal, board, budget, callBudget, plan = fullPlan(settings) } = options;
  const cookies = await openCookieSession(options.savedCookies === false ? [] : savedCookies());
  const checkRobots = options.robots && plan.live.length > 0 ? robotsChecker(settings, signal) : undefined;

  const fetchOne = async (request: PageRequest, plan: FetchPlan): Promise<FetchOutcome> => {
    const { url, onStep, private: isPrivate = false } = request;
    const hooks = new PageHooks(options.hooks, url, signal);
    let crawlDelayMs = 0;
    const attempts = new Attempts(url, hooks, (step) => {
      onStep?.({ step: step.name, asksSite: step.direct === true || step.setting === "sites", crawlDelayMs });
    });
    const timeoutMs = settings.fetch.timeout_s * 1000;
    const pageFetch: PageFetch = {
      url,
      settings,
      signal,
      timeoutMs,
      cookies,
      headers: {},
      private: isPrivate,
      board,
      budget,
      callBudget,
    };
    for await (const change of hooks.run("beforeFetch", () => ({
      url: pageFetch.url,
      headers: { ...pageFetch.headers },
    }))) {
      if (change.skip !== undefined)
        return attempts.failed({ kind: "refused", reason: `A hook skipped it: ${oneLine(change.skip, 200)}` });
      Object.assign(pageFetch, {
        url: change.url ?? pageFetch.url,
        headers: { ...pageFetch.headers, ...change.headers },
      });
    }
    pageFetch.approve = async (next) => {
      if ((await checkRobots?.(next))?.allowed === false) throw new CorkboardError("address_refused", ROBOTS.reason);
    };
    for (const step of plan.sites(pageFetch.url)) {
      const result = await attempts.tryStep(step, pageFetch);
      if ("page" in result) return attempts.succeeded(result);
    }
    const robots = await checkRobots?.(pageFetch.url);
    if (signal?.aborted) throw cancelled();
    if (robots?.allowed === false) return attempts.failed(ROBOTS);
    crawlDelayMs = robots?.crawlDelayMs ?? 0;
    const live = await fetchSecureFirst(plan.live, pageFetch, attempts);
    return live && "page" in live
      ? attempts.succeeded(live)
      : fetchCopy(plan.copies(url), { ...pageFetch, url }, attempts, live);
  };

  return async (request) => {
    const { pacer } = request;
    const first = await fetchOne(request, plan);
    if (first.status !== "ok" || !pacer) return first;
    // Later pages come from the site itself, by the step that got the first.
    const live = plan.live.filter(({ name, direct }) => direct && name === first.via.replace(/\+hook$/, ""));
    if (live.length === 0) return first;
    return withLaterPages(first, async (url) => {
      if (!(await pacer.waitForTurn())) return { status: "blocked", url, reason: RESTING, notes: [], steps: [] };
      const later = await fetchOne({ ...request, url }, { sites: () => [], live, copies: () => [] });
      if (later.status !== "ok" && later.retryAfterMs) pacer.hold?.(later.retryAfterMs);
      return later;
    });
  };
}
