import { billed } from "../failure.ts";
import { at, linksIn, listAt, numberAt, parseJson, requiredText, rowsAt, textAt } from "../json.ts";
import type { Call, Cost, Fields, Offers, Provider } from "../provider.ts";
import { jobStateOf, jobsAt } from "./shared/jobs.ts";
import { pageIn, readsOnlyIfChosen, refuseRewriting, rowFor } from "./shared/pages.ts";
import { priceAt } from "./shared/prices.ts";
import { tavilyCountry } from "./shared/tavily-countries.ts";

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

/** Without a key there is no bill to ask for. */
const usageField = ({ key }: Call): Fields => ({ include_usage: key ? true : undefined });

function costIn(reply: unknown, { key }: Call): Cost {
  const units = key ? numberAt(reply, "usage.credits") : undefined;
  return { units, usd: units && units * USD_A_CREDIT };
}

const search: Offers["search"] = {
  filters: ["recency", "since", "until", "domains", "excludeDomains", "language", "country", "news", "pageText"],
  refuses: ({ country, news }) => ({ country: news || !tavilyCountry(country) }),
  maxCount: 20,
  async run(request, call) {
    const reply = await call.post(
      `${API}/search`,
      {
        query: request.query,
        max_results: request.count,
        time_range: request.recency,
        start_date: request.since,
        end_date: request.until,
        include_domains: request.domains,
        exclude_domains: request.excludeDomains,
        language: request.language,
        filter_by_language: request.language && true,
        country: tavilyCountry(request.country),
        topic: request.news && "news",
        include_raw_content: request.pageText && "markdown",
      },
      usageField(call),
    );
    const text = textAt(reply, "answer");
    return {
      hits: linksIn(rowsAt(reply, "results", ["query"]), NAMES),
      panels: text ? [{ kind: "answer", text }] : [],
      ...costIn(reply, call),
    };
  },
};

const contents: Offers["contents"] = {
  async run({ url }, call) {
    refuseRewriting({ query: call.native.query });
    const reply = await call.post(
      `${API}/extract`,
      { urls: [url] },
      { extract_depth: "basic", format: "markdown", ...usageField(call) },
    );
    const row = rowFor(url, rowsAt(reply, "results", ["failed_results"]));
    return billed(costIn(reply, call), () => pageIn(row, "raw_content", textAt(reply, "failed_results.0.error")));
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
      const reply = await call.post(`${API}/search`, { query }, { include_answer: "advanced", ...usageField(call) });
      return billed(costIn(reply, call), () => ({
        text: requiredText(reply, "answer"),
        citations: linksIn(listAt(reply, "results"), NAMES),
      }));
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
