import { spentForToday } from "../failure.ts";
import { dateRange, withSites } from "../filters.ts";
import { linksIn, listAt, rowsAt } from "../json.ts";
import type { Filters } from "../options.ts";
import type { Provider, SearchOffer } from "../provider.ts";
import { listedCountry, listedLanguage } from "./shared/locales.ts";
import { pageIn, rowFor } from "./shared/pages.ts";
import { classifyNoCredit } from "./shared/quota.ts";

const API = "https://ydc-index.io/v1";

const languageOf = (filters: Filters): string | undefined =>
  filters.language === "el" ? "el" : listedLanguage(filters);

function searchAt(url: string): SearchOffer {
  return {
    filters: ["recency", "since", "until", "domains", "excludeDomains", "language", "country", "news"],
    refuses: (filters) => ({ country: !listedCountry(filters), language: !languageOf(filters) }),
    maxCount: 100,
    async run(request, call) {
      const reply = await call.get(url, {
        query: withSites(request),
        count: request.count,
        freshness: request.recency ?? dateRange(request, "to"),
        language: languageOf(request)?.toUpperCase(),
        country: listedCountry(request),
      });
      const web = rowsAt(reply, "results.web", ["results"]);
      const rows = [...(request.news ? [] : web), ...listAt(reply, "results.news")];
      return { hits: linksIn(rows, { snippet: "snippets|description", date: "page_age" }) };
    },
  };
}

export const you: Provider = {
  name: "you",
  tier: "credit",
  allowance: { usd: 100 },
  key: { variables: ["YDC_API_KEY"], header: "x-api-key" },
  modes: ["grounding"],
  classify: classifyNoCredit,
  search: { ...searchAt(`${API}/search`), usd: 0.005 },
  contents: {
    usd: 0.001,
    timeoutS: 60,
    async run({ url }, call) {
      // The field has had two names.
      const reply = await call.post(`${API}/contents`, { urls: [url], format: "markdown", formats: ["markdown"] });
      return pageIn(rowFor(url, rowsAt(reply, "")), "markdown");
    },
  },
};

export const youKeyless: Provider = {
  name: "you_keyless",
  tier: "free",
  rps: 1,
  modes: ["grounding"],
  classify: ({ status }) => (status === 402 ? spentForToday("Today's free searches are used.") : undefined),
  // More than 50 hits needs a key.
  search: { ...searchAt("https://api.you.com/v1/agents/search"), maxCount: 50 },
};
