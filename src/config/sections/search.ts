import { z } from "zod";
import { nearest } from "../../text/nearest.ts";
import { marked } from "./marks.ts";

/** The names in the search registry. */
export const PROVIDER_NAMES = `searxng custom duckduckgo exa_keyless tavily_keyless firecrawl_keyless you_keyless
  langsearch ollama marginalia tavily exa brave linkup parallel firecrawl websearchapi serper you jina valyu searchapi
  perplexity claude openai gemini codex claude_code wikipedia openalex crossref arxiv github local cloudflare crawl4ai`.split(
  /\s+/,
);

const REGISTERS = ["wikidata", "littlesis", "gleif", "companies_house", "opensanctions"];

/** Services that other steps call, and that take an address or a key in the same way. */
const OTHER_SERVICES = [...REGISTERS, "anthropic", "brave_answers", "wayback", "archive_today", "google_docs"];

/** What else people call a provider. */
const OTHER_NAMES = new Map([
  ["you.com", "you"],
  ["youcom", "you"],
  ["searx", "searxng"],
  ["ddg", "duckduckgo"],
  ["anthropic", "claude"],
]);

export const Capability = z.enum(["search", "contents", "answer", "research"]);
export type Capability = z.infer<typeof Capability>;

export const Tier = z.enum(["free", "monthly", "credit", "paid", "model"]);
export type Tier = z.infer<typeof Tier>;

export const Period = z.enum(["month", "30_days", "life"]);
export type Period = z.infer<typeof Period>;

export const Mode = z.enum(["discovery", "research", "recovery", "grounding"]);
export type Mode = z.infer<typeof Mode>;

function unknownProvider(name: unknown, known: string[]): string {
  const meant = OTHER_NAMES.get(String(name).toLowerCase()) ?? nearest(String(name), known);
  return `there is no provider "${String(name).slice(0, 40)}". Did you mean "${meant}"?`;
}

export const ProviderName = z
  .string()
  .trim()
  .toLowerCase()
  .overwrite((name) => OTHER_NAMES.get(name) ?? name)
  .refine((name) => PROVIDER_NAMES.includes(name), { error: ({ input }) => unknownProvider(input, PROVIDER_NAMES) });

const order = z.array(ProviderName).optional();
const seconds = z.number().positive().max(3600);

export const search = z.strictObject({
  providers: order.describe("Search with only these providers, in this order."),
  contents_providers: order.describe("The same, for hosted readers."),
  answer_providers: order.describe("The same, for answers."),
  research_providers: order.describe("The same, for research jobs."),
  mode: Mode.default("discovery").describe("Orders the providers within a tier, and may add specialist sources."),
  combine: z.boolean().default(false).describe("Ask several providers at once and fuse their hits."),
  combine_deadline_s: seconds.default(10).describe("How long a combined search waits for its slowest provider."),
  timeout_s: seconds.default(30).describe("How long one provider may take, retries included."),
  tries: z.int().min(1).max(10).default(3).describe("Tries at one provider while its failure is a passing one."),
  retry_delay_s: z
    .number()
    .nonnegative()
    .max(60)
    .default(0.25)
    .describe("The wait before a second try. It then doubles."),
  research_deadline_s: marked(
    "privileged",
    z.number().positive().optional().describe("A research job still running after this long is cancelled."),
  ),
  research_poll_s: z
    .number()
    .min(0.1)
    .max(3600)
    .optional()
    .describe("The wait between looks at a job. Default: a tenth of its age, from 0.5 to 30 s."),
  cache_hours: z.number().nonnegative().default(168).describe("How long results are reused. 0 keeps none."),
  prefetch: z.int().min(0).max(10).default(0).describe("How many top hits of a free query are fetched ahead."),
  prefetch_reader: marked(
    "privileged",
    ProviderName.optional().describe("A hosted reader that prefetches, in place of direct requests."),
  ),
  log_url: marked(
    "privileged",
    z
      .url({ protocol: /^postgres(ql)?$/, error: "expected postgres://USER:PASSWORD@HOST[:PORT]/DATABASE" })
      .optional()
      .describe("A PostgreSQL database in which to log queries, hits and traces."),
  ),
  contact: z
    .string()
    .optional()
    .describe("Your email or URL. Wikimedia allows 10 requests a minute without one, and 200 with."),
});

function byCapability<Value extends z.ZodType>(value: Value): z.ZodObject<Record<Capability, z.ZodOptional<Value>>> {
  const each = value.optional();
  return z.strictObject({ search: each, contents: each, answer: each, research: each });
}

const command = z.union([z.string().min(1), z.array(z.string()).min(1)]);

const provider = z.strictObject({
  api_key: z.string().optional().describe('A variable\'s name, "!command", or the key itself.'),
  base_url: z
    .url({ protocol: /^https?$/, error: "expected an address that starts with http:// or https://" })
    .optional()
    .describe("Replaces the scheme, host and port."),
  enabled: z.boolean().optional().describe("`false` switches it off. `true` switches on one that needs no key."),
  tier: Tier.optional().describe("Replaces its tier. `free` also makes its calls cost nothing."),
  max_calls: marked("cap", z.int().nonnegative().optional().describe("The most calls in a `period`.")),
  max_usd: marked("cap", z.number().nonnegative().optional().describe("The most dollars in a `period`.")),
  period: Period.optional().describe("Of its budget. The default is the calendar month, in UTC."),
  prices: byCapability(z.number().nonnegative()).optional().describe("Dollars a call, by capability."),
  options: byCapability(z.record(z.string(), z.unknown()))
    .optional()
    .describe("Its own request fields, by capability."),
  timeout_s: seconds.optional().describe("Replaces `search.timeout_s`."),
  allow_storing: z.boolean().optional().describe("Your plan lets you store its results and crawl from them."),
  model: z.string().min(1).optional().describe("For `claude`, `openai`, `gemini`, `codex` and `claude_code`."),
  research_model: z.string().min(1).optional().describe("The model or agent of `openai` and `gemini` research."),
  account_id: z.string().optional().describe("For `cloudflare`."),
  command: command
    .optional()
    .describe("For `custom`, `codex` and `claude_code`: a shell line, or a program and its arguments."),
  commands: byCapability(command)
    .optional()
    .describe("For `custom`: a command for each capability, in place of `command`."),
  cwd: marked("path", z.string().min(1).optional().describe("For `custom`: the folder that its commands run in.")),
  env: z.record(z.string(), z.string()).optional().describe("Variables to add to a command's environment."),
  capabilities: z.array(Capability).optional().describe('What `custom`\'s `command` does. Default: ["search"].'),
});
export type ProviderSettings = z.infer<typeof provider>;

export const providers = z.record(z.string(), provider).superRefine((table, context) => {
  const known = [...PROVIDER_NAMES, ...OTHER_SERVICES];
  for (const name of Object.keys(table).filter((key) => !known.includes(key))) {
    context.addIssue({ code: "custom", path: [name], message: unknownProvider(name, known) });
  }
});

const requestsPerSecond = z.number().positive().optional().describe("Requests a second to that provider.");

export const searchRateLimits = Object.fromEntries(
  [...PROVIDER_NAMES, ...REGISTERS].map((name) => [`${name}_rps`, requestsPerSecond]),
) as Record<"serper_rps", typeof requestsPerSecond>;
