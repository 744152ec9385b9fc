import { hostname } from "node:os";
import type { Settings } from "../../config/settings.ts";
import { pause } from "../../net/abort.ts";
import { callerOf } from "../../net/queue/caller.ts";
import type { Redis } from "../../net/redis.ts";
import { type Chain, openChain } from "../chain.ts";
import type { Fetched, FetchOutcome, Missed } from "../outcome.ts";
import { Skipped, type Step } from "../step.ts";
import { fullPlan } from "../steps/index.ts";
import { type PageJob, READERS_STEP } from "./page-job.ts";

const MAX_CACHED_CHAINS = 16;
const RELEASE_CLAIM = 'if redis.call("GET", KEYS[1]) == ARGV[1] then redis.call("DEL", KEYS[1]) end';

const readersLeftOut: Step = {
  name: READERS_STEP,
  remedy: "reader",
  get(): never {
    throw new Skipped("Workers use no hosted reader.");
  },
};

/**
 * The order sets the timeout, and can only tighten the worker's other limits. The address guard is always the worker's.
 */
function chainFor(order: PageJob, own: Settings): Promise<Chain> {
  const { timeout_s, max_mib, skip_steps } = order.fetch;
  const fetch = {
    ...own.fetch,
    timeout_s,
    max_mib: Math.min(max_mib, own.fetch.max_mib),
    skip_steps: [...skip_steps, ...own.fetch.skip_steps],
  };
  const settings = { ...own, fetch };
  const plan = fullPlan(settings);
  const live = [...plan.live.filter(({ remedy }) => remedy !== "reader"), readersLeftOut];
  return openChain({ settings, robots: order.robots, hooks: [], savedCookies: false, plan: { ...plan, live } });
}

/** The outcome without its bytes, which are sent separately, and without the fields that the board does not store. */
function forTheBoard(outcome: FetchOutcome): Fetched | Missed {
  if (outcome.status === "ok") {
    const { bytes: _bytes, page, ...rest } = outcome;
    return { ...rest, page: { ...page, markdown: "", links: [] } };
  }
  const isOwnSetting = /network\.allow|CORKBOARD_OFFLINE|browser_path/.test(outcome.reason);
  return isOwnSetting ? { ...outcome, reason: `On the worker ${hostname()}: ${outcome.reason}` } : outcome;
}

type OrderResult = { kind: "dropped" } | { kind: "early"; ms: number } | { kind: "done"; outcome: FetchOutcome };

/** The worker's side: fetches and reads each job's page, within its site's rate limit, and sends back the outcome. */
export function pageJobHandler(redis: Redis, settings: Settings): (order: PageJob) => Promise<OrderResult> {
  // A call's pages share robots.txt files and the cookies that sites set. Different calls share neither.
  const chains = new Map<string, Promise<Chain>>();
  const chainOf = (order: PageJob): Promise<Chain> => {
    const chain = chains.get(order.callId) ?? chainFor(order, settings);
    chains.delete(order.callId);
    chains.set(order.callId, chain);
    if (chains.size > MAX_CACHED_CHAINS) chains.delete([...chains.keys()][0] as string);
    return chain;
  };

  return async (order) => {
    const { ticket, url } = order;
    const caller = callerOf(redis, order);
    if (!(await caller.isAlive())) return { kind: "dropped" };

    // Each coordinator rate-limits only its own pages. This key also covers other coordinators and resent jobs.
    const siteKey = `corkboard:site:${order.site}`;
    const claim = `${order.callId} ${ticket}`;
    const waitMs = Math.ceil(order.waitMs);
    const chain = await chainOf(order);
    if (waitMs > 0 && !(await redis.set(siteKey, claim, "PX", waitMs, "NX")))
      return { kind: "early", ms: Math.max(0, await redis.pttl(siteKey)) };
    let hasAsked = false;
    const outcome = await chain({
      url,
      pacer: {
        async waitForTurn(): Promise<boolean> {
          while (!(await redis.set(siteKey, claim, "PX", Math.max(waitMs, 1), "NX"))) {
            await pause(Math.max(1, await redis.pttl(siteKey)), undefined);
          }
          return caller.isAlive();
        },
      },
      onStep(event): void {
        const delayMs = event.asksSite ? Math.max(waitMs, Math.ceil(event.crawlDelayMs)) : 0;
        hasAsked ||= event.asksSite;
        if (delayMs > 0) redis.set(siteKey, 1, "PX", delayMs).catch(() => {});
        caller.step(event);
      },
    });
    if (waitMs > 0 && !hasAsked) await redis.eval(RELEASE_CLAIM, 1, siteKey, claim);
    const bytes = outcome.status === "ok" ? outcome.bytes : undefined;
    await caller.answer(forTheBoard(outcome), bytes);
    return { kind: "done", outcome };
  };
}
