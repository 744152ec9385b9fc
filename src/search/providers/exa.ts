import { billed } from "../failure.ts";
import { at, linksIn, listAt, numberAt, requiredText, rowsAt, textAt } from "../json.ts";
import type { Cited, Provider } from "../provider.ts";
import { jobStateOf, jobsAt } from "./shared/jobs.ts";
import { pageFailed, pageIn, reachesLimit, rowFor, unlessCut } from "./shared/pages.ts";
import { priceAt } from "./shared/prices.ts";

const API = "https://api.exa.ai";
const USD_A_PAGE = 0.001;
const SEARCH_USD = { lite: 0.004, auto: 0.007, fast: 0.007, deep: 0.015 };
const RESEARCH_USD = { minimal: 0.012, low: 0.025, medium: 0.1, high: 0.5, xhigh: 1, auto: 5, max: 20 };
const jobs = jobsAt(`${API}/agent/runs`);

const costIn = (reply: unknown): number | undefined => numberAt(reply, "costDollars.total");

export const exa: Provider = {
  name: "exa",
  tier: "monthly",
  allowance: { usd: 10 },
  key: { variables: ["EXA_API_KEY"], header: "x-api-key" },
  modes: ["discovery", "research"],
  classify({ path, status, text }) {
    if (status >= 400 && /NO_MORE_CREDITS|BUDGET_EXCEEDED/.test(text)) return "no_credit";
    // 403 is about the plan or the content, never the key.
    if (status === 403 || status === 422) return path === "/contents" ? "page_failed" : "bad_request";
    return undefined;
  },
  search: {
    usd({ count }, native) {
      // The price covers ten hits with their text.
      const extraPages =
        Math.max(0, count - 10) +
        (at(native, "contents.summary") ? count : 0) +
        count * (numberAt(native, "contents.subpages") ?? 0);
      return priceAt(SEARCH_USD, native.type ?? "auto") + extraPages * USD_A_PAGE;
    },
    filters: ["since", "until", "domains", "excludeDomains", "country", "news", "pageText"],
    maxCount: 100,
    async run(request, call) {
      const fields = {
        query: request.query,
        numResults: request.count,
        startPublishedDate: request.since && `${request.since}T00:00:00.000Z`,
        endPublishedDate: request.until && `${request.until}T23:59:59.999Z`,
        includeDomains: request.domains,
        excludeDomains: request.excludeDomains,
        userLocation: request.country?.toUpperCase(),
        category: request.news && "news",
        contents: { text: at(call.native, "contents.text") || request.pageText },
      };
      const reply = await call.post(`${API}/search`, fields, { type: "auto", contents: { highlights: true } });
      const names = { snippet: "highlights|summary", date: "publishedDate", text: "text" };
      const maxChars = numberAt(call.native, "contents.text.maxCharacters");
      const hits = linksIn(rowsAt(reply, "results", ["requestId"]), names);
      return {
        hits: hits.map((hit) => ({ ...hit, partialText: reachesLimit(hit.text, maxChars) })),
        usd: costIn(reply),
      };
    },
  },
  contents: {
    usd: USD_A_PAGE,
    async run({ url }, call) {
      const reply = await call.post(`${API}/contents`, { urls: [url] }, { text: true });
      const failed = listAt(reply, "statuses").find((row) => at(row, "status") === "error");
      if (failed) throw pageFailed(textAt(failed, "error.tag"), false);
      const maxChars = numberAt(call.native, "text.maxCharacters");
      return billed({ usd: costIn(reply) }, () =>
        unlessCut(pageIn(rowFor(url, rowsAt(reply, "results")), "text"), maxChars),
      );
    },
  },
  answer: {
    usd: 0.005,
    timeoutS: 60,
    async run({ query }, call) {
      const reply = await call.post(`${API}/answer`, { query });
      const citations = linksIn(listAt(reply, "citations"), { date: "publishedDate" });
      return billed({ usd: costIn(reply) }, () => ({ text: requiredText(reply, "answer"), citations }));
    },
  },
  research: {
    usd: (_, native) =>
      Math.max(priceAt(RESEARCH_USD, native.effort ?? "medium"), numberAt(native, "budget.maxCostDollars") ?? 0),
    async run({ query }, call) {
      return { id: requiredText(await call.post(`${API}/agent/runs`, { query }, { effort: "medium" }), "id") };
    },
    async poll(id, call) {
      const job = await jobs.read(id, call);
      const report = (): Cited => ({
        text: requiredText(job, "output.text"),
        citations: linksIn(listAt(job, "output.grounding").flatMap((claim) => listAt(claim, "citations"))),
      });
      return jobStateOf(job, report, costIn(job));
    },
    cancel: jobs.cancel,
  },
};
