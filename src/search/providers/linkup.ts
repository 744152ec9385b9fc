import { at, linksIn, listAt, parseJson, requiredText, rowsAt, textAt } from "../json.ts";
import type { Cited, Fields, Provider } from "../provider.ts";
import { jobStateOf, jobsAt } from "./shared/jobs.ts";
import { lonePageIn } from "./shared/pages.ts";
import { priceAt } from "./shared/prices.ts";

const API = "https://api.linkup.so/v1";
const jobs = jobsAt(`${API}/research`);

function searchPrice(standard: number): (request: unknown, native: Fields) => number {
  return (_, native) => (native.depth === "deep" ? 0.045 + standard : standard);
}

function citedIn(output: unknown): Cited {
  return { text: requiredText(output, "answer"), citations: linksIn(listAt(output, "sources"), { title: "name" }) };
}

export const linkup: Provider = {
  name: "linkup",
  tier: "monthly",
  allowance: { usd: 20 },
  key: { variables: ["LINKUP_API_KEY"] },
  modes: ["grounding"],
  classify({ status, text }) {
    const code = (status >= 400 && textAt(parseJson(text), "error.code")) || "";
    if (code === "SEARCH_QUERY_NO_RESULT") return "empty";
    if (code === "INSUFFICIENT_FUNDS_CREDITS" || code === "EXCEED_BUDGET_LIMIT") return "no_credit";
    return code.startsWith("FETCH_") ? "page_failed" : undefined;
  },
  search: {
    usd: searchPrice(0.005),
    filters: ["since", "until", "domains", "excludeDomains"],
    maxCount: 50,
    async run(request, call) {
      const fields = {
        q: request.query,
        outputType: "searchResults",
        maxResults: request.count,
        fromDate: request.since,
        toDate: request.until,
        includeDomains: request.domains,
        excludeDomains: request.excludeDomains,
      };
      const rows = rowsAt(await call.post(`${API}/search`, fields, { depth: "standard" }), "results");
      const pages = rows.filter((row) => at(row, "type") !== "image");
      return { hits: linksIn(pages, { title: "name", snippet: "content" }) };
    },
  },
  contents: {
    usd: (_, native) => (native.renderJs === false ? 0.001 : 0.005),
    timeoutS: 60,
    // A hosted reader is asked only after a plain fetch has failed.
    run: async ({ url }, call) => lonePageIn(await call.post(`${API}/fetch`, { url }, { renderJs: true }), "markdown"),
  },
  answer: {
    usd: searchPrice(0.006),
    timeoutS: 60,
    async run({ query }, call) {
      return citedIn(
        await call.post(`${API}/search`, { q: query, outputType: "sourcedAnswer" }, { depth: "standard" }),
      );
    },
  },
  research: {
    usd: (_, native) => priceAt({ S: 0.25, XL: 2.5 }, native.reasoningDepth ?? "S"),
    async run({ query }, call) {
      const job = await call.post(
        `${API}/research`,
        { q: query, outputType: "sourcedAnswer" },
        { reasoningDepth: "S" },
      );
      return { id: requiredText(job, "id") };
    },
    poll: async (id, call) => jobStateOf(await jobs.read(id, call), (job) => citedIn(at(job, "output"))),
  },
};
