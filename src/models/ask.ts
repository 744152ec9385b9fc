import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import type { Amount, Budget, WorstCase } from "../board/budget.ts";
import type { Corkboard } from "../board/corkboard.ts";
import { logRun, type NewRun } from "../board/runs.ts";
import { type Cache, openCache } from "../config/cache.ts";
import { messageOf } from "../errors.ts";
import { type LanguageModel, ModelError, type ModelReply, type ModelRequest, type Price } from "./model.ts";
import { allInputTokens, costOf, worstCaseOf } from "./prices.ts";
import type { Throttle } from "./throttle.ts";

const TRIES = 5;
const FIRST_WAIT_MS = 500;
const MAX_WAIT_MS = 60_000;
const NO_USAGE = { inputTokens: 0, outputTokens: 0, cacheReadTokens: 0, cacheWriteTokens: 0 };

export interface AskOptions {
  step: string;
  budget: Budget;
  signal?: AbortSignal;
  /** How far `maxTokens` may be lowered to fit under a cap. Default: 512. */
  minTokens?: number;
  /** Whether a finished reply is good enough to cache. */
  isUsable?: (text: string) => boolean;
  throttle?: Throttle;
}

function answerCache({ settings }: Corkboard): Cache<string> {
  return openCache(settings.llm.cache_path ?? join(settings.cacheDir, "answers"), z.string());
}

function cacheKey(modelId: string, { system, user, jsonSchema }: ModelRequest): unknown {
  return { modelId, system, user, jsonSchema };
}

export function cachedAnswer(board: Corkboard, modelId: string, request: ModelRequest): string | undefined {
  return answerCache(board).get(cacheKey(modelId, request));
}

export function cacheAnswer(board: Corkboard, modelId: string, request: ModelRequest, text: string): void {
  answerCache(board).set(cacheKey(modelId, request), text);
}

/** The audit log's entry for a reply. */
export function runOf(price: Price | undefined, { usage, stop }: ModelReply): Omit<NewRun, "step"> {
  const usd = price && costOf(price, usage);
  const detail = { stop, cacheReadTokens: usage.cacheReadTokens };
  return { action: "request", usd, inputTokens: allInputTokens(usage), outputTokens: usage.outputTokens, detail };
}

/**
 * Lowers `maxTokens` to what the remaining budget can pay for, but not below `minTokens`, and returns the worst case.
 */
export function sizedFor(
  remaining: Amount,
  price: Price | undefined,
  request: ModelRequest,
  minTokens: number,
): WorstCase & { maxTokens: number } {
  const amount = (maxTokens: number): number => {
    const { usd, tokens } = worstCaseOf(price, { ...request, maxTokens });
    return usd ?? tokens;
  };
  const room = (price ? remaining.usd : remaining.tokens) - amount(0);
  const perToken = amount(1) - amount(0);
  const affordable = perToken > 0 ? Math.floor(room / perToken) - 1 : request.maxTokens;
  const maxTokens = Math.min(request.maxTokens, Math.max(minTokens, affordable));
  return { ...worstCaseOf(price, { ...request, maxTokens }), maxTokens };
}

async function askOnce(
  board: Corkboard,
  model: LanguageModel,
  request: ModelRequest,
  options: AskOptions,
): Promise<ModelReply> {
  const { step, budget, signal, minTokens = 512, isUsable = () => true } = options;
  const sizeFor = (remaining: Amount): ReturnType<typeof sizedFor> =>
    sizedFor(remaining, model.price, request, minTokens);
  const reservation = await budget.reserve({ step, model: model.id }, sizeFor, signal);
  let reply: ModelReply;
  try {
    reply = await model.complete({ ...request, maxTokens: reservation.request.maxTokens }, signal);
  } catch (error) {
    if (error instanceof ModelError && error.kind !== "lost") {
      budget.settle(reservation);
      logRun(board, { step, action: "request", error: error.message });
    } else {
      budget.settleUnknown(reservation, signal?.aborted ? "Cancelled with this request in flight." : messageOf(error));
    }
    throw error;
  }
  if (reply.stop === "done" && isUsable(reply.text)) cacheAnswer(board, model.id, request, reply.text);
  budget.settle(reservation, runOf(model.price, reply));
  return reply;
}

/**
 * Answers from the cache, or asks the model within the spending caps. Logs each request and retries while it is busy.
 */
export async function askModel(
  board: Corkboard,
  model: LanguageModel,
  request: ModelRequest,
  options: AskOptions,
): Promise<ModelReply & { cached: boolean }> {
  const text = cachedAnswer(board, model.id, request);
  if (text !== undefined) return { text, stop: "done", usage: NO_USAGE, cached: true };
  const { throttle, signal } = options;
  const ask = async (tries: number): Promise<ModelReply> => {
    try {
      const reply = await askOnce(board, model, request, options);
      throttle?.speedUp();
      return reply;
    } catch (error) {
      if (!(error instanceof ModelError) || signal?.aborted) throw error;
      const wait = error.retryAfterMs ?? FIRST_WAIT_MS * 2 ** (tries - 1);
      // A lost request may have been paid for, so it gets one more try and no more.
      const maxTries = { busy: TRIES, lost: 2, rejected: 1 }[error.kind];
      if (tries >= maxTries || wait > MAX_WAIT_MS) throw error;
      throttle?.slowDown();
      await sleep(wait, undefined, { signal });
      return ask(tries + 1);
    }
  };
  return { ...(await (throttle ? throttle.run(() => ask(1)) : ask(1))), cached: false };
}
