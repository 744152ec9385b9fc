import type Anthropic from "@anthropic-ai/sdk";
import { z } from "zod";
import { redact } from "../config/secrets.ts";
import type { Settings } from "../config/settings.ts";
import { codeOf, messageOf } from "../errors.ts";
import { serviceFetch } from "../net/client.ts";
import { oneLine } from "../text/printable.ts";
import { validate } from "../text/validate.ts";
import { type BatchService, type LanguageModel, ModelError, type ModelReply, type ModelRequest } from "./model.ts";
import { claudePrice } from "./prices.ts";

const TIME_LIMIT_MS = 10 * 60_000;
const CLOCK_SLACK_MS = 5 * 60_000;
const EFFORTS = ["low", "medium", "high", "xhigh", "max"] as const;
const NEVER_SENT = /^(offline|address_refused|ECONNREFUSED|ENOTFOUND|EAI_AGAIN|ENETUNREACH|EHOSTUNREACH)$/;

type Sdk = typeof Anthropic;

function paramsFor(model: string, request: ModelRequest, thinking?: string): Anthropic.MessageCreateParamsNonStreaming {
  const effort = EFFORTS.find((level) => level === thinking);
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

function causesOf(error: unknown): unknown[] {
  return error instanceof Error && error.cause ? [error, ...causesOf(error.cause)] : [error];
}

function classify(sdk: Sdk, error: unknown): ModelError {
  const causes = causesOf(error);
  const detail = redact(oneLine(messageOf(causes[1] ?? error), 300));
  if (!(error instanceof sdk.APIError) || error.status === undefined) {
    const neverSent = causes.some((cause) => NEVER_SENT.test(codeOf(cause) ?? ""));
    return new ModelError(neverSent ? "rejected" : "lost", `No answer from Claude: ${detail}`);
  }
  // A gateway that gave up waiting does not know whether the work was done.
  if (error.status === 502 || error.status === 504) return new ModelError("lost", `No answer from Claude: ${detail}`);
  if (error.status === 429 || error.status === 408 || error.status >= 500) {
    const seconds = Number.parseFloat(error.headers?.get("retry-after") ?? "");
    return new ModelError("busy", `Claude is busy: ${detail}`, Number.isNaN(seconds) ? undefined : seconds * 1000);
  }
  const advice =
    error.status === 401 ? " Check ANTHROPIC_API_KEY." : error.status === 404 ? " Check the model's name." : "";
  return new ModelError("rejected", `Claude refused the request: ${detail}${advice}`);
}

function batchService(model: string, call: Call): BatchService {
  return {
    submit: (requests, signal) =>
      call(async (client) => {
        const list = [...requests].map(([id, request]) => ({ custom_id: id, params: paramsFor(model, request) }));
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
    results: (serviceId, signal) =>
      call(async (client) => {
        const batch = await client.messages.batches.retrieve(serviceId, null, { signal });
        if (batch.processing_status !== "ended") return undefined;
        const replies = new Map<string, ModelReply | string>();
        for await (const { custom_id, result } of await client.messages.batches.results(serviceId, {}, { signal })) {
          replies.set(
            custom_id,
            result.type === "succeeded" ? replyFrom(result.message) : `The request ${result.type}.`,
          );
        }
        return replies;
      }),
  };
}

type Call = <Result>(use: (client: Anthropic) => Promise<Result>) => Promise<Result>;

export async function claudeModel(
  settings: Settings,
  apiKey: string,
  id: string,
  thinking?: string,
): Promise<LanguageModel> {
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
    id,
    price: claudePrice(settings, id),
    complete: (request, signal) =>
      call(async () => replyFrom(await client.messages.create(paramsFor(id, request, thinking), { signal }))),
    batches: batchService(id, call),
  };
}
