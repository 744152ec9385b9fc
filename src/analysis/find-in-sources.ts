import type { Corkboard } from "../board/corkboard.ts";
import { type SourceMatch, searchSources } from "../board/full-text.ts";
import { DEFAULT_PAGE_SIZE } from "../board/paging.ts";

/**
 * Searches the board's sources for every word and "quoted phrase" of `query`, best match first. Defaults: `limit` 50,
 * `offset` 0, `includePrivate` true. Throws `too_large` if the query is too long.
 */
export function findInSources(
  board: Corkboard,
  query: string,
  options: { limit?: number; offset?: number; includePrivate?: boolean } = {},
): SourceMatch[] {
  const { limit = DEFAULT_PAGE_SIZE, offset, includePrivate = true } = options;
  return searchSources(board, query, { limit, offset, includePrivate });
}
