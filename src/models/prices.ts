import type { Settings } from "../config/settings.ts";
import { bytesIn } from "./context.ts";
import { type ModelFacts, type ModelRequest, NO_USAGE, type Price, type TokenUsage } from "./model.ts";

const OPUS: Price = { input: 5, output: 25, cacheRead: 0.5, cacheWrite: 6.25 };

export const FREE: Price = { input: 0, output: 0, cacheRead: 0, cacheWrite: 0 };

/** For a model that may cost money and has no known price: the highest in pi's catalogue of December 2026. */
export const CEILING: Price = {
  input: 30,
  output: 180,
  cacheRead: 30,
  cacheWrite: 37.5,
  above: { inputTokens: 272_000, factor: 2 },
  isCeiling: true,
};

/** List prices of December 2026. `llm.prices` overrides and extends them. */
const CLAUDE_PRICES: Record<string, Price> = {
  "claude-haiku-5-5": {
    input: 0.1,
    output: 0.5,
    cacheRead: 0.01,
    cacheWrite: 0.125,
    above: { inputTokens: 100_000, factor: 5 },
  },
  "claude-haiku-4-5": { input: 1, output: 5, cacheRead: 0.1, cacheWrite: 1.25 },
  "claude-sonnet-5-5": { input: 2, output: 10, cacheRead: 0.1, cacheWrite: 2.5 },
  "claude-sonnet-5": { input: 2, output: 10, cacheRead: 0.2, cacheWrite: 2.5 },
  "claude-sonnet-4-6": { input: 3, output: 15, cacheRead: 0.3, cacheWrite: 3.75 },
  "claude-opus-5-5": { input: 4, output: 20, cacheRead: 0.2, cacheWrite: 5 },
  "claude-opus-5": OPUS,
  "claude-opus-4-8": OPUS,
  "claude-opus-4-7": OPUS,
  "claude-opus-4-6": OPUS,
  "claude-opus-4-5": OPUS,
  "claude-fable-5-2": { input: 8, output: 40, cacheRead: 0.2, cacheWrite: 10 },
  "claude-fable-5-1": { input: 10, output: 50, cacheRead: 0.25, cacheWrite: 12.5 },
  "claude-fable-5": { input: 10, output: 50, cacheRead: 1, cacheWrite: 12.5 },
};

// What a service adds around a request to explain its tools or reply format.
const HIDDEN_PROMPT_TOKENS = 1000;

export function configuredPrice(settings: Settings, modelId: string): Price | undefined {
  const price = Object.hasOwn(settings.llm.prices, modelId) ? settings.llm.prices[modelId] : undefined;
  if (!price) return undefined;
  const { input, output, cache_read = input, cache_write = input * 1.25 } = price;
  return { input, output, cacheRead: cache_read, cacheWrite: cache_write };
}

export function claudePrice(settings: Settings, modelId: string): Price | undefined {
  const undated = modelId.replace(/-\d{8}$/, "");
  return (
    configuredPrice(settings, modelId) ?? (Object.hasOwn(CLAUDE_PRICES, undated) ? CLAUDE_PRICES[undated] : undefined)
  );
}

export function batchPrice(price: Price): Price {
  const { input, output, cacheRead, cacheWrite } = price;
  return { ...price, input: input / 2, output: output / 2, cacheRead: cacheRead / 2, cacheWrite: cacheWrite / 2 };
}

export function allInputTokens(usage: TokenUsage): number {
  return usage.inputTokens + usage.cacheReadTokens + usage.cacheWriteTokens;
}

export function costOf(price: Price, usage: TokenUsage): number {
  const factor = price.above && allInputTokens(usage) > price.above.inputTokens ? price.above.factor : 1;
  const input = usage.inputTokens * price.input + usage.cacheReadTokens * price.cacheRead;
  return (factor * (input + usage.cacheWriteTokens * price.cacheWrite + usage.outputTokens * price.output)) / 1e6;
}

/** The most a request can use and cost. A token is at least one byte, so this holds for any script and tokenizer. */
export function worstCaseOf(model: ModelFacts, request: ModelRequest): { usd?: number; tokens: number } {
  const { price, overrunTokens = 0 } = model;
  const inputTokens = bytesIn(request) + HIDDEN_PROMPT_TOKENS;
  const outputTokens = request.maxTokens + overrunTokens;
  const usage = { ...NO_USAGE, inputTokens, outputTokens };
  const usd = price && costOf({ ...price, input: Math.max(price.input, price.cacheWrite, price.cacheRead) }, usage);
  return { usd, tokens: inputTokens + outputTokens };
}

/** The model as its batch service prices it. */
export function inBatch<Model extends ModelFacts>(model: Model): Model {
  return { ...model, price: model.price && batchPrice(model.price) };
}
