import { asFailure, billed, Failure, type FailureKind, rethrowBilled } from "../failure.ts";
import { at, linksIn, listAt, mergeFields, numberAt, parseJson, rowsAt, textAt } from "../json.ts";
import type { Call, Cost, Fields, Provider, ResultLink, Setup } from "../provider.ts";
import { jsonOf } from "../wire.ts";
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
import { proseOf } from "./shared/responses.ts";

const MOST_TURNS = 3;
const TOOL_ERRORS: Record<string, FailureKind> = { too_many_requests: "rate_limited", unavailable: "unavailable" };

const modelOf = ({ config }: Setup): string => config.model ?? DEFAULT_MODELS.claude;

const mostUse = (native: Fields): ModelUse =>
  allowedUse(ONE_QUESTION, numberAt(native, "max_tokens"), numberAt(native, "max_uses"));

const contextOf = (model: string): number => (/-4-5(-\d{8})?$/.test(model) ? 200_000 : 1_000_000);

const perCall = {
  usd: (_request: unknown, native: Fields, setup: Setup): number => usdOfUse(setup, modelOf(setup), mostUse(native)),
  ceiling: (_request: unknown, native: Fields, setup: Setup): Cost => ({
    usd: usdOfUse(setup, modelOf(setup), worstUse(mostUse(native), contextOf(modelOf(setup)))),
  }),
  tighter: [{ max_uses: 1 }],
  timeoutS: MODEL_TIME_LIMIT_S,
};

/** All content blocks of the model's turn, which may take several requests. They share one set of limits. */
async function converse(prompt: string, toolFields: Fields, call: Call): Promise<{ content: unknown[] } & Cost> {
  const content: unknown[] = [];
  const use = { searches: 0, inputTokens: 0, outputTokens: 0 };
  const most = mostUse(call.native);
  // This is a field of the tool, not of the request.
  const { max_uses: _, ...native } = call.native;
  for (let turn = 1; turn <= MOST_TURNS; turn++) {
    const maxUses = most.searches - use.searches;
    if (maxUses < 1 || use.outputTokens >= most.outputTokens || use.inputTokens >= most.inputTokens) break;
    const fields = {
      model: modelOf(call),
      max_tokens: most.outputTokens - use.outputTokens,
      messages: [{ role: "user", content: prompt }, ...(turn > 1 ? [{ role: "assistant", content }] : [])],
      tools: [{ type: "web_search_20250305", name: "web_search", max_uses: maxUses, ...toolFields }],
    };
    const sending = call.send("https://api.anthropic.com/v1/messages", { json: mergeFields(native, fields) });
    const reply = await sending.then(jsonOf).catch((error: unknown) => {
      // The earlier parts were paid for. If this one may have been too, the cost is not known.
      const usd = turn > 1 && !asFailure(error).mayBeCharged ? usdOfUse(call, modelOf(call), use) : undefined;
      return rethrowBilled({ usd })(error);
    });
    content.push(...rowsAt(reply, "content"));
    use.searches += numberAt(reply, "usage.server_tool_use.web_search_requests") ?? 0;
    use.inputTokens += numberAt(reply, "usage.input_tokens") ?? ONE_QUESTION.inputTokens;
    use.outputTokens += numberAt(reply, "usage.output_tokens") ?? ONE_QUESTION.outputTokens;
    if (at(reply, "stop_reason") !== "pause_turn") break;
  }
  return { content, usd: usdOfUse(call, modelOf(call), use) };
}

/** What each search returned. Throws if the searches that ran all failed. */
function searchesIn(content: unknown[]): unknown[][] {
  const outcomes = listAt(content, "", "web_search_tool_result").map((block) => at(block, "content"));
  const lists = outcomes.filter((outcome) => Array.isArray(outcome));
  const code = outcomes.map((outcome) => textAt(outcome, "error_code")).find(Boolean);
  if (lists.flat().length > 0 || code === undefined) return lists;
  throw new Failure(TOOL_ERRORS[code] ?? "bad_request", `Its search failed: ${code}.`, { mayBeCharged: true });
}

function citationsIn(content: unknown[]): ResultLink[] {
  return linksIn(
    listAt(content, "", "text").flatMap((block) => listAt(block, "citations")),
    { snippet: "cited_text" },
  );
}

export const claude: Provider = {
  name: "claude",
  tier: "model",
  key: { variables: ["ANTHROPIC_API_KEY"], header: "x-api-key", borrowed: true, sharedWith: "anthropic" },
  baseUrlVariable: "ANTHROPIC_BASE_URL",
  headers: { "anthropic-version": "2023-06-01" },
  classify({ status, text }) {
    if (status < 400) return undefined;
    if (/billing_error|credit balance is too low/.test(text)) return "no_credit";
    return textAt(parseJson(text), "error.type") === "not_found_error" ? "bad_request" : undefined;
  },
  search: {
    ...perCall,
    filters: ["domains", "excludeDomains", "country"],
    maxCount: 20,
    async run(request, call) {
      const { domains, excludeDomains, country } = request;
      const toolFields = {
        allowed_domains: domains,
        // It refuses both lists together.
        blocked_domains: domains ? undefined : excludeDomains,
        user_location: country && { type: "approximate", country: country.toUpperCase() },
      };
      const { content, usd } = await converse(searchPrompt(request), toolFields, call);
      const { searches } = billed({ usd }, () => ({ searches: searchesIn(content) }));
      const citations = [...citationsIn(content), ...linksIn(searches.flat(), { date: "page_age" })];
      return searches.length > 0 ? { hits: citations, usd } : citedHits({ text: "", citations, usd });
    },
  },
  answer: {
    ...perCall,
    async run({ query }, call) {
      const { content, usd } = await converse(answerPrompt(query), {}, call);
      // What comes before the last search only announces it.
      const start = content.findLastIndex((block) => at(block, "type") === "web_search_tool_result") + 1;
      return billed({ usd }, () => {
        searchesIn(content);
        return { text: proseOf(listAt(content.slice(start), "", "text"), {}), citations: citationsIn(content) };
      });
    },
  },
};
