import { billed } from "../failure.ts";
import { at, linksIn, listAt, numberAt, parseJson, requiredAt, rowsAt, textAt } from "../json.ts";
import type { Call, Cost, Fields, Offers, Provider, SearchRequest } from "../provider.ts";
import { pageFailed, pageIn, readsOnlyIfChosen } from "./shared/pages.ts";

const API = "https://api.firecrawl.dev/v2";
const USD_A_CREDIT = 0.005;
// A PDF costs a credit for each of its pages.
const MOST_PDF_PAGES = { contents: 100, search: 25 };
// A post on X costs this much, and comes back as a model's account of it.
const CREDITS_ON_X = 30;

const isOnX = (url: string): boolean => /^https?:\/\/([^/?#]+[.@])?(x|twitter)\.com\.?([/:?#]|$)/i.test(url);

const inCredits = (units: number): Required<Cost> => ({ units, usd: units * USD_A_CREDIT });

function costAt(reply: unknown, path: string, { key }: Call): Cost {
  const units = numberAt(reply, path);
  return key && units !== undefined ? inCredits(units) : {};
}

/** How many pages of a PDF these scrape options let it read. An empty `parsers` turns PDF reading off. */
function pdfPages(options: unknown, byDefault: number): number {
  if (at(options, "parsers.length") === 0) return 0;
  return numberAt(listAt(options, "parsers", "pdf")[0], "maxPages") || byDefault;
}

function parsersFor(options: unknown, byDefault: number): object[] {
  const maxPages = pdfPages(options, byDefault);
  return maxPages === 0 ? [] : [{ ...Object(listAt(options, "parsers", "pdf")[0]), type: "pdf", maxPages }];
}

/** Why a scraped page's text is not the whole of the page's own, if it is not. */
function whyNotThePage(page: unknown, url: string, maxPages: number): string | undefined {
  if (isOnX(textAt(page, "metadata.url") ?? url)) return "It gives a model's account of a post on X, not its text.";
  const status = numberAt(page, "metadata.statusCode") ?? 200;
  if (status >= 400) return `The site answered HTTP ${status}.`;
  const [read, total] = ["numPages", "totalPages"].map((field) => numberAt(page, `metadata.${field}`));
  const isPdf = read !== undefined || /pdf/i.test(textAt(page, "metadata.contentType") ?? "");
  const isCut = isPdf && (total === undefined ? (read ?? 0) >= maxPages : total > (read ?? maxPages));
  return isCut ? `It was allowed only ${maxPages} pages of this PDF.` : undefined;
}

function searchCredits({ count, pageText }: SearchRequest, native: Fields, creditsAPage = 1): number {
  const sources = Array.isArray(native.sources) ? Math.max(1, native.sources.length) : 1;
  return sources * (2 * Math.ceil(count / 10) + (pageText || native.scrapeOptions ? count * creditsAPage : 0));
}

const classify: Provider["classify"] = ({ path, status, text }) => {
  if (status === 403 && /suspicious/i.test(text)) return "blocked";
  if (!path.endsWith("/scrape")) return undefined;
  // It refuses some sites with a 403, whatever the key.
  return status === 403 || textAt(parseJson(text), "code")?.startsWith("SCRAPE_") ? "page_failed" : undefined;
};

const search: Offers["search"] = {
  filters: ["recency", "domains", "excludeDomains", "country", "news", "pageText"],
  refuses: ({ news }) => ({ recency: news }),
  maxCount: 100,
  async run({ query, count, recency, domains, excludeDomains, country, news, pageText }, call) {
    const { scrapeOptions } = call.native;
    const parsers = parsersFor(scrapeOptions, MOST_PDF_PAGES.search);
    const reply = await call.post(`${API}/search`, {
      query,
      limit: count,
      tbs: recency && `qdr:${recency[0]}`,
      includeDomains: domains,
      // It refuses both lists together.
      excludeDomains: domains ? undefined : excludeDomains,
      country: country?.toUpperCase(),
      sources: news && ["news"],
      scrapeOptions: pageText || scrapeOptions ? { formats: ["markdown"], parsers } : undefined,
    });
    return billed(costAt(reply, "creditsUsed", call), () => {
      const rows = rowsAt(reply, news ? "data.news" : "data.web", ["success"]);
      const maxPages = pdfPages(scrapeOptions, MOST_PDF_PAGES.search);
      const hits = linksIn(rows, { snippet: "description|snippet", text: "markdown" });
      return {
        hits: hits.map((hit, index) => ({
          ...hit,
          partialText: Boolean(whyNotThePage(rows[index], hit.url, maxPages)),
        })),
      };
    });
  },
};

const contents: Offers["contents"] = {
  timeoutS: 60,
  async run({ url }, call) {
    const maxPages = pdfPages(call.native, MOST_PDF_PAGES.contents);
    if (isOnX(url)) throw pageFailed(whyNotThePage({}, url, maxPages), false);
    const fields = { url, formats: ["markdown"], parsers: parsersFor(call.native, MOST_PDF_PAGES.contents) };
    const page = requiredAt(await call.post(`${API}/scrape`, fields, { onlyMainContent: true }), "data");
    return billed(costAt(page, "metadata.creditsUsed", call), () => {
      const problem = whyNotThePage(page, url, maxPages);
      if (problem) throw pageFailed(problem);
      return pageIn(page, "markdown");
    });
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
  search: {
    ...search,
    units: (request, native) => searchCredits(request, native),
    usd: (request, native) => searchCredits(request, native) * USD_A_CREDIT,
    ceiling(request, native) {
      const dearestPage = Math.max(CREDITS_ON_X, 1 + pdfPages(native.scrapeOptions, MOST_PDF_PAGES.search));
      return inCredits(searchCredits(request, native, dearestPage));
    },
  },
  contents: {
    ...contents,
    usd: USD_A_CREDIT,
    ceiling: (_, native) => inCredits(1 + pdfPages(native, MOST_PDF_PAGES.contents)),
    tighter: [{ parsers: [{ type: "pdf", maxPages: 10 }] }, { parsers: [] }],
  },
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
