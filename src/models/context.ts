import type { Effort } from "../config/sections/board.ts";
import type { ModelFacts, ModelRequest } from "./model.ts";

// Low for English, so that most requests fit at the first try. One that does not is refused by the server, and split.
const BYTES_PER_TOKEN = 3.3;
// What a chat template adds around the messages.
const TEMPLATE_TOKENS = 64;

/** The room left for thinking at each effort. */
export const THINKING_TOKENS: Record<Effort, number> = {
  off: 0,
  minimal: 1024,
  low: 2048,
  medium: 8192,
  high: 16_384,
  xhigh: 32_768,
  max: 32_768,
};

export function bytesIn({ system, user, jsonSchema }: Omit<ModelRequest, "maxTokens">): number {
  return Buffer.byteLength(system + user + JSON.stringify(jsonSchema ?? ""));
}

/** The tokens of the model's context that the request leaves for the reply. */
export function roomAfter(model: ModelFacts, request: Omit<ModelRequest, "maxTokens">): number {
  const { contextTokens = Number.POSITIVE_INFINITY } = model;
  return contextTokens - TEMPLATE_TOKENS - Math.ceil(bytesIn(request) / BYTES_PER_TOKEN);
}

/** How many bytes of text fit beside the instructions, if the text may take this share of the context that they leave. */
export function textBytesFor(
  model: ModelFacts,
  instructions: Pick<ModelRequest, "system" | "jsonSchema">,
  share: number,
): number {
  return Math.max(0, Math.floor(roomAfter(model, { ...instructions, user: "" }) * share * BYTES_PER_TOKEN));
}

/** The request with room for thinking, within the model's limits. */
export function fittedTo(model: ModelFacts, request: ModelRequest): ModelRequest {
  const { thinkingTokens = 0, maxReplyTokens = Number.POSITIVE_INFINITY } = model;
  const maxTokens = Math.min(request.maxTokens + thinkingTokens, maxReplyTokens, roomAfter(model, request));
  return { ...request, maxTokens: Math.max(0, maxTokens) };
}
