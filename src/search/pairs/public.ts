export { pairsWithoutFodder, type QueuedSearch } from "./pairs-without-fodder.ts";
export type { SearchPairsResult } from "./result.ts";
export { type SearchPairsOptions, searchPairs } from "./search-pairs.ts";
