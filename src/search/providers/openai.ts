import { billed } from "../failure.ts";
import { at, linksIn, listAt, mergeFields, numberAt, requiredText, textAt } from "../json.ts";
import type { Call, Cited, Cost, Fields, Provider, Setup } from "../provider.ts";
import { jsonOf } from "../wire.ts";
import { jobStateOf, jobsAt } from "./shared/jobs.ts";
import {
  allowedUse,
  answerPrompt,
  citedHits,
  DEFAULT_MODELS,
  MODEL_TIME_LIMIT_S,
  type ModelUse,
  ONE_QUESTION,
  searchPrompt,
  usdOfUse,
  worstUse,
} from "./shared/models.ts";
import { annotatedLinks, messageParts, proseOf } from "./shared/responses.ts";

const RESPONSES = "https://api.openai.com/v1/responses";
const ONE_JOB: ModelUse = { searches: 30, inputTokens: 600_000, outputTokens: 50_000 };
const CONTEXT_TOKENS = 1_050_000;
// What its web search tool is limited to. At the full window, no cap would have room for a job's 30 searches.
const SEARCH_CONTEXT_TOKENS = 128_000;
const jobs = jobsAt(RESPONSES);

const modelOf = ({ config }: Setup): string => config.model ?? DEFAULT_MODELS.openai;
const researchModelOf = ({ config }: Setup): string => config.research_model ?? DEFAULT_MODELS.openaiResearch;

function mostUse(use: ModelUse, native: Fields): ModelUse {
  return allowedUse(use, numberAt(native, "max_output_tokens"), numberAt(native, "max_tool_calls"));
}

const perCall = {
  usd: (_request: unknown, native: Fields, setup: Setup): number =>
    usdOfUse(setup, modelOf(setup), mostUse(ONE_QUESTION, native)),
  ceiling: (_request: unknown, native: Fields, setup: Setup): Cost => ({
    usd: usdOfUse(setup, modelOf(setup), worstUse(mostUse(ONE_QUESTION, native), CONTEXT_TOKENS)),
  }),
  tighter: [{ max_tool_calls: 1 }],
  timeoutS: MODEL_TIME_LIMIT_S,
};

async function respond(fields: Fields, toolFields: Fields, most: ModelUse, call: Call): Promise<unknown> {
  const { search_context_size, ...native } = call.native;
  const search = {
    tools: [{ type: "web_search", search_context_size, ...toolFields }],
    include: ["web_search_call.action.sources"],
  };
  const limits = { max_tool_calls: most.searches, max_output_tokens: most.outputTokens };
  return jsonOf(await call.send(RESPONSES, { json: mergeFields(limits, native, fields, search) }));
}

function citedIn(reply: unknown): Cited {
  const parts = messageParts(reply);
  return { text: proseOf(parts, reply), citations: annotatedLinks(parts) };
}

function usdOf(reply: unknown, model: string, assumed: ModelUse, setup: Setup): number {
  // Opening a page, or looking within one, costs only its tokens.
  const isSearch = (step: unknown): boolean => !/page/.test(textAt(step, "action.type") ?? "");
  return usdOfUse(setup, model, {
    searches: listAt(reply, "output", "web_search_call").filter(isSearch).length,
    inputTokens: numberAt(reply, "usage.input_tokens") ?? assumed.inputTokens,
    outputTokens: numberAt(reply, "usage.output_tokens") ?? assumed.outputTokens,
  });
}

async function ask(input: string, toolFields: Fields, call: Call): Promise<{ reply: unknown; usd: number }> {
  const reply = await respond({ model: modelOf(call), input }, toolFields, ONE_QUESTION, call);
  return { reply, usd: usdOf(reply, modelOf(call), ONE_QUESTION, call) };
}

export const openai: Provider = {
  name: "openai",
  tier: "model",
  key: { variables: ["OPENAI_API_KEY"], borrowed: true },
  // A key that belongs to a gateway must not go to OpenAI.
  baseUrlVariable: "OPENAI_BASE_URL",
  classify({ status, text }) {
    if (status < 400) return undefined;
    if (text.includes("insufficient_quota")) return "no_credit";
    return text.includes("model_not_found") ? "bad_request" : undefined;
  },
  search: {
    ...perCall,
    filters: ["domains", "country"],
    maxCount: 20,
    async run(request, call) {
      const { domains, country } = request;
      const toolFields = {
        filters: domains && { allowed_domains: domains },
        user_location: country && { type: "approximate", country: country.toUpperCase() },
      };
      const { reply, usd } = await ask(searchPrompt(request), toolFields, call);
      const searches = listAt(reply, "output", "web_search_call");
      const sources = linksIn(searches.flatMap((search) => listAt(search, "action.sources")));
      // A model that spent its tokens on reasoning writes no text, but its search results are still usable.
      return citedHits({ text: "", citations: [...annotatedLinks(messageParts(reply)), ...sources], usd });
    },
  },
  answer: {
    ...perCall,
    async run({ query }, call) {
      const { reply, usd } = await ask(answerPrompt(query), {}, call);
      return billed({ usd }, () => citedIn(reply));
    },
  },
  research: {
    usd: (_request, native, setup) => usdOfUse(setup, researchModelOf(setup), mostUse(ONE_JOB, native)),
    ceiling: (_request, native, setup) => ({
      usd: usdOfUse(setup, researchModelOf(setup), worstUse(mostUse(ONE_JOB, native), SEARCH_CONTEXT_TOKENS)),
    }),
    async run({ query }, call) {
      const input = `Research this on the web, and write a thorough report that cites its sources.\n\n${query}`;
      // Without `store`, the report is gone ten minutes after it is done.
      const fields = { model: researchModelOf(call), input, background: true, store: true };
      return { id: requiredText(await respond(fields, {}, ONE_JOB, call), "id") };
    },
    async poll(id, call) {
      const job = await jobs.read(id, call);
      return jobStateOf(job, citedIn, at(job, "usage") ? usdOf(job, researchModelOf(call), ONE_JOB, call) : undefined);
    },
    cancel: jobs.cancel,
  },
};
