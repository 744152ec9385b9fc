import type { FailureKind } from "../failure.ts";
import { dateRange } from "../filters.ts";
import { at, linksIn, numberAt, parseJson, rowsAt } from "../json.ts";
import type { Provider } from "../provider.ts";
import { reachesLimit } from "./shared/pages.ts";

// Unless it is given a limit, it cuts each page at 5,000 characters.
const MAX_PAGE_CHARS = 100_000;
const KINDS: Record<number, FailureKind> = { 401: "bad_key", 403: "bad_key", 429: "rate_limited" };

export const langsearch: Provider = {
  name: "langsearch",
  tier: "free",
  key: { variables: ["LANGSEARCH_API_KEY"] },
  rps: 1,
  // The body has a status of its own, as a number or as text.
  classify({ status, text }) {
    const code = Number(at(parseJson(text), "code"));
    if (status >= 300 || !(code >= 400)) return undefined;
    return KINDS[code] ?? (code >= 500 ? "unavailable" : "bad_request");
  },
  search: {
    filters: ["since", "until", "domains", "excludeDomains", "pageText"],
    maxCount: 50,
    async run(request, call) {
      const maxChars = numberAt(call.native, "contents.text.max_characters") ?? MAX_PAGE_CHARS;
      const reply = await call.post("https://api.langsearch.com/v1/web-search", {
        query: request.query,
        count: request.count,
        freshness: dateRange(request, ".."),
        includeDomains: request.domains,
        excludeDomains: request.excludeDomains,
        contents: (request.pageText || at(call.native, "contents.text")) && { text: { max_characters: maxChars } },
      });
      const rows = rowsAt(reply, "data.webPages.value", ["data"]);
      const hits = linksIn(rows, { title: "name", date: "datePublished", text: "text" });
      return { hits: hits.map((hit) => ({ ...hit, partialText: reachesLimit(hit.text, maxChars) })) };
    },
  },
};
