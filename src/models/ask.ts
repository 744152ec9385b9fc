import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import type { Budget } from "../board/budget.ts";
import type { Corkboard } from "../board/corkboard.ts";
import { type Cache, openCache } from "../config/cache.ts";
import { fittedTo } from "./context.ts";
import { type Payer, sendRequest } from "./gate.ts";
import { type LanguageModel, ModelError, type ModelReply, type ModelRequest, NO_USAGE } from "./model.ts";
import type { Throttle } from "./throttle.ts";

// A lost request may have been paid for, so it gets one more try and no more.
const TRIES = { busy: 5, lost: 2, too_long: 3, rejected: 1 };
const FIRST_WAIT_MS = 500;
const MAX_WAIT_MS = 60_000;

export interface AskOptions extends Payer {
  budget: Budget;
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

/**
 * The limits for another try, after a request was found too long. Some services count the longest reply allowed, so the
 * same text may fit with a shorter one. A smaller context that the service reports is kept for later requests.
 */
function afterOverflow(
  model: LanguageModel,
  tried: LanguageModel,
  request: ModelRequest,
  error: ModelError,
): LanguageModel {
  const { contextTokens = Number.POSITIVE_INFINITY } = error;
  if (contextTokens >= (tried.contextTokens ?? Number.POSITIVE_INFINITY)) {
    return { ...tried, maxReplyTokens: fittedTo(tried, request).maxTokens >> 1 };
  }
  model.contextTokens = contextTokens;
  return { ...tried, contextTokens };
}

async function withRetries(
  model: LanguageModel,
  request: ModelRequest,
  { throttle, signal }: Pick<AskOptions, "throttle" | "signal">,
  send: (limited: LanguageModel) => Promise<ModelReply>,
): Promise<ModelReply> {
  const ask = async (limited: LanguageModel, tries: number): Promise<ModelReply> => {
    try {
      const reply = await send(limited);
      throttle?.speedUp();
      return reply;
    } catch (error) {
      if (!(error instanceof ModelError) || signal?.aborted || tries >= TRIES[error.kind]) throw error;
      if (error.kind === "too_long") return ask(afterOverflow(model, limited, request, error), tries + 1);
      const wait = error.retryAfterMs ?? FIRST_WAIT_MS * 2 ** (tries - 1);
      if (wait > MAX_WAIT_MS) throw error;
      throttle?.slowDown();
      await sleep(wait, undefined, { signal });
      return ask(limited, tries + 1);
    }
  };
  return throttle ? throttle.run(() => ask({ ...model }, 1)) : ask({ ...model }, 1);
}

/**
 * Answers from the cache, or asks the model within the spending caps. Logs each request and retries while it is busy.
 * Throws a `ModelError` of kind `too_long` if the request does not fit the model's context.
 */
export async function askModel(
  board: Corkboard,
  model: LanguageModel,
  request: ModelRequest,
  options: AskOptions,
): Promise<ModelReply & { cached: boolean }> {
  const text = cachedAnswer(board, model.id, request);
  if (text !== undefined) return { text, stop: "done", usage: NO_USAGE, cached: true };
  const { isUsable = () => true } = options;
  const keep = (reply: ModelReply): void => {
    if (reply.stop === "done" && isUsable(reply.text)) cacheAnswer(board, model.id, request, reply.text);
  };
  const reply = await withRetries(model, request, options, (limited) =>
    sendRequest(board, limited, request, options, keep),
  );
  return { ...reply, cached: false };
}

/** Asks outside any board, where there is no cache or log, and only the `allowance` limits spending. */
export function askWithoutBoard(
  model: LanguageModel,
  request: ModelRequest,
  payer: Omit<Payer, "budget">,
): Promise<ModelReply> {
  return withRetries(model, request, payer, (limited) => sendRequest(undefined, limited, request, payer, () => {}));
}
