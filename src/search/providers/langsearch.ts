import type { FailureKind } from "../failure.ts";
import { dateRange } from "../filters.ts";
import { at, linksIn, parseJson, rowsAt } from "../json.ts";
import type { Provider } from "../provider.ts";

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
      const reply = await call.post("https://api.langsearch.com/v1/web-search", {
        query: request.query,
        count: request.count,
        freshness: dateRange(request, ".."),
        includeDomains: request.domains,
        excludeDomains: request.excludeDomains,
        contents: request.pageText && { text: true },
      });
      const rows = rowsAt(reply, "data.webPages.value", ["data"]);
      return { hits: linksIn(rows, { title: "name", date: "datePublished", text: "text" }) };
    },
  },
};
