import type Anthropic from "@anthropic-ai/sdk";
import { z } from "zod";
import { hasKey, resolveKey } from "../config/secrets.ts";
import type { Effort } from "../config/sections/board.ts";
import type { Settings } from "../config/settings.ts";
import { messageOf } from "../errors.ts";
import { serviceFetch } from "../net/client.ts";
import { validate } from "../text/validate.ts";
import { THINKING_TOKENS } from "./context.ts";
import { errorOfStatus, errorWithoutAnswer } from "./failures.ts";
import type {
  BatchReplies,
  BatchService,
  LanguageModel,
  ModelError,
  ModelFacts,
  ModelReply,
  ModelRequest,
} from "./model.ts";
import { CEILING, claudePrice } from "./prices.ts";

const TIME_LIMIT_MS = 10 * 60_000;
const CLOCK_SLACK_MS = 5 * 60_000;
const KEY_VARIABLES = ["ANTHROPIC_API_KEY"];
// These models refuse `effort`, and do not think unless asked to.
const WITHOUT_EFFORT = /^claude-(3|haiku-4|sonnet-4-(0|5|\d{8})|opus-4-(0|1|\d{8}))/;
// The least of any current model.
const LIMITS = { contextTokens: 200_000, maxReplyTokens: 64_000 };

type Sdk = typeof Anthropic;
type ClaudeEffort = Exclude<Effort, "off" | "minimal">;

/** The newest models cannot stop thinking, so the lowest effort stands for "off". */
function effortFor(model: string, effort: Effort): ClaudeEffort | undefined {
  if (WITHOUT_EFFORT.test(model)) return undefined;
  return effort === "off" || effort === "minimal" ? "low" : effort;
}

function paramsFor(
  model: string,
  request: ModelRequest,
  effort?: ClaudeEffort,
): Anthropic.MessageCreateParamsNonStreaming {
  const format = request.jsonSchema && { type: "json_schema" as const, schema: request.jsonSchema };
  return {
    model,
    max_tokens: request.maxTokens,
    system: [{ type: "text", text: request.system, cache_control: { type: "ephemeral" } }],
    messages: [{ role: "user", content: request.user }],
    ...((format || effort) && { output_config: { format, effort } }),
  };
}

const Tokens = z.int().nonnegative();
// Validated because ANTHROPIC_BASE_URL may be a gateway. A reply with no usage counts as lost, at its worst-case cost.
const Message = z.object({
  content: z.array(z.object({ type: z.string(), text: z.string().optional() })),
  stop_reason: z.string().nullish(),
  usage: z.object({
    input_tokens: Tokens,
    output_tokens: Tokens,
    cache_read_input_tokens: Tokens.nullish(),
    cache_creation_input_tokens: Tokens.nullish(),
  }),
});

function replyFrom(message: unknown): ModelReply {
  const { content, stop_reason: stop, usage } = validate(Message, message, "The reply");
  const cutOff = stop === "max_tokens" || stop === "model_context_window_exceeded";
  return {
    text: content.map((block) => (block.type === "text" ? block.text : "")).join(""),
    stop: cutOff ? "cut_off" : stop === "refusal" ? "refused" : "done",
    usage: {
      inputTokens: usage.input_tokens,
      outputTokens: usage.output_tokens,
      cacheReadTokens: usage.cache_read_input_tokens ?? 0,
      cacheWriteTokens: usage.cache_creation_input_tokens ?? 0,
    },
  };
}

function classify(sdk: Sdk, error: unknown): ModelError {
  if (!(error instanceof sdk.APIError) || error.status === undefined) return errorWithoutAnswer("Claude", error);
  const { status, headers } = error;
  return errorOfStatus("Claude", { status, headers, text: messageOf(error) }, "ANTHROPIC_API_KEY");
}

function replyOrReason(result: Anthropic.Messages.MessageBatchResult): ModelReply | string {
  if (result.type === "succeeded") return replyFrom(result.message);
  if (result.type !== "errored") return `The request ${result.type === "canceled" ? "was cancelled" : "expired"}.`;
  return `The request failed: ${result.error?.error?.message ?? "no reason was given"}`;
}

async function resultsOf(
  client: Anthropic,
  serviceId: string,
  signal?: AbortSignal,
): ReturnType<BatchService["results"]> {
  try {
    const batch = await client.messages.batches.retrieve(serviceId, null, { signal });
    if (batch.processing_status !== "ended") return "running";
    if (batch.archived_at || !batch.results_url) return "gone";
    const replies: BatchReplies = new Map();
    for await (const { custom_id, result } of await client.messages.batches.results(serviceId, {}, { signal })) {
      replies.set(custom_id, replyOrReason(result));
    }
    return replies;
  } catch (error) {
    if (error instanceof Error && "status" in error && (error.status === 404 || error.status === 410)) return "gone";
    throw error;
  }
}

function batchService(model: string, effort: ClaudeEffort | undefined, call: Call): BatchService {
  return {
    submit: (requests, signal) =>
      call(async (client) => {
        const list = [...requests].map(([id, request]) => ({
          custom_id: id,
          params: paramsFor(model, request, effort),
        }));
        return (await client.messages.batches.create({ requests: list }, { signal })).id;
      }),
    find: (since, size, signal) =>
      call(async (client) => {
        const ids: string[] = [];
        for await (const batch of client.messages.batches.list({ limit: 100 }, { signal })) {
          if (Date.parse(batch.created_at) < Date.parse(since) - CLOCK_SLACK_MS) break;
          if (Object.values(batch.request_counts).reduce((sum, count) => sum + count, 0) === size) ids.push(batch.id);
        }
        return ids;
      }),
    results: (serviceId, signal) => call((client) => resultsOf(client, serviceId, signal)),
  };
}

type Call = <Result>(use: (client: Anthropic) => Promise<Result>) => Promise<Result>;

/** The name as Anthropic's API takes it, if it is a Claude model's. */
export function claudeIdOf(name: string): string | undefined {
  return name.match(/^(?:anthropic\/)?(claude.*)/)?.[1];
}

export function hasClaudeKey(settings: Settings): boolean {
  return hasKey(settings, "anthropic", KEY_VARIABLES);
}

export function claudeFacts(settings: Settings, id: string, effort = settings.llm.effort): ModelFacts {
  const thinkingTokens = THINKING_TOKENS[effortFor(id, effort) ?? "off"];
  return { id, price: claudePrice(settings, id) ?? CEILING, thinkingTokens, ...LIMITS };
}

/** Undefined if there is no key. */
export async function claudeModel(
  settings: Settings,
  id: string,
  asked = settings.llm.effort,
): Promise<LanguageModel | undefined> {
  const apiKey = await resolveKey(settings, "anthropic", KEY_VARIABLES);
  if (!apiKey) return undefined;
  const effort = effortFor(id, asked);
  const { default: sdk } = await import("@anthropic-ai/sdk");
  const client = new sdk({
    apiKey,
    authToken: null,
    baseURL: process.env.ANTHROPIC_BASE_URL || settings.providers.anthropic?.base_url,
    fetch: serviceFetch(settings),
    timeout: TIME_LIMIT_MS,
    // Each try must be reserved against the cap first, so retrying is the caller's job.
    maxRetries: 0,
    logLevel: "off",
  });
  const call: Call = (use) => use(client).catch((error: unknown) => Promise.reject(classify(sdk, error)));
  return {
    ...claudeFacts(settings, id, asked),
    complete: (request, signal) =>
      call(async () => replyFrom(await client.messages.create(paramsFor(id, request, effort), { signal }))),
    batches: batchService(id, effort, call),
  };
}
