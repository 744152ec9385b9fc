import { z } from "zod";
import { FAILURE_KINDS } from "./failure.ts";

export const Sitelink = z.object({ url: z.string(), title: z.string().optional() });

export const Hit = z.object({
  url: z.string(),
  title: z.string(),
  snippet: z.string(),
  providers: z.array(z.string()),
  score: z.number().describe("The sum of 1 / (60 + rank) over its providers."),
  date: z.string().optional().describe("As the provider wrote it."),
  text: z.string().optional().describe("The page's text, where a provider returned it."),
  textProvider: z.string().optional().describe("Whose `text` that is."),
  partialText: z.boolean().optional().describe("The provider may have cut or rewritten `text`, so it is not stored."),
  sitelinks: z.array(Sitelink).optional().describe("Other pages of the site, which the engine lists under this one."),
  seen: z.boolean().optional().describe("An earlier query of the session found it too."),
});
/** One page that a search found, merged across the providers that returned it. */
export type Hit = z.infer<typeof Hit>;

/** What a provider shows beside its hits, such as an answer box. The provider wrote it, so it is not a source. */
export const Panel = z.object({
  kind: z.enum(["answer", "knowledge", "suggestions", "question"]),
  title: z.string().optional(),
  text: z.string(),
  url: z.string().optional(),
  facts: z.record(z.string(), z.string()).optional(),
  html: z.string().optional().describe("Markup that the provider's terms ask you to show."),
});
export type Panel = z.infer<typeof Panel>;

export const Trace = z.object({
  provider: z.string(),
  status: z.enum(["ok", "resting", "skipped", ...FAILURE_KINDS]),
  ms: z.number(),
  reason: z.string().optional(),
  cached: z.boolean().optional(),
  calls: z.int().optional().describe("Requests sent, retries and further pages included."),
  usd: z.number().optional().describe("At list price, also where a free allowance covers it."),
  notHonoured: z.array(z.string()).optional().describe("Filters that this provider could not apply."),
});
/** What happened at one provider: its status, time and cost. */
export type Trace = z.infer<typeof Trace>;

export const SearchResult = z.object({
  query: z.string(),
  hits: z.array(Hit),
  traces: z.array(Trace),
  panels: z.array(Panel.extend({ provider: z.string() })).optional(),
  refinedQuery: z.string().optional().describe("What was searched for, where the session added to the query."),
  notes: z.array(z.string()).optional().describe("What else went wrong, such as a prefetch that read nothing."),
  error: z.string().optional().describe("Why the web could not be searched. Without it, no hits means none found."),
});
/** The hits for one query, with a trace for each provider tried or skipped. */
export type SearchResult = z.infer<typeof SearchResult>;

export function usdOf(traces: Trace[]): number {
  return Number(traces.reduce((sum, trace) => sum + (trace.usd ?? 0), 0).toFixed(6));
}
