import { Budget } from "../board/budget.ts";
import type { Corkboard } from "../board/corkboard.ts";
import { logRun, type NewRun } from "../board/runs.ts";
import type { Capability } from "../config/sections/search.ts";
import { codeOf, messageOf } from "../errors.ts";
import { pause } from "../net/abort.ts";
import { dollars } from "../text/printable.ts";
import type { Account } from "./account.ts";
import type { SearchContext } from "./context.ts";
import { Failure } from "./failure.ts";
import { mergeFields } from "./json.ts";
import type { StoredJob } from "./ledger/jobs.ts";
import { charge, correct, exceededLimit, refund, USD_SLACK } from "./ledger/usage.ts";
import { ceilingOf, hasOwnPrice, priceOf } from "./price.ts";
import type { Cost, Fields, Offer } from "./provider.ts";

const STEPS: Record<Capability, string> = {
  search: "search",
  contents: "scrape",
  answer: "answer",
  research: "research",
};

const RECHECK_MS = 50;

type Entry = Omit<NewRun, "step">;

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

/** For each provider, how much more than their price this process's calls in flight have reserved. */
const surplusInFlight = new Map<string, Set<Required<Cost>>>();

/** Counts a ceiling against the provider's own budget. It waits if calls in flight may soon give enough back. */
async function chargeWhenFits(
  account: Account,
  ceiling: Required<Cost>,
  surplus: Required<Cost>,
  signal?: AbortSignal,
): Promise<(cost?: Required<Cost>) => void> {
  const inFlight = surplusInFlight.get(account.name) ?? new Set();
  surplusInFlight.set(account.name, inFlight);
  const afterRefunds = (): Required<Cost> =>
    [...inFlight].reduce((left, each) => ({ usd: left.usd - each.usd, units: left.units - each.units }), ceiling);
  while (exceededLimit(account, ceiling) && !exceededLimit(account, afterRefunds())) await pause(RECHECK_MS, signal);
  const charged = charge(account, ceiling);
  inFlight.add(surplus);
  return (cost) => {
    inFlight.delete(surplus);
    if (cost) correct(charged, cost);
    else refund(charged);
  };
}

export interface Reserved {
  /** The offer's `tighter` fields that were needed to fit under the caps. */
  tighter?: Fields;
  /** Takes the call's outcome, or undefined if it was not sent after all, and says what the call cost. */
  settle(outcome: Cost | Failure | undefined): number;
}

interface Priced<Request> {
  account: Account;
  capability: Capability;
  offer: Offer<Request, unknown>;
  request: Request;
  native: Fields;
}

async function reserve<Request>(context: SearchContext, call: Priced<Request>): Promise<Reserved["settle"]> {
  const { account, capability, offer, request, native } = call;
  const price = priceOf(account, capability, offer, request, native);
  const ceiling = ceilingOf(account, capability, offer, request, native);
  const costOf = (outcome: Cost | Failure): Required<Cost> => {
    const isFailure = outcome instanceof Failure;
    const reported = isFailure ? outcome.cost : outcome;
    if (isFailure && !reported && !outcome.mayBeCharged) return { usd: 0, units: 0 };
    // With no whole reply, or a job that is still to run, nothing shows that it cost less than its ceiling.
    const isUnknown = isFailure ? ["timed_out", "unavailable"].includes(outcome.kind) : capability === "research";
    const assumed = isUnknown ? ceiling : price;
    const usd = hasOwnPrice(account, capability) ? price.usd : (reported?.usd ?? assumed.usd);
    return { usd, units: reported?.units ?? assumed.units };
  };
  const release = await hold(context, STEPS[capability], account.name, ceiling.usd);
  const surplus = { usd: ceiling.usd - price.usd, units: ceiling.units - price.units };
  const correctCharge = await chargeWhenFits(account, ceiling, surplus, context.signal).catch((error: unknown) => {
    release();
    throw error;
  });
  return (outcome) => {
    if (!outcome) {
      correctCharge();
      release();
      return 0;
    }
    const cost = costOf(outcome);
    const failure = outcome instanceof Failure && outcome.kind !== "empty" ? outcome : undefined;
    const status = cost.usd > 0 && !failure?.cost ? "possibly_spent" : "error";
    correctCharge(cost);
    release({ action: "request", usd: cost.usd, ...(failure && { status, error: failure.message }) });
    return cost.usd;
  };
}

/** Reserves the most that a call can cost under every cap and budget, or throws. */
export async function reserveCall<Request>(context: SearchContext, call: Priced<Request>): Promise<Reserved> {
  let refusal: Failure | undefined;
  for (const tighter of [undefined, ...(call.offer.tighter ?? [])]) {
    try {
      return { tighter, settle: await reserve(context, { ...call, native: mergeFields(call.native, tighter) }) };
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      refusal = error;
    }
  }
  throw refusal;
}

/** Replaces what a research job was charged at its start with what its provider says that it cost. */
export function settleJob(account: Account, job: StoredJob, usd: number, board?: Corkboard): number {
  if (hasOwnPrice(account, "research") || Math.abs(usd - job.usd) < USD_SLACK) return job.usd;
  correct({ provider: account.name, day: job.startedAt.slice(0, 10), usd: job.usd, units: 0 }, { usd, units: 0 });
  if (board && board.dir === job.boardDir) {
    logRun(board, { step: STEPS.research, action: "settled", model: account.name, usd: usd - job.usd });
  }
  return usd;
}
