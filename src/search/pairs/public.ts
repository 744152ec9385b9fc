export { pairsWithoutFodder, type QueuedSearch } from "./pairs-without-fodder.ts";
