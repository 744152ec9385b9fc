import { linksIn, numberAt, parseJson, requiredAt, rowsAt, textAt } from "../json.ts";
import type { Fields, Offers, Provider, SearchRequest } from "../provider.ts";
import { pageFailed, pageIn, readsOnlyIfChosen } from "./shared/pages.ts";

const API = "https://api.firecrawl.dev/v2";
const USD_A_CREDIT = 0.005;

function searchCredits({ count, pageText }: SearchRequest, native: Fields): number {
  const sources = Array.isArray(native.sources) ? Math.max(1, native.sources.length) : 1;
  return sources * (2 * Math.ceil(count / 10) + (pageText || native.scrapeOptions ? count : 0));
}

const classify: Provider["classify"] = ({ path, status, text }) => {
  if (!path.endsWith("/scrape")) return undefined;
  // It refuses some sites with a 403, whatever the key.
  return status === 403 || textAt(parseJson(text), "code")?.startsWith("SCRAPE_") ? "page_failed" : undefined;
};

const search: Offers["search"] = {
  filters: ["recency", "domains", "excludeDomains", "country", "news", "pageText"],
  maxCount: 100,
  async run({ query, count, recency, domains, excludeDomains, country, news, pageText }, call) {
    const reply = await call.post(`${API}/search`, {
      query,
      limit: count,
      tbs: recency && `qdr:${recency[0]}`,
      includeDomains: domains,
      // It refuses both lists together.
      excludeDomains: domains ? undefined : excludeDomains,
      country: country?.toUpperCase(),
      sources: news && ["news"],
      scrapeOptions: pageText && { formats: ["markdown"] },
    });
    const rows = rowsAt(reply, news ? "data.news" : "data.web", ["success"]);
    return { hits: linksIn(rows, { snippet: "description|snippet", text: "markdown" }) };
  },
};

const contents: Offers["contents"] = {
  timeoutS: 60,
  async run({ url }, call) {
    const reply = await call.post(`${API}/scrape`, { url, formats: ["markdown"] }, { onlyMainContent: true });
    const page = requiredAt(reply, "data");
    const status = numberAt(page, "metadata.statusCode") ?? 200;
    if (status >= 400) throw pageFailed(`The site answered HTTP ${status}.`);
    return pageIn(page, "markdown");
  },
};

export const firecrawl: Provider = {
  name: "firecrawl",
  tier: "monthly",
  allowance: { usd: 1000 * USD_A_CREDIT },
  unit: "credits",
  key: { variables: ["FIRECRAWL_API_KEY"] },
  modes: ["recovery"],
  classify,
  search: { ...search, units: searchCredits, usd: (request, native) => searchCredits(request, native) * USD_A_CREDIT },
  contents: { ...contents, usd: USD_A_CREDIT },
};

export const firecrawlKeyless: Provider = {
  name: "firecrawl_keyless",
  tier: "free",
  rps: 1,
  modes: ["recovery"],
  needs: readsOnlyIfChosen("firecrawl_keyless"),
  classify,
  search,
  contents,
};
