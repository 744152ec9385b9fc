import { z } from "zod";
import type { Corkboard } from "../board/corkboard.ts";
import { loadSettings } from "../config/settings.ts";
import type { LongCallOptions } from "../progress.ts";
import { budgetFor } from "../search/context.ts";
import { FreeQueryOptions, searchQueries } from "../search/free-queries.ts";
import { Query } from "../search/options.ts";
import type { SearchResult } from "../search/results.ts";
import { validate } from "../text/validate.ts";
import { prefetch } from "./prefetch.ts";

const Options = FreeQueryOptions.extend({ maxUsd: z.number().nonnegative().optional() });

/**
 * Options for `searchWeb`. By default there is no `session`, `prefetch` is search.prefetch in the settings, and the
 * call has no cap of its own (`maxUsd`).
 */
export interface SearchWebOptions extends z.infer<typeof Options>, LongCallOptions {
  /** Use this board's settings, cache and cap, and log to it. Default: no board. */
  board?: Corkboard;
}

/**
 * Searches the web. An empty `hits` means that nothing was found. Throws `search_failed` when no provider could search,
 * and `invalid_input` for an invalid query or option.
 */
export async function searchWeb(query: string, options: SearchWebOptions = {}): Promise<SearchResult> {
  const { board, signal, onProgress, ...rest } = options;
  const { maxUsd, ...searchOptions } = validate(Options, rest, "The search");
  const settings = board?.settings ?? loadSettings();
  const searchContext = { settings, board, signal, onProgress, includePrivate: true, ...budgetFor(board, maxUsd) };
  const [outcome] = await searchQueries([validate(Query, query, "The query")], searchOptions, searchContext);
  if (!outcome || outcome.failure) throw outcome?.failure;
  await prefetch([outcome.result], searchContext, { count: searchOptions.prefetch });
  return outcome.result;
}
