import {
  asking,
  CITED,
  COUNT,
  type Contract,
  DATED_HIT,
  DATES,
  FILTERS,
  HIT,
  JOB,
  KEY,
  markdown,
  PAGE,
  QUERY,
  SITE,
  text,
  title,
  url,
} from "./contract.ts";

// The command under test is test/search/providers/relay.mjs, which hands what it is given to the stand-in server. Any status
// but 200 makes it exit with 1.
const to = "POST command";
const headers = { "x-key": KEY };

export const codexTurn = (sources: unknown[], said = text, searches = 1) =>
  [
    { type: "thread.started" },
    ...Array(searches).fill({ type: "item.completed", item: { type: "web_search", query: QUERY } }),
    { type: "item.completed", item: { type: "agent_message", text: JSON.stringify({ text: said, sources }) } },
    { type: "turn.completed" },
  ]
    .map((event) => `${JSON.stringify(event)}\n`)
    .join("");
const codexFailure = (message: string) => ({ type: "turn.failed", error: { message } });
// Each link that Codex gives is fetched, so these lead to a loopback site.
const onSite = { ...HIT, url: `${SITE}/oak` };
const seenOnSite = { title, url: asking("/oak") };
const codexRequest = {
  to,
  fields: {
    args: [
      "exec",
      "--experimental-json",
      "--sandbox",
      "read-only",
      "--skip-git-repo-check",
      "--config",
      'web_search="live"',
      "--output-schema",
      asking("schema.json"),
    ],
    prompt: asking(QUERY),
  },
};

export const claudeCodeTurn = (found: unknown[], end: object = {}) =>
  [
    { type: "system", subtype: "init" },
    { type: "user", tool_use_result: { query: QUERY, results: ["Searching", { tool_use_id: "t1", content: found }] } },
    { type: "result", subtype: "success", is_error: false, result: text, total_cost_usd: 0.03, ...end },
  ]
    .map((event) => `${JSON.stringify(event)}\n`)
    .join("");
const claudeCodeRequest = {
  to,
  fields: {
    args: `--print --output-format stream-json --verbose --no-session-persistence --tools WebSearch --allowedTools WebSearch
      --setting-sources= --strict-mcp-config --max-turns 6 --max-budget-usd 0.25 --model haiku`.split(/\s+/),
    prompt: asking(QUERY),
  },
};
const claudeCodeFailure = (result: string) => claudeCodeTurn([], { is_error: true, result });

export const commands: Record<string, Contract> = {
  codex: {
    grade: "documented",
    variable: "CODEX_API_KEY",
    headers,
    search: {
      sent: codexRequest,
      reply: codexTurn([onSite]),
      read: seenOnSite,
      empty: { kind: "malformed", body: codexTurn([]) },
      signals: [["documented", "malformed", 200, codexTurn([onSite], text, 0)]],
    },
    answer: {
      sent: codexRequest,
      reply: codexTurn([onSite]),
      read: { text, citations: [seenOnSite] },
      empty: { body: codexTurn([], "") },
    },
    signals: [
      ["documented", "unavailable", 500, codexFailure("stream disconnected")],
      ["unconfirmed", "bad_key", 500, codexFailure("unexpected status 401 Unauthorized")],
      ["unconfirmed", "no_credit", 500, codexFailure("You've hit your usage limit.")],
      ["unconfirmed", "rate_limited", 500, codexFailure("last status: 429 Too Many Requests")],
    ],
  },
  claude_code: {
    grade: "documented",
    search: {
      sent: claudeCodeRequest,
      reply: claudeCodeTurn([{ url, title }], { result: "See https://invented.example/oak." }),
      read: { url, title },
      empty: { kind: "malformed", body: claudeCodeTurn([]) },
    },
    answer: {
      sent: claudeCodeRequest,
      reply: claudeCodeTurn([{ url, title }]),
      read: { ...CITED, usd: 0.03 },
      empty: { body: claudeCodeTurn([], { subtype: "error_max_turns", is_error: true }) },
    },
    signals: [
      ["unconfirmed", "bad_key", 500, claudeCodeFailure("Not logged in · Please run /login")],
      ["unconfirmed", "no_credit", 500, claudeCodeFailure("You've hit your limit")],
    ],
  },
  custom: {
    grade: "documented",
    variable: "SEARCH_CUSTOM_API_KEY",
    headers,
    search: {
      sent: { to, fields: { capability: "search", query: QUERY, count: COUNT, options: {} } },
      reply: { hits: [{ ...DATED_HIT, text: null }] },
      read: DATED_HIT,
      empty: { body: { hits: [] } },
      filtered: FILTERS,
      dated: DATES,
      signals: (["bad_key", "no_credit", "rate_limited", "blocked", "bad_request"] as const).map((kind) => {
        return ["documented", kind, 500, { error: { kind, message: "No." } }];
      }),
    },
    contents: {
      sent: { to, fields: { capability: "contents", url: PAGE, options: {} } },
      reply: { markdown, title, url, usd: 0.002 },
      read: { markdown, title, url, usd: 0.002 },
      empty: { body: { markdown: "" } },
      signals: [["documented", "page_failed", 200, { error: { kind: "page_failed", message: "Gone." } }]],
    },
    answer: {
      sent: { to, fields: { capability: "answer", query: QUERY, options: {} } },
      reply: CITED,
      read: CITED,
      empty: { body: { text: "" } },
    },
    research: {
      sent: { to, fields: { capability: "research", action: "start", query: QUERY, options: {} } },
      reply: { id: JOB },
      read: { id: JOB },
      empty: { body: { status: "running" } },
      poll: { to, running: ["running"], failed: ["failed"], done: CITED },
      cancel: to,
    },
    signals: [["documented", "unavailable", 200, { error: "It broke." }]],
  },
};
