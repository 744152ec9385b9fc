import { billed, Failure } from "../failure.ts";
import {
  at,
  errorMessageIn,
  eventsIn,
  linksIn,
  listAt,
  mergeFields,
  numberAt,
  requiredText,
  rowsAt,
  textAt,
} from "../json.ts";
import type { Cited, Fields, Provider } from "../provider.ts";
import { jsonOf } from "../wire.ts";
import { jobStateOf, jobsAt } from "./shared/jobs.ts";
import { listedCountry } from "./shared/locales.ts";
import { pageFailed, pageIn, refuseRewriting, rowFor } from "./shared/pages.ts";
import { priceAt, unlimited } from "./shared/prices.ts";
import { classifyNoCredit } from "./shared/quota.ts";

const API = "https://api.valyu.ai/v1";
// Its default takes in licensed sources, at up to 33 times the price.
const WEB_ONLY = { search_type: "web" };
const NAMES = { snippet: "content|description|snippet", date: "publication_date" };
const jobs = jobsAt(`${API}/deepresearch/tasks`);

function usdOfResults(count: number, searchType: unknown = "web"): number {
  return count * (searchType === "web" ? 0.0015 : 0.05);
}

export const valyu: Provider = {
  name: "valyu",
  tier: "credit",
  allowance: { usd: 10 },
  key: { variables: ["VALYU_API_KEY"], header: "x-api-key" },
  modes: ["research"],
  classify: classifyNoCredit,
  search: {
    usd: ({ count }, native) => usdOfResults(count, native.search_type),
    filters: ["since", "until", "domains", "excludeDomains", "country"],
    refuses: (filters) => ({ country: !listedCountry(filters) }),
    maxCount: 20,
    async run(request, call) {
      const fields = {
        query: request.query,
        max_num_results: request.count,
        start_date: request.since,
        end_date: request.until,
        included_sources: request.domains,
        excluded_sources: request.excludeDomains,
        country_code: listedCountry(request),
      };
      const reply = await call.post(`${API}/search`, fields, WEB_ONLY);
      const hits = linksIn(rowsAt(reply, "results", ["success"]), NAMES);
      return { hits, usd: numberAt(reply, "total_deduction_dollars") };
    },
  },
  contents: {
    usd: 0.001,
    timeoutS: 60,
    async run({ url }, call) {
      const { summary, response_length = "max" } = call.native;
      refuseRewriting({ summary, response_length: response_length !== "max" });
      const reply = await call.post(
        `${API}/contents`,
        { urls: [url] },
        { response_length: "max", extract_effort: "auto" },
      );
      if (numberAt(reply, "urls_failed")) throw pageFailed(textAt(reply, "results.0.error", "error"), false);
      const row = rowFor(url, rowsAt(reply, "results"));
      return billed({ usd: numberAt(reply, "total_cost_dollars") }, () => pageIn(row, "content", textAt(row, "error")));
    },
  },
  answer: {
    ...unlimited((_: unknown, native: Fields) => 0.085 + usdOfResults(10, native.search_type)),
    timeoutS: 120,
    async run({ query }, call) {
      const stream = await call.send(`${API}/answer`, {
        headers: { accept: "text/event-stream" },
        json: mergeFields(WEB_ONLY, call.native, { query }),
      });
      const events = eventsIn(stream);
      if (events.length === 0) events.push(jsonOf(stream));
      const last = events.findLast((event) => at(event, "success") !== undefined);
      if (at(last, "success") !== true)
        throw new Failure("malformed", errorMessageIn(last) ?? "The answer was cut short.");
      const found = events.map((event) => listAt(event, "search_results")).findLast((rows) => rows.length > 0) ?? [];
      const pieces = events.map((event) => at(event, "choices.0.delta.content") ?? "");
      return {
        text: requiredText({ contents: textAt(last, "contents") ?? pieces.join("") }, "contents"),
        citations: linksIn(found, NAMES),
        usd: numberAt(last, "cost.total_deduction_dollars") ?? numberAt(last, "cost"),
      };
    },
  },
  research: {
    usd: (_, native) => priceAt({ fast: 0.1, standard: 0.5, heavy: 2.5, max: 15 }, native.mode ?? "standard"),
    async run({ query }, call) {
      const job = await call.post(
        `${API}/deepresearch/tasks`,
        { query, output_formats: ["markdown"] },
        { mode: "standard" },
      );
      return { id: requiredText(job, "deepresearch_id") };
    },
    async poll(id, call) {
      const job = await jobs.read(id, call, "/status");
      const report = (): Cited => ({ text: requiredText(job, "output"), citations: linksIn(listAt(job, "sources")) });
      return jobStateOf(job, report, numberAt(job, "cost"));
    },
    cancel: jobs.cancel,
  },
};
