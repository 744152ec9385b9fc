import { z } from "zod";
import { Mode, ProviderName } from "../config/sections/search.ts";
import { isPlainObject } from "../text/hash.ts";

export const MAX_QUERIES = 10;
export const MAX_QUERY_CHARS = 2000;
const FORBIDDEN_FIELD =
  /api_?-?key|^key$|(^|_)token$|authori[sz]ation|secret|url$|webhook|callback|command|mcp|^tools$/i;

export const Query = z.string().trim().min(1, "it is empty").max(MAX_QUERY_CHARS);

/** "https://www.Example.com/a" and "*.example.com" both mean example.com. */
function bareDomain(typed: string): string {
  const address = `http://${typed.replace(/^(\w+:\/\/|site:)/i, "").replace(/^(\*?\.|www\.)/i, "")}`;
  return URL.canParse(address) ? new URL(address).hostname : "";
}

const Domain = z
  .string()
  .trim()
  .overwrite(bareDomain)
  .regex(/^[\w.-]+$/, 'expected a domain, such as "example.com"');

export const Filters = z.object({
  recency: z.enum(["day", "week", "month", "year"]).optional().describe("Only pages from the last such period."),
  since: z.iso.date().optional().describe("Only pages from this day (YYYY-MM-DD) on."),
  until: z.iso.date().optional().describe("Only pages up to this day."),
  domains: z.array(Domain).max(20).optional().describe("Only these sites."),
  excludeDomains: z.array(Domain).max(20).optional().describe("Not these sites."),
  language: z
    .string()
    .toLowerCase()
    .regex(/^[a-z]{2,3}$/, 'expected a code such as "en"')
    .optional()
    .describe('A language code, such as "de".'),
  country: z
    .string()
    .toLowerCase()
    .regex(/^[a-z]{2}$/, 'expected a code such as "us"')
    .optional()
    .describe('A country code, such as "fr".'),
  news: z.boolean().optional().describe("Search the news."),
  pageText: z.boolean().optional().describe("Ask for each page's text too, where the provider has it."),
});
export type Filters = z.infer<typeof Filters>;

function isHarmless(value: unknown, depth = 0): boolean {
  if (depth > 8) return false;
  if (Array.isArray(value)) return value.every((item) => isHarmless(item, depth + 1));
  if (!isPlainObject(value)) return true;
  return Object.entries(value).every(([name, inner]) => !FORBIDDEN_FIELD.test(name) && isHarmless(inner, depth + 1));
}

/** What searches, answers and research jobs all take. */
export const routingFields = {
  providers: z.array(ProviderName).max(40).optional().describe("Ask only these providers, in this order."),
  native: z
    .record(z.string(), z.record(z.string(), z.unknown()))
    .refine((table) => Object.keys(table).every((name) => ProviderName.safeParse(name).data === name), {
      error: "each key must be a provider's name, in lower case",
    })
    .refine(isHarmless, "keys, addresses, tools and commands can be set only in config.toml")
    .optional()
    .describe('A provider\'s own request fields, such as {"tavily": {"search_depth": "advanced"}}. `help` lists them.'),
  fresh: z.boolean().optional().describe("Do not reuse an earlier result."),
};

export const SearchOptions = z.strictObject({
  count: z.int().min(1).max(100).optional().describe("Hits for each query. The default is 10."),
  ...Filters.shape,
  mode: Mode.optional().describe("research adds scholarly sources, grounding adds Wikipedia, recovery suits titles."),
  combine: z.boolean().optional().describe("Ask several providers at once and fuse their hits."),
  ...routingFields,
});
export type SearchOptions = z.infer<typeof SearchOptions>;
