import { setImmediate as nextTurn } from "node:timers/promises";
import { cachedAnswer } from "../models/ask.ts";
import type { Price } from "../models/model.ts";
import { costOf, worstCaseOf } from "../models/prices.ts";
import type { Extraction } from "./extraction.ts";
import { packs } from "./packs.ts";
import { type ReadingPlan, sectionsToRead } from "./plan.ts";
import { promptFor, requestFor } from "./prompt.ts";
import type { CostEstimate } from "./result.ts";

// Rules of thumb, not measurements: see docs/control-costs.md.
const BYTES_PER_TOKEN = 3.5;
const REPLY_TOKENS_PER_TEXT_TOKEN = 0.4;

/** Builds the exact requests that a plan would send, and prices those that are not cached. */
export async function estimateCost(
  extraction: Extraction,
  model: { id: string; price?: Price },
  plan: ReadingPlan,
): Promise<CostEstimate> {
  const tokensIn = (text: string): number => Math.ceil(Buffer.byteLength(text) / BYTES_PER_TOKEN);
  const total = { calls: 0, inputTokens: 0, outputTokens: 0, usd: 0, worstCaseUsd: 0 };
  for (const sections of packs(sectionsToRead(extraction, { ...plan, dryRun: true }), extraction.maxTokens)) {
    extraction.options.signal?.throwIfAborted();
    await nextTurn();
    const request = requestFor(extraction, promptFor(extraction, sections));
    if (cachedAnswer(extraction.board, model.id, request) !== undefined) continue;
    const inputTokens = tokensIn(request.system + JSON.stringify(request.jsonSchema) + request.user);
    const outputTokens = Math.min(request.maxTokens, Math.ceil(tokensIn(request.user) * REPLY_TOKENS_PER_TEXT_TOKEN));
    total.calls++;
    total.inputTokens += inputTokens;
    total.outputTokens += outputTokens;
    total.usd += model.price
      ? costOf(model.price, { inputTokens, outputTokens, cacheReadTokens: 0, cacheWriteTokens: 0 })
      : 0;
    total.worstCaseUsd += worstCaseOf(model.price, request).usd ?? 0;
  }
  return model.price ? total : { ...total, usd: undefined, worstCaseUsd: undefined };
}
