// Every name here is a promise: see AGENTS.md.

export { resolveAliases } from "./aliases/resolve.ts";
export { type Community, findBrokers, findCentralNodes, findCommunities, type Ranking } from "./analysis/analysis.ts";
export { findInSources } from "./analysis/find-in-sources.ts";
export { listNeighbours, type Neighbour } from "./analysis/neighbours.ts";
export { findPaths, type Path, type Paths } from "./analysis/paths.ts";
export { addMemo, type NewMemo } from "./board/add-memo.ts";
export { addCandidates, type NewCandidate } from "./board/candidates.ts";
export { Corkboard } from "./board/corkboard.ts";
export { pairsWithoutMemos } from "./board/extraction/queues.ts";
export { fodderUnfetched, pairsBlockedByFetch } from "./board/fetch/queues.ts";
export { getFodder } from "./board/fodder-list.ts";
export type { SourceMatch } from "./board/full-text.ts";
export { nodesMissingAliases } from "./board/identity/aliases.ts";
export { promoteCandidate, rejectCandidates } from "./board/identity/candidates/decide.ts";
export { unpromotedCandidates } from "./board/identity/candidates/queue.ts";
export { markDistinct, possibleDuplicates } from "./board/identity/duplicates.ts";
export { mergeNodes, unmergeNode } from "./board/identity/merge/merge.ts";
export { listMemos, type MemoFilter } from "./board/memo-list.ts";
export { listNodes, type NodeFilter } from "./board/node-list.ts";
export { addNode, type NewNode } from "./board/nodes.ts";
export type { Paged, PageOptions } from "./board/paging.ts";
export { and, match, not, or, type Predicate, type Where } from "./board/query/predicate.ts";
export type { Candidate, Evidence, Fodder, Memo, Node } from "./board/records.ts";
export { verify } from "./board/verify.ts";
export { CorkboardError, type ErrorCode } from "./errors.ts";
export { type ExportOptions, type ExportResult, exportBoard } from "./export/export-board.ts";
export { extractMemos } from "./extract/extract-memos.ts";
export type { ExtractOptions } from "./extract/options.ts";
export type { ExtractResult } from "./extract/result.ts";
export { addFodder, type NewFodder } from "./import/documents/add-fodder.ts";
export { ingest } from "./import/documents/ingest.ts";
export { type Coverage, coverage } from "./operations/board/coverage.ts";
export type { Progress } from "./progress.ts";
export { type Page, readPage } from "./read/read-page.ts";
export {
  type ArchiveFetchOptions,
  batchArchiveFetch,
  batchFetch,
  type FetchOptions,
  type FetchResult,
} from "./scrape/batch.ts";
export type { FetchHook } from "./scrape/hooks.ts";
export { pairsWithoutFodder, type QueuedSearch } from "./search/pairs/pairs-without-fodder.ts";
export type { SearchPairsResult } from "./search/pairs/result.ts";
export { type SearchPairsOptions, searchPairs } from "./search/pairs/search-pairs.ts";
export type { Hit, SearchResult, Trace } from "./search/results.ts";
export { type FoundName, findNames } from "./text/find-names.ts";
export { compareNames } from "./text/names/compare.ts";
export type { NameComparison } from "./text/names/verdict.ts";
export { selectPassages } from "./text/passages.ts";
export { writeViewer } from "./viewer/write.ts";
export { type FetchPageOptions, fetchPage } from "./web/fetch-page.ts";
export type { FetchedPage } from "./web/page-view.ts";
export { type SearchWebOptions, searchWeb } from "./web/search-web.ts";
