import { billed, Failure } from "../failure.ts";
import { at, linksIn, listAt, numberAt, requiredText, textAt } from "../json.ts";
import type { Call, Cited, Cost, Fields, Provider, Setup } from "../provider.ts";
import type { Panel } from "../results.ts";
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
} from "./shared/models.ts";
import { unlimited } from "./shared/prices.ts";
import { annotatedLinks, proseOf } from "./shared/responses.ts";

const API = "https://generativelanguage.googleapis.com/v1beta";
const USD_A_SEARCH = 0.014;
// Search results are not billed as input, but the number of searches cannot be limited.
const MOST: ModelUse = { ...ONE_QUESTION, searches: 5, inputTokens: 2000 };
const jobs = jobsAt(`${API}/interactions`);

const modelOf = ({ config }: Setup): string => config.model?.replace(/^models\//, "") ?? DEFAULT_MODELS.gemini;

const perCall = {
  ...unlimited((_request: unknown, native: Fields, setup: Setup): number =>
    usdOfUse(
      setup,
      modelOf(setup),
      allowedUse(MOST, numberAt(native, "generationConfig.maxOutputTokens")),
      USD_A_SEARCH,
    ),
  ),
  timeoutS: MODEL_TIME_LIMIT_S,
};

/** Google's terms ask for its search suggestions beside every grounded result. */
function suggestionsIn(grounding: unknown): Panel[] {
  const text = textAt(grounding, "webSearchQueries") ?? "";
  const html = textAt(grounding, "searchEntryPoint.renderedContent");
  return text || html ? [{ kind: "suggestions", text, html }] : [];
}

async function ask(prompt: string, call: Call): Promise<Cited & Cost> {
  const reply = await call.post(
    `${API}/models/${encodeURIComponent(modelOf(call))}:generateContent`,
    { contents: [{ parts: [{ text: prompt }] }], tools: [{ googleSearch: {} }] },
    { generationConfig: { maxOutputTokens: MOST.outputTokens } },
  );
  const grounding = at(reply, "candidates.0.groundingMetadata");
  const tokens = (kind: string): number | undefined => numberAt(reply, `usageMetadata.${kind}TokenCount`);
  const use = {
    searches: listAt(grounding, "webSearchQueries").length,
    inputTokens: tokens("prompt") ?? MOST.inputTokens,
    outputTokens: (tokens("candidates") ?? MOST.outputTokens) + (tokens("thoughts") ?? 0),
  };
  return billed({ usd: usdOfUse(call, modelOf(call), use, USD_A_SEARCH) }, () => ({
    text: proseOf(
      listAt(reply, "candidates.0.content.parts").filter((part) => !at(part, "thought")),
      reply,
    ),
    citations: linksIn(listAt(grounding, "groundingChunks"), { url: "web.uri", title: "web.title" }),
    panels: suggestionsIn(grounding),
  }));
}

export const gemini: Provider = {
  name: "gemini",
  tier: "model",
  key: { variables: ["GEMINI_API_KEY", "GOOGLE_API_KEY"], header: "x-goog-api-key", borrowed: true },
  terms: "show_only",
  classify({ status, text }) {
    if (status === 400 && text.includes("API_KEY_INVALID")) return "bad_key";
    return status === 404 && text.includes("NOT_FOUND") ? "bad_request" : undefined;
  },
  search: {
    ...perCall,
    // Listed so that `run` can reject them. Otherwise the domain check would drop every hit and report "nothing found".
    filters: ["domains", "excludeDomains"],
    maxCount: 20,
    async run(request, call) {
      if (request.domains || request.excludeDomains) {
        throw new Failure("bad_request", "Its links hide their sites, so it cannot filter by domain.");
      }
      const cited = await ask(searchPrompt(request), call);
      return citedHits({ ...cited, panels: [{ kind: "answer", text: cited.text }, ...(cited.panels ?? [])] });
    },
  },
  answer: { ...perCall, run: ({ query }, call) => ask(answerPrompt(query), call) },
  research: {
    usd: 5,
    async run({ query }, call) {
      const agent = call.config.research_model ?? DEFAULT_MODELS.geminiResearch;
      return {
        id: requiredText(await call.post(`${API}/interactions`, { agent, input: query, background: true }), "id"),
      };
    },
    async poll(id, call) {
      return jobStateOf(await jobs.read(id, call), (job) => {
        const parts = listAt(job, "steps", "model_output").flatMap((step) => listAt(step, "content"));
        return { text: proseOf(parts, job), citations: annotatedLinks(parts) };
      });
    },
    cancel: jobs.cancel,
  },
};
