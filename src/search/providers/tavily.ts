import { at, linksIn, listAt, parseJson, requiredText, rowsAt, textAt } from "../json.ts";
import type { Fields, Offers, Provider } from "../provider.ts";
import { jobStateOf, jobsAt } from "./shared/jobs.ts";
import { pageIn, readsOnlyIfChosen, rowFor } from "./shared/pages.ts";
import { priceAt } from "./shared/prices.ts";

const API = "https://api.tavily.com";
const USD_A_CREDIT = 0.008;
const NAMES = { snippet: "content", date: "published_date", text: "raw_content" };
const jobs = jobsAt(`${API}/research`);

function inCredits(
  credits: (native: Fields) => number,
): Record<"usd" | "units", (_: unknown, native: Fields) => number> {
  return { units: (_, native) => credits(native), usd: (_, native) => credits(native) * USD_A_CREDIT };
}

const searchPrice = inCredits((native) => (native.search_depth === "advanced" || native.auto_parameters ? 2 : 1));

function countryName(code: string): string | undefined {
  return new Intl.DisplayNames("en", { type: "region" }).of(code.toUpperCase())?.toLowerCase();
}

const search: Offers["search"] = {
  filters: ["recency", "since", "until", "domains", "excludeDomains", "language", "country", "news", "pageText"],
  maxCount: 20,
  async run(request, call) {
    const reply = await call.post(`${API}/search`, {
      query: request.query,
      max_results: request.count,
      time_range: request.recency,
      start_date: request.since,
      end_date: request.until,
      include_domains: request.domains,
      exclude_domains: request.excludeDomains,
      language: request.language,
      filter_by_language: request.language && true,
      country: request.country && countryName(request.country),
      topic: request.news && "news",
      include_raw_content: request.pageText && "markdown",
    });
    const text = textAt(reply, "answer");
    return {
      hits: linksIn(rowsAt(reply, "results", ["query"]), NAMES),
      panels: text ? [{ kind: "answer", text }] : [],
    };
  },
};

const contents: Offers["contents"] = {
  async run({ url }, call) {
    const reply = await call.post(`${API}/extract`, { urls: [url] }, { extract_depth: "basic", format: "markdown" });
    const row = rowFor(url, rowsAt(reply, "results", ["failed_results"]));
    return pageIn(row, "raw_content", textAt(reply, "failed_results.0.error"));
  },
};

export const tavily: Provider = {
  name: "tavily",
  tier: "monthly",
  allowance: { usd: 1000 * USD_A_CREDIT },
  unit: "credits",
  key: { variables: ["TAVILY_API_KEY"] },
  modes: ["research", "grounding"],
  classify: ({ status }) =>
    status === 432 || status === 433 ? "no_credit" : status === 434 ? "unavailable" : undefined,
  search: { ...search, ...searchPrice },
  contents: { ...contents, ...inCredits((native) => (native.extract_depth === "advanced" ? 2 : 1)) },
  answer: {
    ...searchPrice,
    async run({ query }, call) {
      const reply = await call.post(`${API}/search`, { query }, { include_answer: "advanced" });
      return { text: requiredText(reply, "answer"), citations: linksIn(listAt(reply, "results"), NAMES) };
    },
  },
  research: {
    ...inCredits((native) => priceAt({ mini: 110, pro: 250 }, native.model ?? "mini")),
    async run({ query }, call) {
      return {
        id: requiredText(await call.post(`${API}/research`, { input: query }, { model: "mini" }), "request_id"),
      };
    },
    async poll(id, call) {
      return jobStateOf(await jobs.read(id, call), (job) => {
        return { text: requiredText(job, "content"), citations: linksIn(listAt(job, "sources")) };
      });
    },
  },
};

export const tavilyKeyless: Provider = {
  name: "tavily_keyless",
  tier: "free",
  headers: { "x-tavily-access-mode": "keyless" },
  rps: 1,
  modes: ["research", "grounding"],
  needs: readsOnlyIfChosen("tavily_keyless"),
  // Its limit is known by the shape of the body, since the status is not documented.
  classify({ text }) {
    const error = at(parseJson(text), "error");
    return (at(error, "retry_after_seconds") ?? at(error, "next_actions")) === undefined ? undefined : "rate_limited";
  },
  search,
  contents,
};
