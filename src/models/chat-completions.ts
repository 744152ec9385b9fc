import { z } from "zod";
import type { Effort } from "../config/sections/board.ts";
import { isPlainObject } from "../text/hash.ts";
import { validate } from "../text/validate.ts";
import { bytesIn } from "./context.ts";
import type { ModelReply, ModelRequest } from "./model.ts";

/** The optional parts of a request, on which servers differ. */
export interface Dialect {
  format?: "json_schema" | "json_object";
  limitField: "max_tokens" | "max_completion_tokens";
  effort?: Effort;
  isLocal: boolean;
}

// Far more than one claim needs of sentences, targets or fields.
const MAX_INNER_ITEMS = 12;

/** A small model that starts a list of numbers may never end it, so lists inside a list's items get a limit. */
function withBoundedLists(schema: Record<string, unknown>, depth = 0): Record<string, unknown> {
  const { items, properties } = schema;
  if (isPlainObject(items)) {
    return { ...(depth > 0 && { maxItems: MAX_INNER_ITEMS }), ...schema, items: withBoundedLists(items, depth + 1) };
  }
  if (!isPlainObject(properties)) return schema;
  const bounded = Object.entries(properties).map(([name, field]) => [
    name,
    isPlainObject(field) ? withBoundedLists(field, depth) : field,
  ]);
  return { ...schema, properties: Object.fromEntries(bounded) };
}

/** Hosted services accept few schema keywords, so only a local server is given the limits. */
export function responseFormat(schema: Record<string, unknown>, isLocal: boolean): object {
  const enforced = isLocal ? withBoundedLists(schema) : schema;
  return { type: "json_schema", json_schema: { name: "reply", strict: true, schema: enforced } };
}

/** A server that enforces the schema does not always show it to the model, so the instructions carry it too. */
export function systemWithSchema({ system, jsonSchema }: ModelRequest): string {
  return jsonSchema ? `${system}\n\nWrite the JSON on one line. Its schema: ${JSON.stringify(jsonSchema)}` : system;
}

export function bodyFor(
  model: string,
  request: ModelRequest,
  { format, limitField, effort, isLocal }: Dialect,
): object {
  const { jsonSchema } = request;
  return {
    model,
    messages: [
      { role: "system", content: systemWithSchema(request) },
      { role: "user", content: request.user },
    ],
    [limitField]: request.maxTokens,
    reasoning_effort: effort === "off" ? "none" : effort,
    response_format:
      jsonSchema && format && (format === "json_schema" ? responseFormat(jsonSchema, isLocal) : { type: format }),
  };
}

export const REFUSES_FORMAT = /response_format|json_schema|json_object|grammar|structured output/i;

/** The dialect without what the server's error objects to. Undefined if the error is about something else. */
export function dialectAfter(error: string, dialect: Dialect): Dialect | undefined {
  if (dialect.limitField === "max_tokens" && /use .?max_completion_tokens/i.test(error)) {
    return { ...dialect, limitField: "max_completion_tokens" };
  }
  if (dialect.effort && /reasoning|think/i.test(error)) return { ...dialect, effort: undefined };
  if (!dialect.format || !REFUSES_FORMAT.test(error)) return undefined;
  return { ...dialect, format: dialect.format === "json_schema" ? "json_object" : undefined };
}

const Tokens = z.int().nonnegative();
const Choice = z.object({
  finish_reason: z.string().nullish(),
  message: z.object({
    content: z.union([z.string(), z.array(z.object({ text: z.string().optional() }))]).nullish(),
    refusal: z.string().nullish(),
  }),
});
const Completion = z.object({
  choices: z.tuple([Choice], Choice),
  usage: z
    .object({
      prompt_tokens: Tokens,
      completion_tokens: Tokens,
      total_tokens: Tokens.nullish(),
      prompt_tokens_details: z.object({ cached_tokens: Tokens.nullish() }).nullish(),
      cost: z.number().nonnegative().optional().catch(undefined),
    })
    .nullish(),
});

/** Some servers leave a model's thinking in its reply. */
export function withoutThinking(text: string): string {
  return text.replace(/^\s*<think>[\s\S]*?<\/think>\s*/, "");
}

/** A reply that does not say what it used is counted at a token for each byte sent, and at the longest reply allowed. */
export function replyFrom(completion: unknown, request: ModelRequest): ModelReply {
  const { choices, usage } = validate(Completion, completion, "The reply");
  const [{ finish_reason: finish, message }] = choices;
  const text = Array.isArray(message.content) ? message.content.map((part) => part.text).join("") : message.content;
  const input = usage?.prompt_tokens ?? bytesIn(request);
  const cached = Math.min(input, usage?.prompt_tokens_details?.cached_tokens ?? 0);
  // Some services count thinking in the total alone.
  const output = Math.max(usage?.completion_tokens ?? request.maxTokens, (usage?.total_tokens ?? 0) - input);
  return {
    text: withoutThinking(text ?? ""),
    stop: message.refusal || finish === "content_filter" ? "refused" : finish === "length" ? "cut_off" : "done",
    usage: { inputTokens: input - cached, outputTokens: output, cacheReadTokens: cached, cacheWriteTokens: 0 },
    usd: usage?.cost,
  };
}
