import type { ExtensionContext } from "@earendil-works/pi-coding-agent";
import type { Effort } from "../../config/sections/board.ts";
import { THINKING_TOKENS } from "../../models/context.ts";
import { localUrlOf } from "../../models/local.ts";
import type { ModelFacts, Price } from "../../models/model.ts";
import { CEILING, FREE } from "../../models/prices.ts";

export type PiModel = NonNullable<ExtensionContext["model"]>;
type Registry = ExtensionContext["modelRegistry"];

// pi calls these logins subscriptions, but use through pi can be billed by the token.
const BILLED_LOGINS = ["anthropic", "github-copilot"];
// Flat plans and free tiers that take a key, which pi lists at no cost.
const FLAT_PLAN = /-token-plan|^kimi-coding\/|:free$/;
// For these APIs pi adds a thinking budget on top of `maxTokens`, unless the model takes an effort.
const ADDS_THINKING = ["anthropic-messages", "bedrock-converse-stream"];
// The longest reply of any model in pi's catalogue that cannot be given a limit.
const LONGEST_REPLY_TOKENS = 128_000;

function isOnSubscription(registry: Registry, model: PiModel): boolean {
  if (FLAT_PLAN.test(`${model.provider}/${model.id}`)) return true;
  const isSubscription = registry.getProvider?.(model.provider)?.auth.oauth?.isSubscription === true;
  return isSubscription && registry.isUsingOAuth(model) && !BILLED_LOGINS.includes(model.provider);
}

function listedPrice({ cost }: PiModel): Price | undefined {
  const { input, output, cacheRead, cacheWrite, tiers = [] } = cost;
  // pi gives zero for a price that it does not know.
  if (input + output <= 0) return undefined;
  if (tiers.length === 0) return { input, output, cacheRead, cacheWrite };
  const inputTokens = Math.min(...tiers.map((tier) => tier.inputTokensAbove));
  const factor = Math.max(
    1,
    ...tiers.flatMap((tier) => [tier.input / input, tier.output / output]).filter(Number.isFinite),
  );
  return { input, output, cacheRead, cacheWrite, above: { inputTokens, factor } };
}

function compatFlag({ compat }: PiModel, name: string): unknown {
  return Object.entries(compat ?? {}).find(([key]) => key === name)?.[1];
}

function thinkingOf(model: PiModel, effort: Effort): Pick<ModelFacts, "thinkingTokens" | "overrunTokens"> {
  // A virtual model chooses its own model and effort for each request.
  if (model.api === "pi-virtual") return { thinkingTokens: THINKING_TOKENS.low, overrunTokens: THINKING_TOKENS.max };
  const room = model.reasoning ? THINKING_TOKENS[effort] : 0;
  if (compatFlag(model, "supportsMaxOutputTokens") === false) {
    return { thinkingTokens: room, overrunTokens: model.maxTokens || LONGEST_REPLY_TOKENS };
  }
  const isAdded = ADDS_THINKING.includes(model.api) && compatFlag(model, "forceAdaptiveThinking") !== true;
  return isAdded ? { overrunTokens: room } : { thinkingTokens: room };
}

/** A model that cannot stop thinking would think hard if no effort were sent, so it gets a low one. */
export function effortFor(model: PiModel, effort: Effort): Effort {
  if (!model.reasoning) return "off";
  return effort === "off" && model.thinkingLevelMap?.off === null ? "low" : effort;
}

export function factsOf(registry: Registry, model: PiModel, effort: Effort): ModelFacts {
  const localUrl = localUrlOf(model.baseUrl, model.id);
  const price = listedPrice(model) ?? (localUrl ? FREE : CEILING);
  return {
    id: model.id,
    price: isOnSubscription(registry, model) ? undefined : price,
    localUrl,
    // Zero means unknown.
    contextTokens: model.contextWindow || undefined,
    maxReplyTokens: model.maxTokens || undefined,
    ...thinkingOf(model, effort),
  };
}
