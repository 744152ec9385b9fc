import { messageOf } from "../../errors.ts";
import { Failure } from "../failure.ts";
import { at, linksIn, listAt, numberAt, requiredText, rowsAt, textAt } from "../json.ts";
import type { Call, Cited, Provider } from "../provider.ts";
import { jobStateOf, jobsAt } from "./shared/jobs.ts";
import { pageIn, rowFor, unlessCut } from "./shared/pages.ts";
import { priceAt } from "./shared/prices.ts";

const API = "https://api.parallel.ai/v1";
const TASK_USD = { lite: 0.005, base: 0.01, core: 0.025, pro: 0.1, ultra: 0.3, ultra8x: 2.4 };
const ANSWER_TIME_LIMIT_S = 180;
const jobs = jobsAt(`${API}/tasks/runs`);

async function startTask(input: string, processor: string, call: Call): Promise<string> {
  const fields = { input, task_spec: { output_schema: { type: "text" } } };
  return requiredText(await call.post(`${API}/tasks/runs`, fields, { processor }), "run_id");
}

/** Waits for the task to end. */
function resultOf(id: string, waitS: number, call: Call): Promise<unknown> {
  return jobs.read(id, call, `/result?timeout=${waitS}`);
}

function citedIn(result: unknown): Cited {
  const sources = listAt(result, "output.basis").flatMap((claim) => listAt(claim, "citations"));
  return { text: requiredText(result, "output.content"), citations: linksIn(sources, { snippet: "excerpts" }) };
}

export const parallel: Provider = {
  name: "parallel",
  tier: "monthly",
  allowance: { usd: 5 },
  key: { variables: ["PARALLEL_API_KEY"], header: "x-api-key" },
  modes: ["research"],
  search: {
    usd({ count }, native) {
      const firstTen = priceAt({ turbo: 0.001, fast: 0.001, basic: 0.005 }, native.mode ?? "fast");
      return firstTen + Math.max(0, count - 10) * 0.001;
    },
    filters: ["since", "domains", "excludeDomains", "country"],
    maxCount: 20,
    async run({ query, count, since, domains, excludeDomains, country }, call) {
      const policy = { after_date: since, include_domains: domains, exclude_domains: excludeDomains };
      const settings = {
        max_results: count,
        source_policy: (since ?? domains ?? excludeDomains) && policy,
        location: country,
      };
      const reply = await call.post(
        `${API}/search`,
        { search_queries: [query], advanced_settings: settings },
        { mode: "fast" },
      );
      return { hits: linksIn(rowsAt(reply, "results", ["search_id"]), { snippet: "excerpts", date: "publish_date" }) };
    },
  },
  contents: {
    usd: 0.001,
    timeoutS: 60,
    async run({ url }, call) {
      const reply = await call.post(`${API}/extract`, { urls: [url] }, { advanced_settings: { full_content: true } });
      const row = rowFor(url, rowsAt(reply, "results", ["extract_id"]));
      const page = pageIn(row, "full_content", textAt(reply, "errors.0.error_type"));
      return unlessCut(page, numberAt(call.native, "advanced_settings.full_content.max_chars_per_result"));
    },
  },
  answer: {
    usd: (_, native) => priceAt(TASK_USD, native.processor ?? "lite"),
    timeoutS: ANSWER_TIME_LIMIT_S,
    async run({ query }, call) {
      const id = await startTask(query, "lite", call);
      // Reported as a time-out, which is never retried: a retry would pay for a second task.
      const result = await resultOf(id, ANSWER_TIME_LIMIT_S, call).catch((error: unknown) => {
        throw new Failure("timed_out", `Its task began, but no result came: ${messageOf(error)}`);
      });
      return citedIn(result);
    },
  },
  research: {
    usd: (_, native) => priceAt(TASK_USD, native.processor ?? "pro"),
    run: async ({ query }, call) => ({ id: await startTask(query, "pro", call) }),
    async poll(id, call) {
      const job = await jobs.read(id, call);
      const result = at(job, "status") === "completed" ? await resultOf(id, 20, call) : undefined;
      return jobStateOf(job, () => citedIn(result));
    },
  },
};
