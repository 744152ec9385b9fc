import { hostname } from "node:os";
import type { Settings } from "../../config/settings.ts";
import type { Redis } from "../../net/redis.ts";
import { type Chain, openChain } from "../chain.ts";
import type { Fetched, FetchOutcome, Missed } from "../outcome.ts";
import { Skipped, type Step } from "../step.ts";
import { fullPlan } from "../steps/index.ts";
import { CALL_TTL_MS, keyPrefix, keysOfCall, type Order, packReply, READERS_STEP } from "./protocol.ts";

const CALLS_REMEMBERED = 16;
const GIVE_BACK = 'if redis.call("GET", KEYS[1]) == ARGV[1] then redis.call("DEL", KEYS[1]) end';

const readersLeftOut: Step = {
  name: READERS_STEP,
  remedy: "reader",
  get(): never {
    throw new Skipped("Workers use no hosted reader.");
  },
};

/** The order sets the time limit and may narrow the rest. The address guard is always the worker's own. */
function chainFor(order: Order, own: Settings): Promise<Chain> {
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

/** Without the bytes, which travel beside it, and without what the board does not keep. */
function forTheBoard(outcome: FetchOutcome): Fetched | Missed {
  if (outcome.status === "ok") {
    const { bytes: _bytes, page, ...rest } = outcome;
    return { ...rest, page: { ...page, markdown: "", links: [] } };
  }
  const isOwnSetting = /network\.allow|CORKBOARD_OFFLINE|browser_path/.test(outcome.reason);
  return isOwnSetting ? { ...outcome, reason: `On the worker ${hostname()}: ${outcome.reason}` } : outcome;
}

type Filling = { kind: "dropped" } | { kind: "early"; ms: number } | { kind: "done"; outcome: FetchOutcome };

/** A worker's part: fetches and reads the page of each order, in its site's turn, and sends back what came of it. */
export function orderFiller(redis: Redis, settings: Settings): (order: Order) => Promise<Filling> {
  const prefix = keyPrefix();
  // A call's pages share robots.txt files and the cookies that sites set. Different calls share neither.
  const chains = new Map<string, Promise<Chain>>();
  const chainOf = (order: Order): Promise<Chain> => {
    const chain = chains.get(order.callId) ?? chainFor(order, settings);
    chains.delete(order.callId);
    chains.set(order.callId, chain);
    if (chains.size > CALLS_REMEMBERED) chains.delete([...chains.keys()][0] as string);
    return chain;
  };

  return async (order) => {
    const { ticket, url } = order;
    const { alive, replies } = keysOfCall(prefix, order.callId);
    const send = async (reply: Buffer): Promise<void> => {
      await Promise.all([redis.rpush(replies, reply), redis.pexpire(replies, CALL_TTL_MS)]);
    };
    if (!(await redis.exists(alive))) return { kind: "dropped" };

    // Each coordinator paces its own pages. This key also spaces those of several, and those that are sent again.
    const turn = `corkboard:site:${order.site}`;
    const claim = `${order.callId} ${ticket}`;
    const waitMs = Math.ceil(order.waitMs);
    const chain = await chainOf(order);
    if (waitMs > 0 && !(await redis.set(turn, claim, "PX", waitMs, "NX")))
      return { kind: "early", ms: Math.max(0, await redis.pttl(turn)) };
    let hasAsked = false;
    const outcome = await chain({
      url,
      onStep(event): void {
        const restMs = event.asksSite ? Math.max(waitMs, Math.ceil(event.crawlDelayMs)) : 0;
        hasAsked ||= event.asksSite;
        if (restMs > 0) redis.set(turn, 1, "PX", restMs).catch(() => {});
        send(packReply({ kind: "step", ticket, ...event })).catch(() => {});
      },
    });
    if (waitMs > 0 && !hasAsked) await redis.eval(GIVE_BACK, 1, turn, claim);
    const bytes = outcome.status === "ok" ? outcome.bytes : undefined;
    await send(packReply({ kind: "outcome", ticket, outcome: forTheBoard(outcome) }, bytes));
    return { kind: "done", outcome };
  };
}
