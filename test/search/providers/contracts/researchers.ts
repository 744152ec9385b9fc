import {
  BEARER,
  CITED,
  COUNT,
  type Contract,
  DATED_HIT,
  date,
  HIT,
  JOB,
  KEY,
  markdown,
  PAGE,
  QUERY,
  snippet,
  text,
  title,
  url,
} from "./contract.ts";

const [domains, excluded] = [["example.org"], ["spam.example"]];
const sources = [{ url, title }];
const stream = (...events: unknown[]) =>
  `${events.map((event) => `data: ${JSON.stringify(event)}\n\n`).join("")}data: [DONE]\n\n`;

const tavily = (usage = {}): Pick<Contract, "search" | "contents"> => ({
  search: {
    sent: { to: "POST https://api.tavily.com/search", fields: { query: QUERY, max_results: COUNT, ...usage } },
    reply: { query: QUERY, results: [{ title, url, content: snippet, published_date: date, raw_content: markdown }] },
    read: { ...DATED_HIT, text: markdown },
    empty: { body: { query: QUERY, results: [] } },
    filtered: {
      time_range: "week",
      include_domains: domains,
      exclude_domains: excluded,
      language: "pt",
      filter_by_language: true,
      topic: "news",
      include_raw_content: "markdown",
    },
    dated: { start_date: "2024-01-31", end_date: "2025-03-04" },
  },
  contents: {
    sent: {
      to: "POST https://api.tavily.com/extract",
      fields: { urls: [PAGE], extract_depth: "basic", format: "markdown", ...usage },
    },
    reply: { results: [{ url, title, raw_content: markdown }], failed_results: [] },
    read: { markdown, title, url },
    empty: { body: { results: [{ url, raw_content: "" }], failed_results: [] } },
    signals: [
      ["documented", "page_failed", 200, { results: [], failed_results: [{ url, error: "Failed to fetch url" }] }],
    ],
  },
});

const perplexityAnswer = {
  id: JOB,
  status: "completed",
  output: [
    { type: "search_results", results: [{ id: 1, url, title, snippet, date }] },
    { type: "message", content: [{ type: "output_text", text }] },
  ],
};
const parallelTask = (processor: string) => ({
  to: "POST https://api.parallel.ai/v1/tasks/runs",
  fields: { input: QUERY, processor, task_spec: { output_schema: { type: "text" } } },
});
const parallelResult = { output: { content: text, basis: [{ citations: [{ url, title, excerpts: [snippet] }] }] } };
const linkupAnswer = { answer: text, sources: [{ name: title, url, snippet }] };
const linkupError = (code: string) => ({ error: { code, message: code.toLowerCase(), details: [] } });

export const researchers: Record<string, Contract> = {
  tavily: {
    grade: "documented",
    variable: "TAVILY_API_KEY",
    headers: BEARER,
    ...tavily({ include_usage: true }),
    answer: {
      sent: {
        to: "POST https://api.tavily.com/search",
        fields: { query: QUERY, include_answer: "advanced", include_usage: true },
      },
      reply: { answer: text, results: sources },
      read: CITED,
      empty: { body: { answer: null, results: [] } },
    },
    research: {
      sent: { to: "POST https://api.tavily.com/research", fields: { input: QUERY, model: "mini" } },
      reply: { request_id: JOB, status: "pending" },
      read: { id: JOB },
      empty: { body: { status: "pending" } },
      poll: {
        to: `GET https://api.tavily.com/research/${JOB}`,
        running: ["pending", "in_progress"],
        failed: ["failed"],
        done: { content: text, sources },
      },
      unconfirmed: ["pending", "in_progress"],
    },
    signals: [
      ["documented", "bad_key", 401, { detail: { error: "Unauthorized: missing or invalid API key." } }],
      ["documented", "no_credit", 432, { detail: { error: "Plan limit" } }],
      ["reported", "no_credit", 433, { detail: { error: "Pay-as-you-go limit" } }],
      ["documented", "rate_limited", 429, { detail: { error: "Too many requests" } }],
      ["reported", "unavailable", 434, { detail: { error: "At capacity" } }],
    ],
  },
  tavily_keyless: {
    grade: "documented",
    env: { TAVILY_API_KEY: KEY },
    headers: { "x-tavily-access-mode": "keyless" },
    ...tavily(),
    signals: [429, 403, 200].map((status) => {
      return [
        "unconfirmed",
        "rate_limited",
        status,
        { error: { code: "cap", message: "Used up", retry_after_seconds: 90, next_actions: [] } },
      ];
    }),
  },
  exa: {
    grade: "documented",
    variable: "EXA_API_KEY",
    headers: { "x-api-key": KEY },
    search: {
      sent: {
        to: "POST https://api.exa.ai/search",
        fields: { query: QUERY, numResults: COUNT, type: "auto", contents: { highlights: true } },
      },
      reply: {
        requestId: "r",
        results: [{ title, url, highlights: [snippet], publishedDate: date }],
        costDollars: { total: 0.007 },
      },
      read: DATED_HIT,
      empty: { body: { requestId: "r", results: [] } },
      filtered: {
        includeDomains: domains,
        excludeDomains: excluded,
        userLocation: "BR",
        category: "news",
        contents: { highlights: true, text: true },
      },
      dated: { startPublishedDate: "2024-01-31T00:00:00.000Z", endPublishedDate: "2025-03-04T23:59:59.999Z" },
      signals: [
        ["documented", "bad_request", 403, { error: { message: "Not on your plan" }, tag: "FEATURE_DISABLED" }],
      ],
      unconfirmed: ["category"],
    },
    contents: {
      sent: { to: "POST https://api.exa.ai/contents", fields: { urls: [PAGE], text: true } },
      reply: { results: [{ id: url, url, title, text: markdown }], statuses: [{ id: url, status: "success" }] },
      read: { markdown, title, url },
      empty: { body: { results: [] } },
      signals: [
        [
          "documented",
          "page_failed",
          200,
          {
            results: [],
            statuses: [{ id: url, status: "error", error: { tag: "CRAWL_NOT_FOUND", httpStatusCode: 404 } }],
          },
        ],
        ["documented", "page_failed", 403, { error: "Blocked by policy" }],
        ["documented", "page_failed", 422, { error: "Could not process the URL" }],
      ],
    },
    answer: {
      sent: { to: "POST https://api.exa.ai/answer", fields: { query: QUERY } },
      reply: { answer: text, citations: sources, costDollars: { total: 0.004 } },
      read: { ...CITED, usd: 0.004 },
      empty: { body: { answer: "", citations: [] } },
    },
    research: {
      sent: { to: "POST https://api.exa.ai/agent/runs", fields: { query: QUERY, effort: "medium" } },
      reply: { id: JOB, status: "queued" },
      read: { id: JOB },
      empty: { body: { status: "queued" } },
      poll: {
        to: `GET https://api.exa.ai/agent/runs/${JOB}`,
        running: ["queued", "running"],
        failed: ["failed", "cancelled"],
        done: { output: { text, grounding: [{ citations: sources }] } },
      },
      cancel: `POST https://api.exa.ai/agent/runs/${JOB}/cancel`,
    },
    signals: [
      ["documented", "bad_key", 401, { error: "Invalid API key", tag: "INVALID_API_KEY" }],
      ["documented", "no_credit", 402, { error: "No credits", tag: "NO_MORE_CREDITS" }],
      ["reported", "no_credit", 402, { error: "Budget", tag: "API_KEY_BUDGET_EXCEEDED" }],
      ["reported", "no_credit", 402, { error: "Budget", tag: "TEAM_BUDGET_EXCEEDED" }],
      ["documented", "rate_limited", 429, { error: "Too many requests" }],
    ],
  },
  perplexity: {
    grade: "documented",
    variable: "PERPLEXITY_API_KEY",
    headers: BEARER,
    search: {
      sent: {
        to: "POST https://api.perplexity.ai/search",
        fields: { query: QUERY, max_results: COUNT, max_tokens_per_page: 512 },
      },
      reply: { id: "s", results: [{ title, url, snippet, date }] },
      read: DATED_HIT,
      empty: { body: { id: "s", results: [] } },
      filtered: {
        search_recency_filter: "week",
        search_domain_filter: domains,
        search_language_filter: ["pt"],
        country: "BR",
      },
      dated: { search_after_date_filter: "01/31/2024", search_before_date_filter: "03/04/2025" },
    },
    answer: {
      sent: { to: "POST https://api.perplexity.ai/v1/agent", fields: { input: QUERY, preset: "fast" } },
      reply: perplexityAnswer,
      read: CITED,
      empty: { body: { status: "completed", output: [] } },
      signals: [["documented", "malformed", 200, { status: "failed", error: { message: "Model error" }, output: [] }]],
    },
    research: {
      sent: {
        to: "POST https://api.perplexity.ai/v1/agent",
        fields: { input: QUERY, preset: "medium", background: true },
      },
      reply: { id: JOB, status: "queued" },
      read: { id: JOB },
      empty: { body: { status: "queued" } },
      poll: {
        to: `GET https://api.perplexity.ai/v1/responses/${JOB}`,
        running: ["queued", "in_progress", "requires_action"],
        failed: ["failed", "cancelled"],
        done: perplexityAnswer,
      },
      cancel: `POST https://api.perplexity.ai/v1/responses/${JOB}/cancel`,
    },
    signals: [
      ["reported", "bad_key", 401, { error: { message: "Invalid API key", type: "invalid_api_key", code: 401 } }],
      ["unconfirmed", "bad_key", 401, "<html>401 Authorization Required</html>"],
      ["reported", "no_credit", 401, { error: { message: "Quota exceeded", type: "insufficient_quota", code: 401 } }],
      ["reported", "rate_limited", 429, { error: { message: "Too many requests" } }],
    ],
  },
  linkup: {
    grade: "documented",
    variable: "LINKUP_API_KEY",
    headers: BEARER,
    search: {
      sent: {
        to: "POST https://api.linkup.so/v1/search",
        fields: { q: QUERY, depth: "standard", outputType: "searchResults", maxResults: COUNT },
      },
      reply: {
        results: [
          { type: "image", name: "Bark", url: "https://example.org/bark.jpg" },
          { type: "text", name: title, url, content: snippet },
        ],
      },
      read: HIT,
      empty: { status: 400, body: linkupError("SEARCH_QUERY_NO_RESULT") },
      filtered: { includeDomains: domains, excludeDomains: excluded },
      dated: { fromDate: "2024-01-31", toDate: "2025-03-04" },
    },
    contents: {
      sent: { to: "POST https://api.linkup.so/v1/fetch", fields: { url: PAGE, renderJs: true } },
      reply: { markdown },
      read: { markdown },
      empty: { body: { markdown: "" } },
      signals: ["ERROR", "TARGET_UNREACHABLE", "RESPONSE_TOO_LARGE", "UNSUPPORTED_CONTENT_TYPE", "URL_IS_FILE"].map(
        (code) => {
          return ["documented", "page_failed", 400, linkupError(`FETCH_${code}`)];
        },
      ),
    },
    answer: {
      sent: {
        to: "POST https://api.linkup.so/v1/search",
        fields: { q: QUERY, depth: "standard", outputType: "sourcedAnswer" },
      },
      reply: linkupAnswer,
      read: CITED,
      empty: { status: 400, body: linkupError("SEARCH_QUERY_NO_RESULT"), kind: "empty" },
    },
    research: {
      sent: {
        to: "POST https://api.linkup.so/v1/research",
        fields: { q: QUERY, outputType: "sourcedAnswer", reasoningDepth: "S" },
      },
      reply: { id: JOB },
      read: { id: JOB },
      empty: { body: { status: "pending" } },
      poll: {
        to: `GET https://api.linkup.so/v1/research/${JOB}`,
        running: ["pending", "processing"],
        failed: ["failed"],
        done: { output: linkupAnswer },
      },
    },
    signals: [
      ["documented", "bad_key", 401, linkupError("UNAUTHORIZED")],
      ["documented", "bad_key", 403, linkupError("IP_NOT_WHITELISTED")],
      ["documented", "no_credit", 429, linkupError("INSUFFICIENT_FUNDS_CREDITS")],
      ["documented", "no_credit", 429, linkupError("EXCEED_BUDGET_LIMIT")],
      ["documented", "no_credit", 402, linkupError("PAYMENT_REQUIRED")],
      ["documented", "rate_limited", 429, linkupError("TOO_MANY_REQUESTS")],
      ["documented", "bad_request", 400, linkupError("VALIDATION_ERROR")],
    ],
  },
  parallel: {
    grade: "documented",
    variable: "PARALLEL_API_KEY",
    headers: { "x-api-key": KEY },
    search: {
      sent: {
        to: "POST https://api.parallel.ai/v1/search",
        fields: { search_queries: [QUERY], mode: "fast", advanced_settings: { max_results: COUNT } },
      },
      reply: { search_id: "s", results: [{ title, url, excerpts: [snippet], publish_date: date }] },
      read: DATED_HIT,
      empty: { body: { search_id: "s", results: [] } },
      filtered: {
        advanced_settings: {
          max_results: COUNT,
          location: "br",
          source_policy: { include_domains: domains, exclude_domains: excluded },
        },
      },
      dated: { advanced_settings: { max_results: COUNT, source_policy: { after_date: "2024-01-31" } } },
    },
    contents: {
      sent: {
        to: "POST https://api.parallel.ai/v1/extract",
        fields: { urls: [PAGE], advanced_settings: { full_content: true } },
      },
      reply: { results: [{ url, title, full_content: markdown, excerpts: [snippet] }], errors: [] },
      read: { markdown, title, url },
      empty: { body: { results: [{ url, full_content: null, excerpts: [] }], errors: [] } },
      signals: [
        [
          "documented",
          "page_failed",
          200,
          { results: [], errors: [{ url, error_type: "fetch_error", http_status_code: 404 }] },
        ],
      ],
    },
    answer: {
      sent: [
        parallelTask("lite"),
        { to: `GET https://api.parallel.ai/v1/tasks/runs/${JOB}/result`, fields: { timeout: 180 } },
      ],
      reply: { run_id: JOB },
      later: parallelResult,
      read: CITED,
      empty: { body: { status: "queued" } },
    },
    research: {
      sent: parallelTask("pro"),
      reply: { run_id: JOB, status: "queued" },
      read: { id: JOB },
      empty: { body: { status: "queued" } },
      poll: {
        to: `GET https://api.parallel.ai/v1/tasks/runs/${JOB}`,
        running: ["queued", "action_required", "running", "cancelling"],
        failed: ["failed", "cancelled"],
        done: {},
        later: parallelResult,
      },
    },
    signals: [
      ["unconfirmed", "bad_key", 401, { type: "error", error: { message: "Invalid API key" } }],
      ["reported", "no_credit", 402, { type: "error", error: { message: "Insufficient credit" } }],
      ["documented", "rate_limited", 429, { type: "error", error: { message: "Too many requests" } }],
      ["unconfirmed", "bad_request", 422, { type: "error", error: { message: "Bad field" } }],
    ],
  },
  valyu: {
    grade: "documented",
    variable: "VALYU_API_KEY",
    headers: { "x-api-key": KEY },
    search: {
      sent: {
        to: "POST https://api.valyu.ai/v1/search",
        fields: { query: QUERY, max_num_results: COUNT, search_type: "web" },
      },
      reply: {
        success: true,
        error: "Some sources failed",
        results: [{ title, url, content: snippet, publication_date: date }],
      },
      read: DATED_HIT,
      empty: { body: { success: true, error: "", results: [] } },
      filtered: { included_sources: domains, excluded_sources: excluded, country_code: "BR" },
      dated: { start_date: "2024-01-31", end_date: "2025-03-04" },
      signals: [
        ["documented", "malformed", 206, { success: true, error: "Every source failed", results: [] }],
        ["documented", "malformed", 200, { success: false, results: [] }],
      ],
    },
    contents: {
      sent: {
        to: "POST https://api.valyu.ai/v1/contents",
        fields: { urls: [PAGE], response_length: "max", extract_effort: "auto" },
      },
      reply: { success: true, urls_failed: 0, results: [{ url, status: "success", title, content: markdown }] },
      read: { markdown, title, url },
      empty: { body: { success: true, results: [] } },
      signals: [
        [
          "documented",
          "page_failed",
          200,
          { success: true, urls_failed: 1, results: [{ url, status: "failed", error: "Blocked" }] },
        ],
      ],
    },
    answer: {
      sent: { to: "POST https://api.valyu.ai/v1/answer", fields: { query: QUERY, search_type: "web" } },
      reply: stream(
        { search_results: sources },
        ...["Every", " ", "nine years."].map((content) => ({ choices: [{ delta: { content } }] })),
        { success: true, search_results: sources },
      ),
      read: CITED,
      empty: { body: stream({ success: true, contents: "" }) },
      signals: [
        ["documented", "malformed", 200, stream({ success: false, error: "Failed" })],
        ["documented", "malformed", 200, stream({ choices: [{ delta: { content: "Every" } }] })],
      ],
    },
    research: {
      sent: {
        to: "POST https://api.valyu.ai/v1/deepresearch/tasks",
        fields: { query: QUERY, mode: "standard", output_formats: ["markdown"] },
      },
      reply: { deepresearch_id: JOB },
      read: { id: JOB },
      empty: { body: { success: true } },
      poll: {
        to: `GET https://api.valyu.ai/v1/deepresearch/tasks/${JOB}/status`,
        running: ["queued", "running", "awaiting_input", "paused"],
        failed: ["failed", "cancelled"],
        done: { output: text, sources },
      },
      cancel: `POST https://api.valyu.ai/v1/deepresearch/tasks/${JOB}/cancel`,
    },
    signals: [
      ["unconfirmed", "bad_key", 401, { success: false, error: "Invalid API key" }],
      ["unconfirmed", "bad_key", 403, { success: false, error: "Forbidden" }],
      ["unconfirmed", "no_credit", 402, { success: false, error: "Insufficient credits" }],
      ["unconfirmed", "rate_limited", 429, { success: false, error: "Too many requests" }],
    ],
  },
};
