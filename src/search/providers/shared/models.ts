import type { Price } from "../../../models/model.ts";
import { CEILING, claudePrice, costOf } from "../../../models/prices.ts";
import { Failure } from "../../failure.ts";
import type { Cited, Cost, Found, SearchRequest, Setup } from "../../provider.ts";

/** What `providers.NAME.model` and `research_model` default to. */
export const DEFAULT_MODELS = {
  claude: "claude-haiku-5-5",
  openai: "gpt-6-luna",
  openaiResearch: "gpt-6.2-sol",
  gemini: "gemini-flash-latest",
  geminiResearch: "deep-research-preview-04-2026",
};

const price = (input: number, output: number): Price => ({ input, output, cacheRead: input, cacheWrite: input });

/** List prices of December 2026. `llm.prices` overrides and extends them. */
const PRICES = new Map([
  [DEFAULT_MODELS.openai, { ...price(0.1, 0.5), above: { inputTokens: 272_000, factor: 2 } }],
  [DEFAULT_MODELS.openaiResearch, price(2, 10)],
  [DEFAULT_MODELS.gemini, price(1.5, 9)],
]);
const USD_A_SEARCH = 0.01;

export const MODEL_TIME_LIMIT_S = 120;

export interface ModelUse {
  searches: number;
  inputTokens: number;
  outputTokens: number;
}

/** The limits for one search or answer. Search results are billed as input tokens. */
export const ONE_QUESTION: ModelUse = { searches: 3, inputTokens: 90_000, outputTokens: 4096 };

/** `use`, with any limits that native options override. */
export function allowedUse(use: ModelUse, outputTokens = use.outputTokens, searches = use.searches): ModelUse {
  return { searches, inputTokens: (use.inputTokens * searches) / use.searches, outputTokens };
}

/** No service limits what a model reads, but after each search it can read no more than its context window. */
export function worstUse(use: ModelUse, contextTokens: number): ModelUse {
  return { ...use, inputTokens: use.inputTokens + use.searches * contextTokens };
}

export function usdOfUse({ settings }: Setup, model: string, use: ModelUse, usdASearch = USD_A_SEARCH): number {
  const tokenPrice = claudePrice(settings, model) ?? PRICES.get(model) ?? CEILING;
  return use.searches * usdASearch + costOf(tokenPrice, { ...use, cacheReadTokens: 0, cacheWriteTokens: 0 });
}

export function searchPrompt({ query, count }: SearchRequest): string {
  const task = `Search the web, then list up to ${count} pages that best match this query, citing each in one sentence.`;
  return `${task}\n\nQuery: ${query}`;
}

export function answerPrompt(question: string): string {
  return `Search the web, then answer this question briefly, citing your sources.\n\nQuestion: ${question}`;
}

/** A model may not have searched at all, so prose without sources does not mean that the web has nothing. */
export function citedHits({ citations, panels, usd }: Cited & Cost): Found & Cost {
  if (citations.length === 0)
    throw new Failure("malformed", "The model cited no source.", usd === undefined ? {} : { cost: { usd } });
  return { hits: citations, panels, usd };
}
