import { billed, Failure } from "../failure.ts";
import { at, errorMessageIn, eventsIn, linksIn, mergeFields, numberAt, parseJson, textAt } from "../json.ts";
import type { Call, Cited, Cost, Fields, Offers } from "../provider.ts";
import { jsonOf } from "../wire.ts";
import { unlimited } from "./shared/prices.ts";

const USD_A_SEARCH = 0.004;
const USD_A_TOKEN = 5 / 1e6;
const TOKENS_A_SEARCH = 8192;
const MOST_OUTPUT_TOKENS = 8192;
// Half of Brave's own limits.
const RESEARCH_LIMITS = { research_maximum_number_of_queries: 10, research_maximum_number_of_iterations: 2 };
// The stream carries data and progress in tags, among the words of the answer.
const TAGGED =
  /<(citation|usage|enum_start|enum_item|enum_end|queries|analyzing|thinking|progress|blindspots|answer)>(.*?)<\/\1>/gs;

function citedIn(content: string, tagged: (name: string) => string[]): Cited {
  const final = tagged("answer").at(-1);
  const prose = final === undefined ? content : (textAt(parseJson(final), "answer") ?? final);
  const text = prose
    .replace(TAGGED, (_, name, inner) => (name === "enum_item" && textAt(parseJson(inner), "original_tokens")) || "")
    .trim();
  if (!text) throw new Failure("malformed", "The reply has no text.");
  const citations = [...content.matchAll(/<citation>(.*?)<\/citation>/gs)].map(([, json = ""]) => parseJson(json));
  return { text, citations: linksIn(citations) };
}

async function complete(query: string, fields: Fields, defaults: Fields, call: Call): Promise<Cited & Cost> {
  const asked = { ...fields, messages: [{ role: "user", content: query }], stream: true };
  const stream = await call.send("https://api.search.brave.com/res/v1/chat/completions", {
    headers: { accept: "text/event-stream" },
    json: mergeFields({ model: "brave", max_completion_tokens: MOST_OUTPUT_TOKENS, ...defaults }, call.native, asked),
  });
  const events = eventsIn(stream);
  if (events.length === 0)
    throw new Failure("malformed", errorMessageIn(jsonOf(stream)) ?? "The reply is not a stream.");
  // A tag may be split between events.
  const content = events.map((event) => at(event, "choices.0.delta.content") ?? "").join("");
  const tags = [...content.matchAll(TAGGED)];
  const tagged = (name: string): string[] => tags.filter((tag) => tag[1] === name).map((tag) => tag[2] ?? "");
  const usd = numberAt(parseJson(tagged("usage").at(-1) ?? ""), "X-Request-Total-Cost");
  if (usd === undefined && !/^data: ?\[DONE\]/m.test(stream))
    throw new Failure("malformed", "The answer was cut short.");
  return billed({ usd }, () => citedIn(content, tagged));
}

function usdOf(searches: number, inputTokens: number, native: Fields): number {
  const outputTokens = numberAt(native, "max_completion_tokens") ?? MOST_OUTPUT_TOKENS;
  return searches * USD_A_SEARCH + (inputTokens + outputTokens) * USD_A_TOKEN;
}

/** The price of a research call that reads what it finds once, or once in each of its rounds. */
function researchUsd(native: Fields, readings: "once" | "each round"): number {
  const limit = (name: string): number | undefined =>
    numberAt({ ...RESEARCH_LIMITS, ...native }, `research_maximum_number_of_${name}`);
  const searches = limit("queries") ?? 50;
  const times = readings === "once" ? 1 : 1 + (limit("iterations") ?? 5);
  return usdOf(searches, times * searches * (limit("tokens_per_query") ?? TOKENS_A_SEARCH), native);
}

export const braveAnswer: Offers["answer"] = {
  ...unlimited((_: unknown, native: Fields) => usdOf(1, TOKENS_A_SEARCH, native)),
  timeoutS: 60,
  run: ({ query }, call) => complete(query, { enable_citations: true, enable_research: false }, {}, call),
};

/** Brave has no jobs: the report comes on the connection that asked for it. */
export const braveResearch: Offers["research"] = {
  usd: (_, native) => researchUsd(native, "once"),
  ceiling: (_, native) => ({ usd: researchUsd(native, "each round") }),
  timeoutS: 360,
  async run({ query }, call) {
    const { usd, ...report } = await complete(
      query,
      { enable_citations: false, enable_research: true },
      RESEARCH_LIMITS,
      call,
    );
    return { report, usd };
  },
};
