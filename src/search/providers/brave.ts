import { Failure, type FailureKind } from "../failure.ts";
import { dateRange, withSites } from "../filters.ts";
import { linksIn, parseJson, rowsAt, textAt } from "../json.ts";
import type { Provider } from "../provider.ts";

const KINDS = new Map<string | undefined, FailureKind>([
  ["SUBSCRIPTION_TOKEN_INVALID", "bad_key"],
  ["QUOTA_LIMITED", "no_credit"],
]);

// Its list of languages lacks these plain codes.
const LANGUAGES: Record<string, string> = { ja: "jp", no: "nb", pt: "pt-pt", "pt-br": "pt-br", zh: "zh-hans" };

export const brave: Provider = {
  name: "brave",
  tier: "monthly",
  allowance: { usd: 5 },
  key: { variables: ["BRAVE_API_KEY", "BRAVE_SEARCH_API_KEY"], header: "x-subscription-token" },
  modes: ["discovery", "recovery"],
  terms: "no_storing",
  classify: ({ status, text }) => (status < 400 ? undefined : KINDS.get(textAt(parseJson(text), "error.code"))),
  search: {
    usd: 0.005,
    filters: ["recency", "since", "until", "domains", "excludeDomains", "language", "country"],
    maxCount: 20,
    paged: true,
    async run(request, call) {
      const { count, page, recency, language, country } = request;
      const q = withSites(request);
      if (q.length > 400 || q.split(/\s+/).length > 50) {
        throw new Failure("bad_request", "It takes 400 characters and 50 words at most.");
      }
      const reply = await call.get("https://api.search.brave.com/res/v1/web/search", {
        q,
        count,
        offset: page > 1 ? page - 1 : undefined,
        freshness: recency ? `p${recency[0]}` : dateRange(request, "to"),
        search_lang: language && (LANGUAGES[`${language}-${country}`] ?? LANGUAGES[language] ?? language),
        country: country?.toUpperCase(),
        text_decorations: false,
      });
      const rows = rowsAt(reply, "web.results", ["query", "type", "web"]);
      return { hits: linksIn(rows, { snippet: "description", date: "page_age" }) };
    },
  },
};
