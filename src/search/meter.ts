import { Budget } from "../board/budget.ts";
import { logRun, type NewRun } from "../board/runs.ts";
import type { Capability } from "../config/sections/search.ts";
import { codeOf, messageOf } from "../errors.ts";
import { pause } from "../net/abort.ts";
import { dollars } from "../text/printable.ts";
import type { Account } from "./account.ts";
import type { SearchContext } from "./context.ts";
import { Failure } from "./failure.ts";
import { charge, correct, USD_SLACK } from "./ledger/usage.ts";
import type { Cost, Fields, Offer } from "./provider.ts";

const STEPS: Record<Capability, string> = {
  search: "search",
  contents: "scrape",
  answer: "answer",
  research: "research",
};

// When the service cannot limit a call's cost, this multiple of the estimate is reserved.
const HEADROOM = 5;
const RECHECK_MS = 50;

type Entry = Omit<NewRun, "step">;

/** The most that one call can cost. */
export function priceOf<Request>(
  { config, settings }: Account,
  capability: Capability,
  offer: Offer<Request, unknown>,
  request: Request,
  native: Fields,
): Required<Cost> {
  const { usd = 0, units = 1 } = offer;
  const listed = typeof usd === "number" ? usd : usd(request, native, { config, settings });
  return {
    usd: config.prices?.[capability] ?? (config.tier === "free" ? 0 : listed),
    units: typeof units === "number" ? units : units(request, native),
  };
}

function overCap(usd: number, why: string): Failure {
  return new Failure("over_cap", `A call may cost up to ${dollars(usd)}. ${why}`);
}

/** Reserves `usd` in the call's budget and the board's. The function returned releases it and logs what was spent. */
async function hold(
  context: SearchContext,
  step: string,
  model: string,
  usd: number,
): Promise<(entry?: Entry) => void> {
  const { board, callBudget } = context;
  if (board && usd === 0) return (entry) => entry && logRun(board, { step, model, ...entry });
  if (board) {
    const budget = context.budget ?? new Budget(board);
    const worstCase = { usd: usd - USD_SLACK, tokens: 0 };
    const reservation = await budget
      .reserve({ step, model }, () => worstCase, context.signal)
      .catch((error: unknown) => {
        throw codeOf(error) === "budget_exceeded" ? overCap(usd, messageOf(error)) : error;
      });
    return (entry) => budget.settle(reservation, entry);
  }
  if (!callBudget) return () => {};
  while (usd > 0 && usd > callBudget.usd + USD_SLACK) {
    if (usd > callBudget.usd + (callBudget.held ?? 0) + USD_SLACK)
      throw overCap(usd, "That is more than this call's cap leaves.");
    await pause(RECHECK_MS, context.signal);
  }
  callBudget.usd -= usd;
  callBudget.held = (callBudget.held ?? 0) + usd;
  return (entry) => {
    callBudget.held = (callBudget.held ?? 0) - usd;
    callBudget.usd += usd - (entry?.usd ?? 0);
  };
}

/**
 * Reserves one call under every cap and budget, or throws. Give its outcome to the function returned, which says what
 * the call cost.
 */
export async function reserveCall(
  context: SearchContext,
  account: Account,
  capability: Capability,
  price: Required<Cost>,
  isOpenEnded = false,
): Promise<(outcome: Cost | Failure) => number> {
  const hasOwnPrice = account.config.tier === "free" || account.config.prices?.[capability] !== undefined;
  const mostUsd = isOpenEnded && !hasOwnPrice ? HEADROOM * price.usd : price.usd;
  const release = await hold(context, STEPS[capability], account.name, mostUsd);
  try {
    const charged = charge(account, price);
    return (outcome) => {
      const action = "request";
      if (!(outcome instanceof Failure)) {
        const usd = hasOwnPrice ? price.usd : (outcome.usd ?? price.usd);
        release({ action, usd });
        correct(charged, { usd, units: outcome.units ?? price.units });
        return usd;
      }
      const cost = outcome.mayBeCharged ? price : { usd: 0, units: 0 };
      const problem = { status: cost.usd > 0 ? "possibly_spent" : "error", error: outcome.message } as const;
      release({ action, usd: cost.usd, ...(outcome.kind !== "empty" && problem) });
      correct(charged, cost);
      return cost.usd;
    };
  } catch (error) {
    release();
    throw error;
  }
}
