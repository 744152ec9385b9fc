import { z } from "zod";
import type { Corkboard } from "../board/corkboard.ts";
import { loadSettings } from "../config/settings.ts";
import type { LongCallOptions } from "../progress.ts";
import { budgetFor } from "../search/context.ts";
import { FreeQueryOptions, searchFreely } from "../search/free-queries.ts";
import { Query } from "../search/options.ts";
import type { SearchResult } from "../search/results.ts";
import { validate } from "../text/validate.ts";
import { prefetch } from "./prefetch.ts";

const Options = FreeQueryOptions.extend({ maxUsd: z.number().nonnegative().optional() });

export interface SearchWebOptions extends z.infer<typeof Options>, LongCallOptions {
  /** Use this board's settings, cache and cap, and log to it. */
  board?: Corkboard;
}

/** Searches the web. No hits means that none were found: when no provider could search, it throws `search_failed`. */
export async function searchWeb(query: string, options: SearchWebOptions = {}): Promise<SearchResult> {
  const { board, signal, onProgress, ...rest } = options;
  const { maxUsd, ...wishes } = validate(Options, rest, "The search");
  const settings = board?.settings ?? loadSettings();
  const scope = { settings, board, signal, onProgress, includePrivate: true, ...budgetFor(board, maxUsd) };
  const [outcome] = await searchFreely([validate(Query, query, "The query")], wishes, scope);
  if (!outcome || outcome.failure) throw outcome?.failure;
  await prefetch([outcome.result], scope, { count: wishes.prefetch });
  return outcome.result;
}
