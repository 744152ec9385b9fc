import { billed } from "../failure.ts";
import { linksIn, listAt, numberAt, requiredText, rowsAt } from "../json.ts";
import type { Call, Cited, Fields, Provider } from "../provider.ts";
import { jobStateOf, jobsAt } from "./shared/jobs.ts";
import { priceAt, unlimited } from "./shared/prices.ts";
import { annotatedLinks, messageParts, proseOf } from "./shared/responses.ts";

const API = "https://api.perplexity.ai";
const PRESET_USD = { fast: 0.02, low: 0.1, medium: 0.5, high: 2, xhigh: 5 };
const jobs = jobsAt(`${API}/v1/responses`);

const costIn = (reply: unknown): number | undefined => numberAt(reply, "usage.cost.total_cost");

function americanDate(date: string | undefined): string | undefined {
  return date?.replace(/(\d+)-(\d+)-(\d+)/, "$2/$3/$1");
}

function agentPrice(preset: string): (request: unknown, native: Fields) => number {
  // Other models, or a number of steps, replace what a preset's price rests on, so they are priced as the dearest.
  return (_, native) =>
    priceAt(PRESET_USD, native.model ?? native.models ?? native.max_steps ?? native.preset ?? preset);
}

function askAgent(call: Call, fields: Fields, preset: string): Promise<unknown> {
  // A preset brings its own tools. A model named in its place has none.
  return call.post(`${API}/v1/agent`, fields, call.native.model ? { tools: [{ type: "web_search" }] } : { preset });
}

function citedIn(reply: unknown): Cited {
  const parts = messageParts(reply);
  const results = listAt(reply, "output", "search_results").flatMap((step) => listAt(step, "results"));
  return { text: proseOf(parts, reply), citations: [...linksIn(results), ...annotatedLinks(parts)] };
}

export const perplexity: Provider = {
  name: "perplexity",
  tier: "paid",
  key: { variables: ["PERPLEXITY_API_KEY"] },
  modes: ["research", "grounding"],
  classify: ({ status, text }) => (status >= 400 && text.includes("insufficient_quota") ? "no_credit" : undefined),
  search: {
    usd: 0.005,
    filters: ["recency", "since", "until", "domains", "excludeDomains", "language", "country"],
    maxCount: 20,
    async run(request, call) {
      const fields = {
        query: request.query,
        max_results: request.count,
        search_recency_filter: request.recency,
        search_after_date_filter: americanDate(request.since),
        search_before_date_filter: americanDate(request.until),
        search_domain_filter: request.domains ?? request.excludeDomains?.map((domain) => `-${domain}`),
        search_language_filter: request.language && [request.language],
        country: request.country?.toUpperCase(),
      };
      const reply = await call.post(`${API}/search`, fields, { max_tokens_per_page: 512 });
      return { hits: linksIn(rowsAt(reply, "results", ["id"]), { date: "date|last_updated" }) };
    },
  },
  answer: {
    ...unlimited(agentPrice("fast")),
    timeoutS: 120,
    async run({ query }, call) {
      const reply = await askAgent(call, { input: query }, "fast");
      return billed({ usd: costIn(reply) }, () => citedIn(reply));
    },
  },
  research: {
    ...unlimited(agentPrice("medium")),
    async run({ query }, call) {
      return { id: requiredText(await askAgent(call, { input: query, background: true }, "medium"), "id") };
    },
    async poll(id, call) {
      const job = await jobs.read(id, call);
      return jobStateOf(job, citedIn, costIn(job));
    },
    cancel: jobs.cancel,
  },
};
