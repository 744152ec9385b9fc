import { z } from "zod";
import type { Capability } from "../../config/sections/search.ts";

export type NativeFields = Record<string, z.ZodType>;

const flag = z.boolean();
const text = z.string();
const table = z.record(z.string(), z.unknown());
const texts = z.array(text);
const range = (min: number, max: number): z.ZodType => z.int().min(min).max(max);
const count = z.int().min(1);
const oneOf = (choices: string): z.ZodType => z.enum(choices.split(" "));
/** For a list that the vendor keeps adding to: these are shown, and any other is taken. */
const suchAs = (choices: string): z.ZodType => z.union([oneOf(choices), text]);

function each(capabilities: Capability[], fields: NativeFields): Partial<Record<Capability, NativeFields>> {
  return Object.fromEntries(capabilities.map((capability) => [capability, fields]));
}

const tavily = {
  ...each(["search", "answer"], {
    search_depth: oneOf("basic advanced fast ultra-fast"),
    topic: oneOf("general news finance"),
    chunks_per_source: count,
    include_answer: z.union([flag, oneOf("basic advanced")]),
    auto_parameters: flag,
    exact_match: flag,
  }),
  contents: { extract_depth: oneOf("basic advanced") },
  research: { model: oneOf("mini pro auto"), citation_format: oneOf("numbered mla apa chicago") },
};
const firecrawl = {
  search: { location: text, categories: z.array(z.unknown()), sources: z.array(z.unknown()), scrapeOptions: table },
  contents: { onlyMainContent: flag, maxAge: z.int().min(0), waitFor: z.int().min(0), parsers: z.array(z.unknown()) },
};
const you = { search: { safesearch: oneOf("off moderate strict") } };
const braveAnswers = {
  country: text,
  language: text,
  safesearch: oneOf("off moderate strict"),
  max_completion_tokens: count,
};
const valyuType = suchAs("web all proprietary news");
const linkupDepth = suchAs("fast standard deep");

/** The vendors' own request fields that we know, by provider and capability. */
export const NATIVE_FIELDS: Record<string, Partial<Record<Capability, NativeFields>>> = {
  searxng: { search: { engines: text, categories: text, safesearch: z.literal([0, 1, 2, "0", "1", "2"]) } },
  duckduckgo: { search: { kl: text } },
  tavily_keyless: { search: tavily.search ?? {}, contents: tavily.contents },
  firecrawl_keyless: firecrawl,
  you_keyless: you,
  langsearch: { search: { contents: table } },
  marginalia: { search: { dc: count } },
  tavily,
  exa: {
    search: { type: suchAs("lite auto fast deep"), category: text, additionalQueries: texts, contents: table },
    contents: { maxAgeHours: z.int().min(-1), text: z.union([flag, table]) },
    answer: { text: flag, systemPrompt: text },
    research: { effort: suchAs("minimal low medium high xhigh auto"), budget: table },
  },
  brave: {
    search: {
      mode: oneOf("web news llm_context videos images places"),
      safesearch: oneOf("off moderate strict"),
      goggles: text,
      spellcheck: flag,
      maximum_number_of_tokens: range(1024, 32_768),
      context_threshold_mode: oneOf("strict balanced lenient disabled"),
      location: text,
    },
    answer: braveAnswers,
    research: {
      ...braveAnswers,
      research_maximum_number_of_queries: range(1, 50),
      research_maximum_number_of_iterations: range(1, 5),
      research_maximum_number_of_seconds: range(1, 300),
      research_maximum_number_of_tokens_per_query: range(1024, 16_384),
    },
  },
  linkup: {
    ...each(["search", "answer"], { depth: linkupDepth }),
    contents: { renderJs: flag },
    research: { reasoningDepth: oneOf("S M L XL") },
  },
  parallel: {
    search: { mode: oneOf("turbo fast basic advanced"), objective: text, advanced_settings: table },
    ...each(["answer", "research"], { processor: suchAs("lite base core pro ultra") }),
  },
  firecrawl,
  websearchapi: { search: { includeAnswer: flag } },
  serper: { search: { location: text, autocorrect: flag, tbs: text } },
  you,
  jina: { search: { location: text }, contents: { "x-target-selector": text, "x-token-budget": count } },
  valyu: {
    search: { search_type: valyuType, relevance_threshold: z.number().min(0).max(1), fast_mode: flag },
    answer: { search_type: valyuType, system_instructions: text },
    research: { mode: suchAs("fast standard heavy max") },
  },
  searchapi: { search: { engine: text, location: text } },
  perplexity: {
    search: { max_tokens_per_page: count },
    ...each(["answer", "research"], {
      preset: suchAs("fast low medium high xhigh"),
      instructions: text,
      max_steps: count,
      max_output_tokens: count,
    }),
  },
  claude: each(["search", "answer"], { max_uses: range(1, 20), max_tokens: range(1, 64_000) }),
  openai: each(["search", "answer", "research"], {
    max_tool_calls: range(1, 100),
    max_output_tokens: range(16, 128_000),
    search_context_size: oneOf("low medium high"),
    reasoning: z.strictObject({ effort: oneOf("none minimal low medium high xhigh") }),
  }),
  gemini: each(["search", "answer"], {
    generationConfig: z
      .strictObject({ maxOutputTokens: range(1, 65_536), temperature: z.number().min(0).max(2) })
      .partial(),
  }),
  codex: each(["search", "answer"], { model_reasoning_effort: oneOf("minimal low medium high xhigh") }),
  claude_code: each(["search", "answer"], { effort: oneOf("low medium high"), max_turns: range(1, 20) }),
  wikipedia: { search: { srsort: text } },
  openalex: { search: { filter: text, sort: text } },
  crossref: { search: { filter: text, sort: text, order: oneOf("asc desc") } },
  arxiv: {
    search: { sortBy: oneOf("relevance lastUpdatedDate submittedDate"), sortOrder: oneOf("ascending descending") },
  },
  github: { search: { kind: oneOf("repositories issues code"), sort: text, order: oneOf("asc desc") } },
  cloudflare: { contents: { gotoOptions: table } },
  crawl4ai: { contents: { f: oneOf("fit raw") } },
};
