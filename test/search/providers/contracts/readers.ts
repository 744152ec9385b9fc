import {
  BEARER,
  COUNT,
  type Contract,
  DATED_HIT,
  date,
  HIT,
  KEY,
  markdown,
  PAGE,
  QUERY,
  type Row,
  snippet,
  title,
  url,
  WITH_SITES,
} from "./contract.ts";

const firecrawl: Pick<Contract, "search" | "contents"> = {
  search: {
    sent: { to: "POST https://api.firecrawl.dev/v2/search", fields: { query: QUERY, limit: COUNT } },
    reply: { success: true, data: { web: [{ title, url, description: snippet }] } },
    read: HIT,
    empty: { body: { success: true, data: {} } },
    filtered: {
      includeDomains: ["example.org"],
      country: "BR",
      sources: ["news"],
      scrapeOptions: { formats: ["markdown"], parsers: [{ type: "pdf", maxPages: 25 }] },
    },
    signals: [["documented", "malformed", 200, { success: false, error: "Search failed" }]],
    unconfirmed: ["scrapeOptions"],
  },
  contents: {
    sent: {
      to: "POST https://api.firecrawl.dev/v2/scrape",
      fields: { url: PAGE, formats: ["markdown"], onlyMainContent: true, parsers: [{ type: "pdf", maxPages: 100 }] },
    },
    reply: { success: true, data: { markdown, metadata: { title, sourceURL: url, url, statusCode: 200 } } },
    read: { markdown, title, url },
    empty: { body: { success: true, data: { markdown: "", metadata: { statusCode: 200 } } } },
    signals: [
      [
        "documented",
        "page_failed",
        200,
        { success: true, data: { markdown: "Not found", metadata: { statusCode: 404 } } },
      ],
      ["documented", "page_failed", 408, { success: false, code: "SCRAPE_TIMEOUT", error: "Timed out" }],
      ["documented", "page_failed", 500, { success: false, code: "SCRAPE_ALL_ENGINES_FAILED", error: "Failed" }],
      ["documented", "page_failed", 200, { success: false, code: "SCRAPE_DNS_RESOLUTION_ERROR", error: "No host" }],
      ["documented", "page_failed", 500, { success: false, code: "SCRAPE_SSL_ERROR", error: "Bad certificate" }],
      ["unconfirmed", "page_failed", 403, { success: false, error: "This website is not supported" }],
    ],
  },
};

const youSearch = (to: string): Row => ({
  sent: { to, fields: { query: QUERY, count: COUNT } },
  reply: { results: { web: [{ title, url, description: "An oak.", snippets: [snippet], page_age: date }] } },
  read: DATED_HIT,
  empty: { body: { results: {} } },
  filtered: { query: WITH_SITES, freshness: "week", language: "PT-BR", country: "BR" },
  dated: { freshness: "2024-01-31to2025-03-04" },
});

export const readers: Record<string, Contract> = {
  firecrawl: {
    grade: "documented",
    variable: "FIRECRAWL_API_KEY",
    headers: BEARER,
    ...firecrawl,
    signals: [
      ["documented", "bad_key", 401, { success: false, error: "Unauthorized" }],
      ["documented", "no_credit", 402, { success: false, error: "Insufficient credits" }],
      ["documented", "rate_limited", 429, { success: false, error: "Rate limit exceeded" }],
    ],
  },
  firecrawl_keyless: {
    grade: "documented",
    env: { FIRECRAWL_API_KEY: KEY },
    ...firecrawl,
    signals: [
      ["documented", "blocked", 401, { success: false, error: "Unauthorized" }],
      ["documented", "rate_limited", 429, { success: false, error: "Rate limit exceeded", retry_after_seconds: 600 }],
      ["documented", "blocked", 403, { success: false, error: "Your IP address looks suspicious" }],
    ],
  },
  jina: {
    grade: "documented",
    variable: "JINA_API_KEY",
    headers: { ...BEARER, accept: "application/json" },
    search: {
      sent: {
        to: "GET https://s.jina.ai/",
        fields: { q: QUERY, count: COUNT },
        headers: { "x-respond-with": "no-content" },
      },
      reply: { code: 200, data: [{ title, url, description: snippet, date, content: "" }] },
      read: DATED_HIT,
      empty: {
        grade: "unconfirmed",
        status: 422,
        body: { code: 422, status: 42206, message: `No search results available for query ${QUERY}` },
      },
      filtered: { q: `${QUERY} -site:spam.example`, site: "example.org", hl: "pt", gl: "br" },
    },
    contents: {
      sent: {
        to: "GET https://r.jina.ai/https://example.org/oak",
        fields: { part: 2 },
        headers: { "x-token-budget": "500000" },
      },
      reply: { code: 200, data: { title, url, content: markdown, usage: { tokens: 14 } } },
      read: { markdown, title, url, units: 14 },
      empty: { body: { code: 200, data: { title: "", url, content: "" } } },
      signals: [
        [
          "documented",
          "page_failed",
          200,
          { data: { content: "Gone", warning: "Target URL returned error 404: Not Found" } },
        ],
        ["documented", "page_failed", 200, { data: { content: "Wait", warning: "This page maybe requiring CAPTCHA" } }],
        [
          "unconfirmed",
          "page_failed",
          451,
          { name: "SecurityCompromiseError", message: "Anonymous access is blocked" },
        ],
      ],
    },
    signals: [
      ["documented", "bad_key", 401, { code: 401, status: 40102, message: "Invalid API key" }],
      ["documented", "no_credit", 402, { code: 402, status: 40203, message: "Balance not enough" }],
      ["documented", "no_credit", 402, { code: 402, status: 40201, message: "Balance not enough" }],
      ["documented", "bad_request", 402, { code: 402, status: 40202, message: "Needs a higher tier" }],
      ["documented", "rate_limited", 429, { code: 429, status: 42903, message: "Per IP rate limit exceeded" }],
    ],
  },
  you: {
    grade: "documented",
    variable: "YDC_API_KEY",
    headers: { "x-api-key": KEY },
    search: youSearch("GET https://ydc-index.io/v1/search"),
    contents: {
      sent: {
        to: "POST https://ydc-index.io/v1/contents",
        fields: { urls: [PAGE], format: "markdown", formats: ["markdown"] },
      },
      reply: [
        { url: "https://other.example/", markdown: "Another page" },
        { url, title, markdown },
      ],
      read: { markdown, title, url },
      empty: { grade: "unconfirmed", body: [{ url, markdown: null }] },
      unconfirmed: ["formats"],
    },
    signals: [
      ["documented", "bad_key", 401, { detail: "Invalid key" }],
      ["documented", "bad_key", 403, { detail: "Forbidden" }],
      ["unconfirmed", "no_credit", 402, { detail: "Payment required" }],
      ["unconfirmed", "rate_limited", 429, { detail: "Too many requests" }],
    ],
  },
  you_keyless: {
    grade: "reported",
    env: { YDC_API_KEY: KEY },
    search: youSearch("GET https://api.you.com/v1/agents/search"),
    signals: [
      ["unconfirmed", "rate_limited", 429, { detail: "Too many requests" }],
      ["reported", "no_credit", 402, { detail: "Free limit reached" }],
    ],
  },
  ollama: {
    grade: "documented",
    variable: "OLLAMA_API_KEY",
    headers: BEARER,
    search: {
      sent: { to: "POST https://ollama.com/api/web_search", fields: { query: QUERY, max_results: COUNT } },
      reply: { results: [{ title, url, content: snippet }] },
      read: HIT,
      empty: { body: { results: [] } },
    },
    contents: {
      sent: { to: "POST https://ollama.com/api/web_fetch", fields: { url: PAGE } },
      reply: { title, content: markdown, links: [] },
      read: { markdown, title },
      empty: { body: { title: "", content: "", links: [] } },
      signals: [["unconfirmed", "page_failed", 404, { error: "not found" }]],
    },
    signals: [
      ["unconfirmed", "bad_key", 401, { error: "unauthorized" }],
      ["unconfirmed", "no_credit", 429, { error: "you have reached your weekly usage limit" }],
      ["unconfirmed", "rate_limited", 429, { error: "too many requests" }],
    ],
  },
  cloudflare: {
    grade: "documented",
    variable: "CLOUDFLARE_API_TOKEN",
    env: { CLOUDFLARE_ACCOUNT_ID: "acc1" },
    headers: BEARER,
    contents: {
      sent: {
        to: "POST https://api.cloudflare.com/client/v4/accounts/acc1/browser-rendering/markdown",
        fields: { url: PAGE, gotoOptions: { waitUntil: "networkidle2", timeout: 45_000 } },
      },
      reply: { success: true, result: markdown },
      read: { markdown },
      empty: { body: { success: true, result: "" } },
    },
    signals: [
      ["reported", "bad_key", 401, { success: false, errors: [{ code: 10000, message: "Authentication error" }] }],
      [
        "documented",
        "no_credit",
        429,
        { success: false, errors: [{ message: "Browser time limit exceeded for today" }] },
      ],
      ["documented", "rate_limited", 429, { success: false, errors: [{ message: "Rate limit exceeded" }] }],
      ["documented", "page_failed", 422, { success: false, errors: [{ message: "Navigation timeout" }] }],
    ],
  },
  crawl4ai: {
    grade: "documented",
    variable: "CRAWL4AI_API_TOKEN",
    headers: BEARER,
    contents: {
      sent: { to: "POST https://crawl4ai.invalid/md", fields: { url: PAGE, f: "fit" } },
      reply: { success: true, url, markdown },
      read: { markdown, url },
      empty: { body: { success: true, url, markdown: "\n" } },
    },
    signals: [
      ["documented", "bad_key", 401, { detail: "Authentication required" }],
      ["documented", "page_failed", 500, { error: "Internal server error", correlation_id: "c1" }],
      ["documented", "page_failed", 400, { detail: "URL blocked" }],
    ],
  },
};
