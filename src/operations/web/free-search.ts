import { z } from "zod";
import { CorkboardError } from "../../errors.ts";
import { quoteSearch } from "../../search/broker.ts";
import { FreeQueryOptions, searchQueries } from "../../search/free-queries.ts";
import { MAX_QUERIES, Query } from "../../search/options.ts";
import { SearchResult, usdOf } from "../../search/results.ts";
import { dollars } from "../../text/printable.ts";
import { prefetch } from "../../web/prefetch.ts";
import type { Context } from "../operation.ts";
import { searchContextOf } from "./search-context.ts";
import { MAX_RENDERED_CHARS, renderResult } from "./search-text.ts";

export const freeSearchFields = {
  queries: z
    .array(Query)
    .min(1)
    .max(MAX_QUERIES)
    .optional()
    .describe("Search the web for these, with or without a board."),
  ...FreeQueryOptions.shape,
};

export const FreeSearchOutput = z.object({
  results: z.array(SearchResult),
  usd: z.number(),
  estimatedUsd: z.number().optional().describe("With `estimate`: what the queries would cost. Nothing was sent."),
});
export type FreeSearchOutput = z.infer<typeof FreeSearchOutput>;

type FreeSearchInput = FreeQueryOptions & { queries?: string[]; limit?: number; maxUsd?: number; estimate?: boolean };

export async function runFreeSearch(context: Context, input: FreeSearchInput): Promise<FreeSearchOutput> {
  const { queries, limit, maxUsd, estimate } = input;
  if (!queries) throw new CorkboardError("invalid_input", "Give at least one query.");
  const searchContext = await searchContextOf(context, maxUsd);
  const options = z
    .object(FreeQueryOptions.shape)
    .parse({ ...input, count: input.count ?? (limit && Math.min(limit, 100)) });
  if (estimate) {
    const quotes = await Promise.all(
      [...new Set(queries)].map((query) => quoteSearch(query, { ...options, ...searchContext })),
    );
    return { results: [], usd: 0, estimatedUsd: quotes.reduce((sum, { usd = 0 }) => sum + usd, 0) };
  }
  const results = (await searchQueries(queries, options, searchContext)).map(({ result }) => result);
  await prefetch(results, searchContext, { count: options.prefetch, events: context.events, warn: context.warn });
  return { results, usd: usdOf(results.flatMap(({ traces }) => traces)) };
}

export function freeSearchFailed({ results }: FreeSearchOutput): boolean {
  return results.length > 0 && results.every(({ error, hits }) => error && hits.length === 0);
}

export function renderFreeSearch({ results, usd, estimatedUsd }: FreeSearchOutput): string {
  if (estimatedUsd !== undefined) return `These searches would cost about ${dollars(estimatedUsd)}. Nothing was sent.`;
  const sections = results.map((result, index) => {
    const repeats = result.error !== undefined && result.error === results[index - 1]?.error;
    const shown = repeats ? { ...result, error: "Could not search the web, for the same reasons." } : result;
    return renderResult(shown, MAX_RENDERED_CHARS / results.length);
  });
  return [...sections, `Cost: ${dollars(usd)}.`].join("\n\n");
}
