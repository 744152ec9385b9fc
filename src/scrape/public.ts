export { fodderUnfetched, pairsBlockedByFetch } from "../board/fetch/queues.ts";
export {
  type ArchiveFetchOptions,
  batchArchiveFetch,
  batchFetch,
  type FetchOptions,
  type FetchResult,
} from "./batch.ts";
export { type FetchPageOptions, fetchPage } from "./fetch-page.ts";
export type { FetchHook } from "./hooks.ts";
export type { FetchedPage } from "./present.ts";
