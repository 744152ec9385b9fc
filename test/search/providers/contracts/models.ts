import { DEFAULT_MODELS } from "../../../../src/search/providers/shared/models.ts";
import {
  asking,
  BEARER,
  CITED,
  type Contract,
  DATED_HIT,
  date,
  JOB,
  KEY,
  QUERY,
  snippet,
  text,
  title,
  url,
} from "./contract.ts";

// A link in the prose, which must never become a hit.
const prose = "See https://invented.example/oak.";
const location = { type: "approximate", country: "BR" };

const claudeTool = { type: "web_search_20250305", name: "web_search", max_uses: 3 };
const claudeRequest = {
  to: "POST https://api.anthropic.com/v1/messages",
  fields: {
    model: DEFAULT_MODELS.claude,
    max_tokens: 4096,
    messages: [{ role: "user", content: asking(QUERY) }],
    tools: [claudeTool],
  },
};
export const claudeTurn = (found: unknown, said?: string) => ({
  content: [
    { type: "text", text: "I will search." },
    { type: "web_search_tool_result", content: found },
    ...(said ? [{ type: "text", text: said, citations: [{ url, title, cited_text: snippet }] }] : []),
  ],
  stop_reason: "end_turn",
  usage: { input_tokens: 10_000, output_tokens: 1000, server_tool_use: { web_search_requests: 1 } },
});
const claudeError = (type: string, message = type) => ({ type: "error", error: { type, message } });

const openaiRequest = {
  to: "POST https://api.openai.com/v1/responses",
  fields: {
    model: DEFAULT_MODELS.openai,
    input: asking(QUERY),
    tools: [{ type: "web_search" }],
    include: ["web_search_call.action.sources"],
    max_tool_calls: 3,
    max_output_tokens: 4096,
  },
};
const openaiTurn = (said: string) => ({
  output: [
    { type: "web_search_call", status: "completed", action: { sources: [{ type: "url", url }] } },
    {
      type: "message",
      content: [{ type: "output_text", text: said, annotations: [{ type: "url_citation", url, title }] }],
    },
  ],
});

const geminiRequest = {
  to: `POST https://generativelanguage.googleapis.com/v1beta/models/${DEFAULT_MODELS.gemini}:generateContent`,
  fields: {
    contents: [{ parts: [{ text: asking(QUERY) }] }],
    tools: [{ googleSearch: {} }],
    generationConfig: { maxOutputTokens: 4096 },
  },
};
export const geminiTurn = (said: string) => ({
  candidates: [
    {
      content: { parts: [{ text: said }] },
      groundingMetadata: {
        groundingChunks: [{ web: { uri: url, title } }],
        webSearchQueries: [QUERY],
        searchEntryPoint: { renderedContent: "<div>chips</div>" },
      },
    },
  ],
});
const INTERACTIONS = "https://generativelanguage.googleapis.com/v1beta/interactions";

export const models: Record<string, Contract> = {
  claude: {
    grade: "documented",
    variable: "ANTHROPIC_API_KEY",
    headers: { "x-api-key": KEY, "anthropic-version": "2023-06-01" },
    search: {
      sent: claudeRequest,
      reply: claudeTurn([{ type: "web_search_result", url, title, page_age: date }], prose),
      read: DATED_HIT,
      empty: { body: claudeTurn([]) },
      filtered: { tools: [{ ...claudeTool, allowed_domains: ["example.org"], user_location: location }] },
      signals: [
        ["documented", "malformed", 200, { content: [{ type: "text", text: prose }], stop_reason: "end_turn" }],
      ],
    },
    answer: {
      sent: claudeRequest,
      reply: claudeTurn([{ url, title }], text),
      read: { ...CITED, usd: 0.0115 },
      empty: { body: claudeTurn([]) },
    },
    signals: [
      ["documented", "bad_key", 401, claudeError("authentication_error")],
      ["unconfirmed", "no_credit", 402, claudeError("billing_error")],
      ["unconfirmed", "no_credit", 400, claudeError("invalid_request_error", "Your credit balance is too low")],
      ["documented", "rate_limited", 429, claudeError("rate_limit_error")],
      ["unconfirmed", "unavailable", 529, claudeError("overloaded_error")],
      ["documented", "rate_limited", 200, claudeTurn({ error_code: "too_many_requests" })],
      ["documented", "unavailable", 200, claudeTurn({ error_code: "unavailable" })],
      ["documented", "bad_request", 200, claudeTurn({ error_code: "max_uses_exceeded" })],
      ["documented", "bad_request", 200, claudeTurn({ error_code: "query_too_long" })],
      ["documented", "bad_request", 200, claudeTurn({ error_code: "invalid_tool_input" })],
      ["documented", "bad_request", 200, claudeTurn({ error_code: "request_too_large" })],
    ],
  },
  openai: {
    grade: "documented",
    variable: "OPENAI_API_KEY",
    headers: BEARER,
    search: {
      sent: openaiRequest,
      reply: openaiTurn(prose),
      read: { url, title },
      empty: {
        kind: "malformed",
        body: { output: [{ type: "message", content: [{ text: prose, annotations: [] }] }] },
      },
      filtered: {
        tools: [{ type: "web_search", filters: { allowed_domains: ["example.org"] }, user_location: location }],
      },
    },
    answer: {
      sent: openaiRequest,
      reply: openaiTurn(text),
      read: CITED,
      empty: { body: { status: "incomplete", output: [] } },
    },
    research: {
      sent: {
        ...openaiRequest,
        fields: {
          ...openaiRequest.fields,
          model: DEFAULT_MODELS.openaiResearch,
          background: true,
          store: true,
          max_tool_calls: 30,
          max_output_tokens: 50_000,
        },
      },
      reply: { id: JOB, status: "queued" },
      read: { id: JOB },
      empty: { body: { status: "queued" } },
      poll: {
        to: `GET https://api.openai.com/v1/responses/${JOB}`,
        running: ["queued", "in_progress"],
        failed: ["failed", "cancelled", "incomplete"],
        done: openaiTurn(text),
      },
      cancel: `POST https://api.openai.com/v1/responses/${JOB}/cancel`,
    },
    signals: [
      ["documented", "bad_key", 401, { error: { message: "Incorrect API key", code: "invalid_api_key" } }],
      ["reported", "no_credit", 429, { error: { message: "Quota exceeded", type: "insufficient_quota" } }],
      ["documented", "rate_limited", 429, { error: { message: "Rate limit reached", code: "rate_limit_exceeded" } }],
      ["unconfirmed", "bad_request", 404, { error: { message: "No such model", code: "model_not_found" } }],
    ],
  },
  gemini: {
    grade: "documented",
    variable: "GEMINI_API_KEY",
    headers: { "x-goog-api-key": KEY },
    search: {
      sent: geminiRequest,
      reply: geminiTurn(prose),
      read: { url, title },
      empty: { kind: "malformed", body: { candidates: [{ content: { parts: [{ text: prose }] } }] } },
    },
    answer: {
      sent: geminiRequest,
      reply: geminiTurn(text),
      read: { ...CITED, panels: [{ kind: "suggestions", text: QUERY, html: "<div>chips</div>" }] },
      empty: { body: { promptFeedback: { blockReason: "OTHER" } } },
    },
    research: {
      sent: {
        to: `POST ${INTERACTIONS}`,
        fields: { agent: "deep-research-preview-04-2026", input: QUERY, background: true },
      },
      reply: { id: JOB },
      read: { id: JOB },
      empty: { body: { status: "queued" } },
      poll: {
        to: `GET ${INTERACTIONS}/${JOB}`,
        running: ["queued", "in_progress", "requires_action", "requires_continuation", "idle"],
        failed: ["failed", "cancelled", "incomplete", "budget_exceeded"],
        done: {
          steps: [
            { type: "thought", content: [{ text: "Hm." }] },
            { type: "model_output", content: [{ text, annotations: [{ url, title }] }] },
          ],
        },
      },
      cancel: `POST ${INTERACTIONS}/${JOB}/cancel`,
    },
    signals: [
      [
        "unconfirmed",
        "bad_key",
        400,
        { error: { code: 400, message: "API key not valid", details: [{ reason: "API_KEY_INVALID" }] } },
      ],
      [
        "unconfirmed",
        "rate_limited",
        429,
        { error: { code: 429, status: "RESOURCE_EXHAUSTED", message: "Quota exceeded" } },
      ],
      ["unconfirmed", "unavailable", 503, { error: { code: 503, status: "UNAVAILABLE", message: "Overloaded" } }],
    ],
  },
};
