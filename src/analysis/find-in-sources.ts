import type { Corkboard } from "../board/corkboard.ts";
import { type SourceMatch, searchSources } from "../board/full-text.ts";
import { DEFAULT_PAGE_SIZE } from "../board/paging.ts";

/** The board's sources that hold every word and "quoted phrase" of `query`, best first. */
export function findInSources(
  board: Corkboard,
  query: string,
  options: { limit?: number; offset?: number; includePrivate?: boolean } = {},
): SourceMatch[] {
  const { limit = DEFAULT_PAGE_SIZE, offset, includePrivate = true } = options;
  return searchSources(board, query, { limit, offset, includePrivate });
}
