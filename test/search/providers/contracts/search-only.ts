import {
  BEARER,
  COUNT,
  type Contract,
  DATED_HIT,
  date,
  HIT,
  KEY,
  QUERY,
  snippet,
  text,
  title,
  url,
  WITH_SITES,
} from "./contract.ts";

export const braveStream = (...pieces: string[]) =>
  `${pieces.map((content) => `data: ${JSON.stringify({ choices: [{ delta: { content } }] })}\n\n`).join("")}data: [DONE]\n\n`;
export const BRAVE_USAGE = '<usage>{"X-Request-Total-Cost":0.122}</usage>';
const braveAsked = (fields: object) => ({
  to: "POST https://api.search.brave.com/res/v1/chat/completions",
  fields: {
    model: "brave",
    messages: [{ role: "user", content: QUERY }],
    stream: true,
    max_completion_tokens: 8192,
    ...fields,
  },
});

export const searchOnly: Record<string, Contract> = {
  serper: {
    grade: "reported",
    variable: "SERPER_API_KEY",
    headers: { "x-api-key": KEY },
    search: {
      sent: { to: "POST https://google.serper.dev/search", fields: { q: QUERY, num: COUNT } },
      reply: { searchParameters: {}, organic: [{ title, link: url, snippet, date }] },
      read: DATED_HIT,
      empty: { body: { searchParameters: {}, organic: [] } },
      filtered: { to: "POST https://google.serper.dev/news", q: WITH_SITES, tbs: "qdr:w", hl: "pt", gl: "br" },
      unconfirmed: ["/news"],
    },
    signals: [
      ["reported", "bad_key", 403, { message: "Unauthorized.", statusCode: 403 }],
      ["reported", "no_credit", 400, { message: "Not enough credits", statusCode: 400 }],
      ["reported", "bad_request", 400, { message: "Query pattern not allowed for free accounts", statusCode: 400 }],
      ["unconfirmed", "rate_limited", 429, { message: "Too many requests" }],
    ],
  },
  brave: {
    grade: "reported",
    variable: "BRAVE_API_KEY",
    headers: { "x-subscription-token": KEY },
    search: {
      sent: {
        to: "GET https://api.search.brave.com/res/v1/web/search",
        fields: { q: QUERY, count: COUNT, text_decorations: false },
      },
      reply: {
        type: "search",
        web: { results: [{ title, url, description: "Its <strong>bark</strong> regrows&#x2e;", page_age: date }] },
      },
      read: DATED_HIT,
      empty: { body: { type: "search", query: { original: QUERY } } },
      filtered: {
        to: "GET https://api.search.brave.com/res/v1/news/search",
        q: WITH_SITES,
        freshness: "pw",
        search_lang: "pt-br",
        country: "BR",
        text_decorations: undefined,
      },
      dated: { freshness: "2024-01-31to2025-03-04" },
    },
    answer: {
      sent: braveAsked({ enable_citations: true, enable_research: false }),
      reply: braveStream(
        "Every nine",
        " years.<cit",
        `ation>${JSON.stringify({ url, snippet })}</citation>`,
        BRAVE_USAGE,
      ),
      read: { text, citations: [{ url, snippet }], usd: 0.122 },
      empty: { body: braveStream(BRAVE_USAGE) },
    },
    research: {
      sent: braveAsked({
        enable_citations: false,
        enable_research: true,
        research_maximum_number_of_queries: 10,
        research_maximum_number_of_iterations: 2,
      }),
      reply: braveStream(
        "<thinking>Hm.</thinking>",
        `<answer>${JSON.stringify({ answer: text })}</answer>`,
        BRAVE_USAGE,
      ),
      read: { report: { text }, usd: 0.122 },
      empty: { body: braveStream("<progress>{}</progress>", BRAVE_USAGE) },
      unconfirmed: ["<answer>"],
    },
    signals: [
      [
        "reported",
        "bad_key",
        422,
        { type: "ErrorResponse", error: { code: "SUBSCRIPTION_TOKEN_INVALID", status: 422 } },
      ],
      ["reported", "bad_request", 422, { error: { code: "VALIDATION", detail: "Unable to validate" } }],
      ["reported", "rate_limited", 429, { error: { code: "RATE_LIMITED" } }, { "x-ratelimit-remaining": "0, 900" }],
      ["unconfirmed", "no_credit", 429, { error: { code: "QUOTA_LIMITED" } }],
      ["unconfirmed", "no_credit", 402, {}],
    ],
  },
  langsearch: {
    grade: "reported",
    variable: "LANGSEARCH_API_KEY",
    headers: BEARER,
    search: {
      sent: { to: "POST https://api.langsearch.com/v1/web-search", fields: { query: QUERY, count: COUNT } },
      reply: { code: "200", data: { webPages: { value: [{ name: title, url, snippet, datePublished: date }] } } },
      read: DATED_HIT,
      empty: { body: { code: 200, data: { webPages: { value: [] } } } },
      filtered: {
        includeDomains: ["example.org"],
        excludeDomains: ["spam.example"],
        contents: { text: { max_characters: 100_000 } },
      },
      dated: { freshness: "2024-01-31..2025-03-04" },
      unconfirmed: ["datePublished"],
    },
    signals: [
      ["documented", "bad_key", 401, { code: "401", message: "Invalid API key" }],
      ["documented", "bad_key", 403, { code: "403", message: "Access denied" }],
      ["documented", "rate_limited", 429, { code: "429", message: "Limit reached" }],
      ["unconfirmed", "no_credit", 429, { code: "429", message: "Daily allowance used" }],
      ["documented", "unavailable", 502, { code: "502", message: "Upstream" }],
      ["unconfirmed", "rate_limited", 200, { code: "429", message: "Limit reached", data: {} }],
    ],
  },
  websearchapi: {
    grade: "reported",
    variable: "WEBSEARCHAPI_API_KEY",
    headers: BEARER,
    search: {
      sent: { to: "POST https://api.websearchapi.ai/ai-search", fields: { query: QUERY, maxResults: COUNT } },
      reply: { organic: [{ title, url, description: snippet }] },
      read: HIT,
      empty: { body: { organic: [] } },
      filtered: {
        timeframe: "week",
        includeDomains: ["example.org"],
        excludeDomains: ["spam.example"],
        language: "pt",
        country: "br",
        includeContent: true,
      },
      unconfirmed: ["timeframe", "includeDomains", "excludeDomains"],
    },
    signals: [
      ["unconfirmed", "bad_key", 401, { error: "Invalid key" }],
      ["unconfirmed", "no_credit", 402, { error: "Payment required" }],
      ["unconfirmed", "no_credit", 403, { error: "Out of credits" }],
      ["unconfirmed", "rate_limited", 429, { error: "Too many requests" }],
    ],
  },
  searchapi: {
    grade: "reported",
    variable: "SEARCHAPI_API_KEY",
    search: {
      sent: { to: "GET https://www.searchapi.io/api/v1/search", fields: { engine: "google", q: QUERY, api_key: KEY } },
      reply: { search_metadata: {}, organic_results: [{ title, link: url, snippet, date }] },
      read: DATED_HIT,
      empty: { grade: "unconfirmed", body: { search_metadata: {}, error: "Google didn't return any results." } },
      filtered: { q: WITH_SITES, time_period: "last_week", hl: "pt", gl: "br" },
      unconfirmed: ["time_period", "hl", "gl"],
    },
    signals: [
      ["unconfirmed", "bad_key", 401, { error: "Invalid API key." }],
      ["unconfirmed", "no_credit", 429, { error: "You have used all of the searches for the month." }],
      ["unconfirmed", "rate_limited", 429, { error: "Too many requests" }],
      ["unconfirmed", "malformed", 200, { search_metadata: {}, error: "The engine failed." }],
    ],
  },
};
