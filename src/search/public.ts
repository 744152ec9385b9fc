export type { Hit, SearchResult, Trace } from "./results.ts";
export { type SearchWebOptions, searchWeb } from "./search-web.ts";
