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
  /** Outside a board: what is left of the call's cap. */
  callBudget?: { usd: number };
}

export interface PageRequest {
  url: string;
  private?: boolean;
  /** Called as each step starts. `crawlDelayMs` is what the site's robots.txt asks for. */
  onStep?: (event: { step: string; asksSite: boolean; crawlDelayMs: number }) => void;
}

/** Gets one page by whatever step can. A page's failure is an outcome: it throws only when cancelled. */
export type Chain = (request: PageRequest) => Promise<FetchOutcome>;

const ROBOTS: Problem = {
  kind: "refused",
  reason: "The site's robots.txt asks crawlers to leave this page alone.",
};
const AFTER_A_DROP_MS = 10_000;

/** The https address to try before a plain http one. */
function secureTwin(url: string): string | undefined {
  return url.startsWith("http:") && new URL(url).port === "" ? `https${url.slice(4)}` : undefined;
}

/** A later step's word replaces an earlier one's only if the site answered it, and with more than a blank. */
function clearer(known: Problem | undefined, step: Step, { problem, answered }: FailedAttempt): Problem | undefined {
  if (!step.direct || !problem) return known;
  return !known || problem.kind === "refused" || (answered && problem.kind !== "empty") ? problem : known;
}

async function fetchLive(
  steps: Step[],
  job: PageFetch,
  trail: Attempts,
): Promise<SuccessfulAttempt | Problem | undefined> {
  const favourite = steps.find(({ name }) => name === rememberedStep(job.url));
  let problem: Problem | undefined;
  let thin: SuccessfulAttempt | undefined;
  for (const step of favourite ? [favourite, ...steps.filter((other) => other !== favourite)] : steps) {
    if (thin ? step.remedy !== "browser" : step.remedy && !mayHelp(step.remedy, problem)) continue;
    if (!step.remedy && problem && !mayHelp("impit", problem) && problem.kind !== "empty") continue;
    // A site that has just let one request hang gets less time for the next.
    const timeoutMs =
      problem?.kind === "dropped" && step.direct ? Math.min(job.timeoutMs, AFTER_A_DROP_MS) : job.timeoutMs;
    const result = await trail.take(step, { ...job, timeoutMs });
    if (!("page" in result)) {
      if (step.remedy === "browser" && result.problem?.kind === "dropped") trail.hint(result.problem.reason);
      // The remembered step may fail for reasons of its own, which say nothing of the page.
      if (step !== favourite || !step.remedy || result.answered) problem = clearer(problem, step, result);
    } else if (result.thin && step.remedy !== "browser") {
      thin = result;
    } else if (!thin || result.page.text.length > thin.page.text.length) {
      const wasTheWayIn = step.direct
        ? problem !== undefined || thin
        : problem?.kind === "challenge" || problem?.kind === "forbidden";
      if (wasTheWayIn && step !== favourite) rememberStep(job.url, step.name);
      return result;
    }
  }
  return thin ?? problem;
}

async function fetchSecureFirst(
  steps: Step[],
  job: PageFetch,
  trail: Attempts,
): Promise<SuccessfulAttempt | Problem | undefined> {
  const twin = secureTwin(job.url);
  const [first] = steps;
  if (!twin || !first) return fetchLive(steps, job, trail);
  const probe = await trail.take(first, { ...job, url: twin, timeoutMs: Math.min(job.timeoutMs, AFTER_A_DROP_MS) });
  if ("page" in probe && !probe.thin) return probe;
  const servesHttps = "page" in probe || (probe.answered && mayHelp("browser", probe.problem));
  const secure = servesHttps ? await fetchLive(steps, { ...job, url: twin }, trail) : undefined;
  return secure && "page" in secure
    ? secure
    : fetchLive(
        steps.filter((step) => !secure || step === first),
        job,
        trail,
      );
}

async function fetchCopy(
  steps: Step[],
  job: PageFetch,
  trail: Attempts,
  live: Problem | undefined,
): Promise<FetchOutcome> {
  const problems: Problem[] = [];
  for (const step of steps.filter(() => mayHelp("archive", live))) {
    const result = await trail.take(step, job);
    if ("page" in result) return trail.succeeded(result, live);
    if (result.problem) problems.push(result.problem);
  }
  if (live) {
    if (mayHelp("reader", live) && job.cookies.haveExpired(job.url))
      trail.hint("Your cookies for this site have expired.");
    return trail.failed(
      live,
      problems.some(({ kind }) => kind === "unreachable"),
    );
  }
  const reason = problems.map((problem) => problem.reason).join(" ") || "No archive may be asked for this address.";
  return trail.failed({ kind: problems.at(-1)?.kind ?? "refused", reason });
}

/** The chain for one batch. Its pages share cookies, robots.txt files and the archives' pace. */
export async function openChain(options: ChainOptions): Promise<Chain> {
  const { settings, signal, board, budget, callBudget, plan = fullPlan(settings) } = options;
  const cookies = await openCookieSession(options.savedCookies === false ? [] : savedCookies());
  const checkRobots = options.robots && plan.live.length > 0 ? robotsChecker(settings, signal) : undefined;

  return async ({ url, onStep, private: isPrivate = false }) => {
    const hooks = new PageHooks(options.hooks, url, signal);
    let crawlDelayMs = 0;
    const trail = new Attempts(url, hooks, (step) => {
      onStep?.({ step: step.name, asksSite: step.direct === true || step.setting === "sites", crawlDelayMs });
    });
    const timeoutMs = settings.fetch.timeout_s * 1000;
    const job: PageFetch = {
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
    for await (const change of hooks.run("beforeFetch", () => ({ url: job.url, headers: { ...job.headers } }))) {
      if (change.skip !== undefined)
        return trail.failed({ kind: "refused", reason: `A hook skipped it: ${oneLine(change.skip, 200)}` });
      Object.assign(job, { url: change.url ?? job.url, headers: { ...job.headers, ...change.headers } });
    }
    job.approve = async (next) => {
      if ((await checkRobots?.(next))?.allowed === false) throw new CorkboardError("address_refused", ROBOTS.reason);
    };
    for (const step of plan.sites(job.url)) {
      const result = await trail.take(step, job);
      if ("page" in result) return trail.succeeded(result);
    }
    const robots = await checkRobots?.(job.url);
    if (signal?.aborted) throw cancelled();
    if (robots?.allowed === false) return trail.failed(ROBOTS);
    crawlDelayMs = robots?.crawlDelayMs ?? 0;
    const live = await fetchSecureFirst(plan.live, job, trail);
    return live && "page" in live ? trail.succeeded(live) : fetchCopy(plan.copies(url), { ...job, url }, trail, live);
  };
}
