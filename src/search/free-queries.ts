import { z } from "zod";
import type { CorkboardError } from "../errors.ts";
import { allFinished } from "./all-finished.ts";
import { trySearch } from "./broker.ts";
import type { SearchContext } from "./context.ts";
import { MAX_QUERY_CHARS, SearchOptions } from "./options.ts";
import { privacyRefusal } from "./privacy.ts";
import type { SearchResult } from "./results.ts";
import { providerCalled } from "./route.ts";
import { newFirst, openSession, refine, saveSession } from "./sessions.ts";
import { termsOn } from "./terms.ts";

export const FreeQueryOptions = SearchOptions.extend({
  session: z
    .string()
    .trim()
    .min(1)
    .max(100)
    .optional()
    .describe("A name under which follow-up queries keep the first one's topic and filters, and put new hits first."),
  prefetch: z
    .int()
    .min(0)
    .max(10)
    .optional()
    .describe("Fetch this many top hits ahead, so that reading them is instant."),
});
export type FreeQueryOptions = z.infer<typeof FreeQueryOptions>;

/** Several queries at once. One that could not be searched has its `failure`, and does not stop the others. */
export async function searchQueries(
  queries: string[],
  options: FreeQueryOptions,
  context: SearchContext,
): Promise<{ result: SearchResult; failure?: CorkboardError }[]> {
  const session =
    options.session === undefined ? undefined : openSession(context, options.session, queries[0] ?? "", options);
  const distinct = [...new Set(queries)];
  const order = options.providers?.length ? options.providers : context.settings.search.providers;
  const isLocalOnly = order?.every((name) => providerCalled(name).local);
  let done = 0;
  const searchFor = async (query: string): ReturnType<typeof trySearch> => {
    const sent = session ? refine(session, query).slice(0, MAX_QUERY_CHARS) : query;
    const refusal = isLocalOnly ? undefined : privacyRefusal(context, sent, options.native);
    const { result, failure } = refusal
      ? { result: { hits: [], traces: [] }, failure: refusal }
      : await trySearch(sent, { ...options, ...session?.filters, ...context });
    context.onProgress?.({ step: "search", done: ++done, total: distinct.length, message: query });
    const hits = session ? newFirst(session, result.hits) : result.hits;
    const notes = { ...(sent !== query && { refinedQuery: sent }), ...(failure && { error: failure.message }) };
    return { result: { ...result, query, hits, ...notes }, failure };
  };
  const outcomes = await allFinished(distinct.map(searchFor));
  const results = outcomes.map(({ result }) => result);
  if (session) saveSession(session, results, (hit) => termsOn(hit, context.settings).includes(undefined));
  // A repeated query is paid for once, but has a result at each of its positions.
  return queries.flatMap((query, index) => {
    const outcome = outcomes[distinct.indexOf(query)];
    if (!outcome || queries.indexOf(query) === index) return outcome ?? [];
    const traces = outcome.result.traces.map(({ calls, usd, ...trace }) => ({ ...trace, ms: 0, cached: true }));
    return { ...outcome, result: { ...outcome.result, traces } };
  });
}
