import pLimit from "p-limit";
import { z } from "zod";
import { Budget } from "../../board/budget.ts";
import { countUnchecked } from "../../board/claims/checks.ts";
import type { Corkboard } from "../../board/corkboard.ts";
import { forgetHandOff, getHandOff, saveHandOff } from "../../board/extraction/pending.ts";
import { releaseLease, takeLease } from "../../board/leases.ts";
import { withholderOf } from "../../board/privacy/gate.ts";
import { logRun } from "../../board/runs.ts";
import { CorkboardError } from "../../errors.ts";
import { askModel, cachedAnswer } from "../../models/ask.ts";
import { chooseModel } from "../../models/choose.ts";
import { claudeFacts } from "../../models/claude.ts";
import { textBytesFor } from "../../models/context.ts";
import { notePrice, notePrivacy } from "../../models/gate.ts";
import { concurrencyFor, mayReadPrivate } from "../../models/local.ts";
import {
  type HostModels,
  type LanguageModel,
  ModelError,
  type ModelFacts,
  type ModelRequest,
} from "../../models/model.ts";
import type { LongCallOptions } from "../../progress.ts";
import { contentId } from "../../text/hash.ts";
import { allowanceFor } from "../allowance.ts";
import { likelyCost } from "../estimate.ts";
import { ExtractArguments } from "../options.ts";
import { CHECK_INSTRUCTIONS, type Entry } from "./prompt.ts";
import { type CheckPlan, type CheckRequest, checkRounds, firstRequest } from "./requests.ts";
import type { CheckResult } from "./result.ts";
import { parseVerdicts, storeVerdicts } from "./store-verdicts.ts";

const MAX_CHARS = 20_000;
// Of the context that the instructions leave. Verdicts are shorter than the memos.
const TEXT_SHARE = 0.5;
const REPLY_TOKENS = 300;
const REPLY_TOKENS_PER_MEMO = 80;
const LEASE = "check";

export const CheckArguments = ExtractArguments.pick({ estimate: true, maxUsd: true, ticket: true }).extend({
  nodeIds: z.array(z.string()).max(50).optional().describe("Only memos on all of these nodes."),
  model: z.string().min(1).optional().describe("Check with this model."),
  handOff: z.boolean().optional().describe("Check the next memos yourself: gives instructions, memos and a ticket."),
  reply: ExtractArguments.shape.reply.describe("Your answer to a hand-off: { verdicts, sameEvent }."),
});
type CheckOptions = z.infer<typeof CheckArguments> & LongCallOptions & { models?: HostModels };

interface Checking {
  board: Corkboard;
  options: CheckOptions;
  plan: CheckPlan;
  result: CheckResult;
}

const countNew = (entries: Entry[]): number => entries.filter(({ earlier }) => !earlier).length;

function modelRequest({ entries, text }: CheckRequest): ModelRequest {
  return { ...CHECK_INSTRUCTIONS, user: text, maxTokens: REPLY_TOKENS + REPLY_TOKENS_PER_MEMO * countNew(entries) };
}

/** A request may also carry earlier events that are not known yet, so its limit is that of a full one. */
function limitFor({ board, plan }: Checking, model: ModelFacts, request: ModelRequest): number {
  const room = Math.max(0, plan.maxChars - request.user.length);
  return allowanceFor(board, { main: model }, { ...request, user: request.user + " ".repeat(room) });
}

function estimate(checking: Checking, model: ModelFacts): void {
  const total = { model: model.id, calls: 0, inputTokens: 0, outputTokens: 0, usd: 0, worstCaseUsd: 0 };
  notePrice(checking.board, model);
  for (const request of [...checkRounds(checking.board, checking.plan)].flat().map(modelRequest)) {
    if (cachedAnswer(checking.board, model.id, request) !== undefined) continue;
    const { inputTokens, outputTokens, usd } = likelyCost(model, request);
    total.calls++;
    total.inputTokens += inputTokens;
    total.outputTokens += outputTokens;
    total.usd += usd;
    total.worstCaseUsd += limitFor(checking, model, request);
  }
  checking.result.estimate = model.price ? total : { ...total, usd: undefined, worstCaseUsd: undefined };
}

async function ask(checking: Checking, model: LanguageModel, budget: Budget, asked: CheckRequest): Promise<void> {
  const { board, options, result } = checking;
  const request = modelRequest(asked);
  const before = result.checked;
  const reply = await askModel(board, model, request, {
    step: "check",
    budget,
    allowance: model.price && { usd: limitFor(checking, model, request) },
    minTokens: request.maxTokens,
    signal: options.signal,
    isUsable: (text) => typeof parseVerdicts(text, asked.entries) !== "string",
  }).catch((error: unknown) => {
    if (error instanceof ModelError && error.kind === "too_long") return undefined;
    throw error;
  });
  if (reply) result[reply.cached ? "cachedCalls" : "calls"]++;
  const verdicts =
    reply?.stop === "done"
      ? parseVerdicts(reply.text, asked.entries)
      : "The request was too long, or its reply was cut off or declined.";
  if (typeof verdicts === "string") logRun(board, { step: "check", action: "unusable_reply", error: verdicts });
  else storeVerdicts(board, asked.entries, verdicts, `model:${model.id}`, result);
  result.failed += Math.max(0, countNew(asked.entries) - (typeof verdicts === "string" ? 0 : verdicts.verdicts.length));
  if (result.checked > before)
    options.onProgress?.({ step: "check", done: result.checked, total: result.checked + countUnchecked(board) });
}

async function checkWithModel(checking: Checking, model: LanguageModel): Promise<void> {
  const { board, options, result } = checking;
  if (!takeLease(board, LEASE))
    throw new CorkboardError("conflict", "Another call is checking this board. Wait for it.");
  const budget = new Budget(board, options.maxUsd);
  notePrivacy(board, budget);
  const limit = pLimit(concurrencyFor(board.settings, model));
  const errors: unknown[] = [];
  try {
    for (const round of checkRounds(board, checking.plan)) {
      // Requests in flight are paid for, so each is left to finish and be stored before any error is passed on.
      await limit.map(round, async (request) => {
        if (errors.length > 0 || options.signal?.aborted) return;
        await ask(checking, model, budget, request).catch((error: unknown) => errors.push(error));
      });
      if (errors.length > 0 || options.signal?.aborted) break;
    }
  } finally {
    releaseLease(board, LEASE);
  }
  result.spentUsd = budget.spent.usd;
  result.unpricedTokens = budget.spent.tokens;
  const [error] = errors;
  if (options.signal?.aborted) result.stopped = { code: "cancelled", message: "Cancelled. What was finished is kept." };
  else if (error instanceof CorkboardError && ["budget_exceeded", "model_failed"].includes(error.code)) {
    result.stopped = { code: error.code, message: error.message };
  } else if (errors.length > 0) throw error;
}

function checkByHandOff({ board, options: { ticket, reply, handOff }, plan, result }: Checking): void {
  if ((ticket === undefined) !== (reply === undefined)) {
    throw new CorkboardError("invalid_input", "Answer a hand-off with both its `ticket` and your `reply`.");
  }
  if (ticket !== undefined) {
    const entries = getHandOff<Entry>(board, ticket, "check").sections;
    const verdicts = parseVerdicts(reply, entries);
    if (typeof verdicts === "string") {
      throw new CorkboardError("invalid_input", `${verdicts} Nothing was stored; the ticket still holds.`);
    }
    board.db.write(() => {
      storeVerdicts(board, entries, verdicts, "agent", result);
      forgetHandOff(board, ticket);
    });
  }
  const next = handOff && firstRequest(board, plan);
  if (!next) return;
  const { system, jsonSchema } = CHECK_INSTRUCTIONS;
  result.handOff = {
    ticket: contentId("t", next.entries),
    instructions: system,
    passages: withholderOf(board, plan.includePrivate).text(next.text),
    replySchema: jsonSchema,
  };
  saveHandOff(board, result.handOff.ticket, "check", next.entries);
}

/** The second reading: whether each statement's quotes bear it out, and which memos tell one event. */
export async function checkMemos(board: Corkboard, options: CheckOptions): Promise<CheckResult> {
  const { settings } = board;
  const byAgent = options.handOff || options.ticket !== undefined || options.reply !== undefined;
  const model = byAgent ? undefined : await chooseModel(settings, options);
  const facts = model ?? claudeFacts(settings, settings.llm.default_model);
  const checking: Checking = {
    board,
    options,
    plan: {
      includePrivate: mayReadPrivate(settings, model) && (!byAgent || settings.privacy.show_to_agents),
      nodeIds: options.nodeIds,
      maxChars: Math.min(MAX_CHARS, textBytesFor(facts, CHECK_INSTRUCTIONS, TEXT_SHARE)),
    },
    result: {
      ...{ checker: byAgent ? "agent" : facts.id, checked: 0, doubtful: 0, memoIds: [], joined: 0, failed: 0, left: 0 },
      ...{ calls: 0, cachedCalls: 0, spentUsd: 0, unpricedTokens: 0 },
    },
  };
  if (options.estimate) estimate(checking, facts);
  else if (byAgent) checkByHandOff(checking);
  else if (model) await checkWithModel(checking, model);
  else {
    const advice = "Set ANTHROPIC_API_KEY or llm.base_url, use pi, or check them yourself with a hand-off";
    throw new CorkboardError("model_failed", `A second reading needs a model. ${advice}.`);
  }
  const { checker, checked, doubtful, joined, stopped } = checking.result;
  if (checked > 0)
    logRun(board, {
      step: "check",
      action: "round",
      detail: { checker, checked, doubtful, joined },
      error: stopped?.message,
    });
  return { ...checking.result, left: countUnchecked(board) };
}
