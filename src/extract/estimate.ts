import { setImmediate as nextTurn } from "node:timers/promises";
import { cachedAnswer } from "../models/ask.ts";
import { chooseModel, hasModel } from "../models/choose.ts";
import { notePrice } from "../models/gate.ts";
import { type ModelFacts, type ModelRequest, NO_USAGE } from "../models/model.ts";
import { costOf } from "../models/prices.ts";
import { allowanceFor, worstCaseUsd } from "./allowance.ts";
import type { Extraction } from "./extraction.ts";
import { instructionsFor } from "./instructions.ts";
import { packsFor } from "./packs.ts";
import { type ReadingPlan, sectionsToRead } from "./plan.ts";
import { promptFor, requestFor } from "./prompt.ts";
import type { CostEstimate } from "./result.ts";

// Rules of thumb, not measurements: see docs/control-costs.md.
const BYTES_PER_TOKEN = 3.5;
const REPLY_TOKENS_PER_TEXT_TOKEN = 0.4;
const TYPICAL_REQUEST_CHARS = 14_000;
const THINKING_ROOM_USED = 0.25;

export function likelyCost(
  model: ModelFacts,
  request: ModelRequest,
): { inputTokens: number; outputTokens: number; usd: number } {
  const tokensIn = (text: string): number => Math.ceil(Buffer.byteLength(text) / BYTES_PER_TOKEN);
  const inputTokens = tokensIn(request.system + JSON.stringify(request.jsonSchema) + request.user);
  const replyTokens = Math.min(request.maxTokens, tokensIn(request.user) * REPLY_TOKENS_PER_TEXT_TOKEN);
  const outputTokens = Math.ceil(replyTokens + (model.thinkingTokens ?? 0) * THINKING_ROOM_USED);
  return {
    inputTokens,
    outputTokens,
    usd: model.price ? costOf(model.price, { ...NO_USAGE, inputTokens, outputTokens }) : 0,
  };
}

/** Builds the exact requests that a plan would send, and prices those that are not cached. */
export async function estimateCost(
  extraction: Extraction,
  model: ModelFacts,
  plan: ReadingPlan,
): Promise<CostEstimate> {
  const { board, options } = extraction;
  const { fallback_model } = board.settings.llm;
  const fallback =
    fallback_model && !options.batch && hasModel(board.settings, options.models)
      ? await chooseModel(board.settings, { model: fallback_model, models: options.models })
      : undefined;
  notePrice(board, model);
  const total = { calls: 0, inputTokens: 0, outputTokens: 0, usd: 0, worstCaseUsd: 0 };
  for (const sections of packsFor(extraction, model, sectionsToRead(extraction, { ...plan, dryRun: true }))) {
    options.signal?.throwIfAborted();
    await nextTurn();
    const request = requestFor(extraction, promptFor(extraction, sections));
    if (!options.batch) total.worstCaseUsd += allowanceFor(board, { main: model, fallback }, request);
    if (cachedAnswer(board, model.id, request) !== undefined) continue;
    // A batch's requests are never retried or split.
    if (options.batch) total.worstCaseUsd += worstCaseUsd(model, request);
    const { inputTokens, outputTokens, usd } = likelyCost(model, request);
    total.calls++;
    total.inputTokens += inputTokens;
    total.outputTokens += outputTokens;
    total.usd += usd;
  }
  return model.price ? total : { ...total, usd: undefined, worstCaseUsd: undefined };
}

/** What reading this much text costs, without building its requests. */
export function roughCost(model: ModelFacts, chars: number): number {
  const request = {
    ...instructionsFor(undefined, undefined),
    user: " ".repeat(TYPICAL_REQUEST_CHARS),
    maxTokens: TYPICAL_REQUEST_CHARS,
  };
  return Math.ceil(chars / TYPICAL_REQUEST_CHARS) * likelyCost(model, request).usd;
}
