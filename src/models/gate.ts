import { type Amount, type Budget, noteMissingCap, type Reservation, type WorstCase } from "../board/budget.ts";
import type { Corkboard } from "../board/corkboard.ts";
import { addNotice } from "../board/notices.ts";
import { privacyStamp, withholderOf } from "../board/privacy/gate.ts";
import { logRun, type NewRun } from "../board/runs.ts";
import { CorkboardError, messageOf } from "../errors.ts";
import { dollars, oneLine, plural } from "../text/printable.ts";
import { fittedTo } from "./context.ts";
import { mayReadPrivate } from "./local.ts";
import {
  type BatchService,
  type LanguageModel,
  ModelError,
  type ModelFacts,
  type ModelReply,
  type ModelRequest,
} from "./model.ts";
import { allInputTokens, CEILING, costOf, worstCaseOf } from "./prices.ts";

// Every request to a model is admitted and sent here, and nowhere else. test/models/gate.test.ts holds callers to that.

const SHORTEST_REPLY_TOKENS = 256;

/** Who pays for a request, and under which limits. */
export interface Payer {
  step: string;
  /** The call's cap and the board's. Absent only outside a board. */
  budget?: Budget;
  /** A further limit, lowered by what is spent: for one piece of work with its retries, or for a call outside a board. */
  allowance?: { usd: number };
  /** How far `maxTokens` may be lowered to fit under a cap. Default: 512. */
  minTokens?: number;
  signal?: AbortSignal;
}

/** A request as it will be sent, with its worst case held against the caps. */
export interface Admitted {
  request: ModelRequest;
  reservation: Reservation;
}

export class PrivacyChanged extends CorkboardError {
  constructor() {
    super("model_failed", "Stopped, because what is private changed meanwhile. Run it again to go on.");
  }
}

export class AllowanceSpent extends CorkboardError {
  constructor(usd: number) {
    super("budget_exceeded", `It could cost ${dollars(usd)}, which is over this call's cap.`);
  }
}

/** The audit log's entry for a reply. */
export function runOf({ price }: ModelFacts, { usage, stop, usd: reported }: ModelReply): Omit<NewRun, "step"> {
  const usd = (price?.isCeiling ? reported : undefined) ?? (price && costOf(price, usage));
  const atCeiling = price?.isCeiling && reported === undefined;
  const detail = { stop, cacheReadTokens: usage.cacheReadTokens, ...(atCeiling && { atCeiling }) };
  return { action: "request", usd, inputTokens: allInputTokens(usage), outputTokens: usage.outputTokens, detail };
}

/** Says what the caller should know before trusting a figure in dollars. */
export function notePrice(board: Corkboard, { id, price }: ModelFacts): void {
  if (price?.output) noteMissingCap(board);
  if (!price?.isCeiling) return;
  const ceiling = `$${CEILING.input} in and $${CEILING.output} out for a million tokens`;
  addNotice(board, `${oneLine(id, 100)} has no known price, so it counts at ${ceiling}. Give its price in llm.prices.`);
}

/** Lowers `maxTokens` to what the remaining amount can pay for, but not below `minTokens`, and gives the worst case. */
function sizedFor(
  remaining: Amount,
  model: ModelFacts,
  request: ModelRequest,
  minTokens: number,
): WorstCase & { maxTokens: number } {
  const amount = (maxTokens: number): number => {
    const { usd, tokens } = worstCaseOf(model, { ...request, maxTokens });
    return usd ?? tokens;
  };
  const room = (model.price ? remaining.usd : remaining.tokens) - amount(0);
  const perToken = amount(1) - amount(0);
  const affordable = perToken > 0 ? Math.floor(room / perToken) - 1 : request.maxTokens;
  const maxTokens = Math.min(request.maxTokens, Math.max(minTokens, affordable));
  return { ...worstCaseOf(model, { ...request, maxTokens }), maxTokens };
}

/** What was private when each call made its first request. */
const firstStamps = new WeakMap<Budget, string>();

/** Withholds private names. If something became private during the call, the text was chosen too early to be sent. */
function withoutPrivate(board: Corkboard, model: ModelFacts, request: ModelRequest, call?: Budget): ModelRequest {
  if (mayReadPrivate(board.settings, model)) return request;
  const stamp = privacyStamp(board);
  if (call && !firstStamps.has(call)) firstStamps.set(call, stamp);
  if (call && firstStamps.get(call) !== stamp) throw new PrivacyChanged();
  const { text } = withholderOf(board);
  return { ...request, system: text(request.system), user: text(request.user) };
}

/** Call it when a call chooses its text afresh, after `PrivacyChanged`. */
export function notePrivacy(board: Corkboard, call: Budget): void {
  firstStamps.set(call, privacyStamp(board));
}

/** Fits a request to the model and the caps, and reserves its worst case. Throws `budget_exceeded` or `too_long`. */
export async function admit(
  board: Corkboard | undefined,
  model: ModelFacts,
  asked: ModelRequest,
  payer: Payer,
): Promise<Admitted> {
  const { step, budget, allowance, signal, minTokens = 512 } = payer;
  const fitted = fittedTo(model, board ? withoutPrivate(board, model, asked, budget) : asked);
  if (fitted.maxTokens < Math.min(asked.maxTokens, SHORTEST_REPLY_TOKENS)) {
    const context = plural(model.contextTokens ?? 0, "token");
    throw new ModelError("too_long", `The request is too long for ${model.id}, whose context is ${context}.`);
  }
  // Near a cap the reply shrinks, and keeps half its room for thinking.
  const shortest = minTokens + (model.thinkingTokens ?? 0) / 2;
  const sizeFor = (remaining: Amount): ReturnType<typeof sizedFor> => {
    const allowed = allowance?.usd ?? Number.POSITIVE_INFINITY;
    const sized = sizedFor({ ...remaining, usd: Math.min(remaining.usd, allowed) }, model, fitted, shortest);
    if ((sized.usd ?? 0) > Math.max(0, allowed)) throw new AllowanceSpent(sized.usd ?? 0);
    return sized;
  };
  const what = { step, model: model.id };
  const unlimited = { usd: Number.POSITIVE_INFINITY, tokens: Number.POSITIVE_INFINITY };
  const reservation = budget
    ? await budget.reserve(what, sizeFor, signal)
    : { id: "", ...what, request: sizeFor(unlimited) };
  if (allowance) allowance.usd -= reservation.request.usd ?? 0;
  if (board) notePrice(board, model);
  return { request: { ...fitted, maxTokens: reservation.request.maxTokens }, reservation };
}

/** Makes one request within the caps, and logs what it cost. `onReply` runs first, so that no crash loses a paid reply. */
export async function sendRequest(
  board: Corkboard | undefined,
  model: LanguageModel,
  asked: ModelRequest,
  payer: Payer,
  onReply: (reply: ModelReply) => void,
): Promise<ModelReply> {
  const { step, budget, allowance, signal } = payer;
  const { request, reservation } = await admit(board, model, asked, payer);
  const refundAllBut = (usd = 0): void => {
    if (allowance) allowance.usd += (reservation.request.usd ?? 0) - usd;
  };
  let reply: ModelReply;
  try {
    reply = await model.complete(request, signal);
  } catch (error) {
    if (error instanceof ModelError && error.kind !== "lost") {
      refundAllBut(0);
      budget?.settle(reservation);
      if (board) logRun(board, { step, action: "request", error: error.message });
    } else {
      budget?.settleUnknown(reservation, signal?.aborted ? "Cancelled with this request in flight." : messageOf(error));
    }
    throw error;
  }
  const run = runOf(model, reply);
  try {
    onReply(reply);
  } finally {
    refundAllBut(run.usd);
    budget?.settle(reservation, run);
  }
  return reply;
}

/** Submits admitted requests as one batch, each under its reservation's id. Returns the service's id for it. */
export function sendBatch(service: BatchService, admitted: Admitted[]): Promise<string> {
  return service.submit(new Map(admitted.map(({ reservation, request }) => [reservation.id, request])));
}
