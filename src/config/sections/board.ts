import { z } from "zod";
import { marked } from "./marks.ts";

const schemaReference = z.string().regex(/^[^:]+:[\w$]+$/, 'expected "FILE:EXPORT", such as "schemas:MemoMetaSchema"');

export const schemas = z.strictObject({
  node: schemaReference.optional().describe("The zod schema of a node's meta, as FILE:EXPORT."),
  memo: schemaReference.optional().describe("The zod schema of a memo's meta, as FILE:EXPORT."),
});

const price = z.strictObject({
  input: z.number().nonnegative(),
  output: z.number().nonnegative(),
  cache_read: z.number().nonnegative().optional(),
  cache_write: z.number().nonnegative().optional(),
});

export const DEFAULT_MODEL = "claude-sonnet-5-5";

export const Effort = z.enum(["off", "minimal", "low", "medium", "high", "xhigh", "max"]);
export type Effort = z.infer<typeof Effort>;

const address = z.url({ protocol: /^https?$/, error: "expected an address that starts with http:// or https://" });

export const llm = z.strictObject({
  default_model: z
    .string()
    .min(1)
    .default(DEFAULT_MODEL)
    .describe("The model that reads: Claude's, one of pi's or, with `base_url`, one of that server's."),
  base_url: marked(
    "privileged",
    address.optional().describe("An OpenAI-compatible server, such as http://127.0.0.1:8080/v1."),
  ),
  api_key: marked(
    "privileged",
    z.string().optional().describe("That server's key: a variable's name, \"!command\", or the key itself."),
  ),
  context_tokens: z
    .int()
    .min(1024)
    .optional()
    .describe("The context of that server's model, or of a local one in pi. Default: what the server or pi says."),
  effort: Effort.default("low").describe("How much a model that can think should think."),
  fallback_model: z.string().min(1).optional().describe("A stronger model for replies that fail validation."),
  max_tokens: z.int().min(256).default(8000).describe("The longest reply asked for."),
  concurrency: z
    .int()
    .min(1)
    .max(64)
    .default(4)
    .describe("Requests at once. Halved while the service pushes back. Unless set, a local model gets one."),
  cache_path: marked("path", z.string().optional().describe("A folder of answers that sibling boards can share.")),
  prices: marked(
    "privileged",
    z
      .record(z.string(), price)
      .default({})
      .describe("By model: `input`, `output`, `cache_read`, `cache_write` in dollars per million tokens."),
  ),
});

export const budget = z.strictObject({
  max_usd: marked("cap", z.number().nonnegative().optional().describe("The most a board may spend in its life.")),
  max_tokens: marked(
    "cap",
    z.int().nonnegative().default(2_000_000).describe("The same, in tokens, for models that a subscription pays for."),
  ),
});

export const privacy = z.strictObject({
  send_to_models: z.boolean().default(false).describe("Let a model read private sources and nodes."),
  send_to_endpoint: address.optional().describe("Let only the local model server at this address read them."),
  show_to_agents: z.boolean().default(false).describe("Let tool results hold private sources and nodes."),
});

export const tools = z.strictObject({
  disabled: z.array(z.string()).default([]).describe('Tools to switch off, such as ["corkboard_ask"].'),
});
