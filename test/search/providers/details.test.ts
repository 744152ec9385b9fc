import * as fc from "fast-check";
import { expect, it, vi } from "vitest";
import { z } from "zod";
import { Capability } from "../../../src/config/sections/search.ts";
import { loadSettings } from "../../../src/config/settings.ts";
import { Failure } from "../../../src/search/failure.ts";
import { Cited, Found } from "../../../src/search/provider.ts";
import { codexTurn, commands } from "./contracts/commands.ts";
import { CITED, COUNT, KEY, PAGE, QUERY, SITE, snippet, text, title, url } from "./contracts/contract.ts";
import { CONTRACTS } from "./contracts/index.ts";
import { claudeTurn, geminiTurn } from "./contracts/models.ts";
import { fieldsOf, providerNamed, standIn } from "./stand-in.ts";

async function sentBy(name: string, options = {}, query = QUERY) {
  const { search, requests } = await standIn(name, [CONTRACTS[name].search.empty]);
  const { traces } = await search(options, query);
  return { traces, requests, fields: requests[0] && fieldsOf(requests[0]) };
}

it.each([
  ["searxng", "!!g cork :fr <3 ?wp Yahoo! a:b\u001f!!g", "g cork fr 3 wp Yahoo! a:b\u001fg"],
  ["duckduckgo", "\\cork !g Yahoo!", "cork g Yahoo!"],
])("%s is sent no word that it would take for a command", async (name, query, sent) => {
  expect((await sentBy(name, {}, query)).fields.q).toBe(sent);
});

it.each([
  ["brave", "a ".repeat(51)],
  ["brave", "a".repeat(401)],
  ["duckduckgo", "a".repeat(500)],
  ["arxiv", "?!"],
])("%s is not sent a query that it cannot take", async (name, query) => {
  expect(await sentBy(name, {}, query)).toMatchObject({ requests: [], traces: [{ status: "bad_request" }] });
});

it.each([
  ['"cork oak" (bark) OR Müller', 'all:"cork oak" AND all:bark AND all:Müller'],
  ["au:Silva OR ti:cork", "(au:Silva OR ti:cork)"],
])("arxiv is asked for %s", async (query, sent) => {
  expect((await sentBy("arxiv", {}, query)).fields.search_query).toBe(sent);
});

it("github searches issues and code when told to, and no other path", async () => {
  const kind = (value: string) => sentBy("github", { native: { github: { kind: value, sort: "updated" } } });
  const issues = await kind("issues");
  expect(issues.requests[0].url.pathname).toBe("/search/issues");
  expect(issues.fields).toEqual({ q: `${QUERY} is:issue`, per_page: String(COUNT), sort: "updated" });
  await expect(kind("../user")).rejects.toThrow("expected repositories|issues|code");
  expect((await kind("code")).traces[0].reason).toContain("GITHUB_TOKEN");
  vi.stubEnv("GITHUB_TOKEN", KEY);
  expect((await kind("code")).requests[0].headers.authorization).toBe(`Bearer ${KEY}`);
});

it("crossref is told the user's contact, and a general engine is not", async () => {
  vi.stubEnv("CORKBOARD_SEARCH_CONTACT", "me@example.org");
  const [crossref, duckduckgo] = [await sentBy("crossref"), await sentBy("duckduckgo")];
  expect(crossref.fields.mailto).toBe("me@example.org");
  expect(crossref.requests[0].headers["user-agent"]).toMatch(/^corkboard\/\S+ \(me@example.org\)$/);
  expect(duckduckgo.requests[0].headers["user-agent"]).toMatch(/^corkboard\/\S+$/);
});

it.each([
  ["serper", "page", 2, (rows) => ({ organic: rows })],
  ["searchapi", "page", "2", (rows) => ({ organic_results: rows })],
  ["searxng", "pageno", "2", (rows) => ({ results: rows })],
  ["brave", "offset", "1", (rows) => ({ web: { results: rows } })],
  ["jina", "page", "2", (rows) => ({ data: rows })],
])("%s asks for a second page with %s", async (name, field, value, wrap) => {
  const size = providerNamed(name).search.maxCount;
  const page = (number: number) => ({
    body: wrap(
      Array.from({ length: size }, (_, index) => ({
        url: `${url}${number}-${index}`,
        link: `${url}${number}-${index}`,
      })),
    ),
  });
  const { search, requests } = await standIn(name, [page(1), page(2)]);
  expect((await search({ count: size + 3 })).hits).toHaveLength(size + 3);
  expect(fieldsOf(requests[1])[field]).toBe(value);
});

it.each([
  ["serper", { news: [{ link: url, title }] }],
  ["firecrawl", { success: true, data: { news: [{ url, title }] } }],
  ["you", { results: { web: [{ url: "https://other.example/" }], news: [{ url, title }] } }],
])("%s reads news from its own list", async (name, body) => {
  expect((await (await standIn(name, [{ body }])).search({ news: true })).hits).toMatchObject([{ url, title }]);
});

it.each([
  ["serper", { organic: [], answerBox: { answer: text }, knowledgeGraph: { title, description: snippet } }],
  [
    "searchapi",
    { organic_results: [], answer_box: { answer: text }, knowledge_graph: { title, description: snippet } },
  ],
  ["searxng", { results: [], answers: [text], infoboxes: [{ infobox: title, content: snippet }] }],
])("%s keeps its answer box and knowledge panel", async (name, body) => {
  const { panels } = await (await standIn(name, [{ body }])).search();
  expect(panels).toMatchObject([
    { kind: "answer", text },
    { kind: "knowledge", title, text: snippet },
  ]);
});

it("claude's paused turn is sent back, and both parts are paid for", async () => {
  const paused = { ...claudeTurn([{ url, title }]), stop_reason: "pause_turn" };
  const { use, requests } = await standIn("claude", [{ body: paused }, { body: claudeTurn([], text) }]);
  expect((await use("answer")).reply).toMatchObject({ ...CITED, usd: expect.closeTo(0.023, 6) });
  expect(fieldsOf(requests[1])).toMatchObject({
    messages: [{ role: "user" }, { role: "assistant", content: paused.content }],
    tools: [{ max_uses: 2 }],
  });
});

it("gemini does not pass off a domain filter as nothing found", async () => {
  const { search, requests } = await standIn("gemini", [{ body: geminiTurn(text) }]);
  expect((await search({ domains: ["a.example"] })).traces).toMatchObject([{ status: "bad_request" }]);
  expect(requests).toEqual([]);
});

it("codex loses the links that lead nowhere", async () => {
  const sources = [`${SITE}/dead`, `${SITE}/oak`, "not a link"].map((link) => ({ url: link, title }));
  const { search, site } = await standIn("codex", [{ body: codexTurn(sources) }]);
  expect((await search()).hits.map((hit) => hit.url)).toEqual([`${site.url}/oak`]);
});

it("parallel starts no second task when an answer's result fails to come", async () => {
  const { use, requests, settings } = await standIn("parallel", [{ body: { run_id: "r" } }, { status: 503, body: "" }]);
  settings.search.tries = 3;
  expect((await use("answer")).trace).toMatchObject({ status: "timed_out", usd: 0.005 });
  expect(requests.map(({ method }) => method)).toEqual(["POST", "GET"]);
});

it("jina reads without a key, at no cost", async () => {
  const { use, requests } = await standIn("jina", [{ body: CONTRACTS.jina.contents.reply }]);
  vi.stubEnv("JINA_API_KEY", "");
  expect((await use("contents")).trace).toMatchObject({ status: "ok", usd: 0 });
  expect(requests[0].headers.authorization).toBeUndefined();
});

const SHAPES = {
  search: Found,
  contents: z.object({ markdown: z.string().trim().min(1), title: z.string().optional(), url: z.string().optional() }),
  answer: Cited,
  research: z.union([z.object({ id: z.string().min(1) }), z.object({ report: Cited })]),
};

/** The reply with the `place`-th of its values, counted depth first, replaced. A text reply is cut there. */
function damaged(reply: unknown, place: number, junk: unknown): unknown {
  if (typeof reply === "string") return reply.slice(0, (place * 7) % reply.length);
  let count = 0;
  JSON.stringify(reply, (_, value) => (count++ >= 0 ? value : undefined));
  let index = 0;
  return JSON.parse(JSON.stringify(reply, (_, value) => (index++ === place % count ? junk : value)));
}

it("a reply with any one value replaced gives a well-formed result or a named failure", async () => {
  const settings = loadSettings();
  const junk = fc.oneof(fc.constantFrom(null, "", 0, [], {}, [null], true), fc.jsonValue({ maxDepth: 2 }));
  for (const [name, contract] of Object.entries(CONTRACTS).filter(([each]) => !(each in commands))) {
    for (const capability of Capability.options.filter((each) => contract[each])) {
      const property = fc.asyncProperty(fc.nat(1000), junk, async (place, value) => {
        const reply = damaged(contract[capability].reply, place, value);
        const json = async () => reply;
        const send = async () => (typeof reply === "string" ? reply : JSON.stringify(reply));
        const call = { settings, config: {}, native: {}, get: json, post: json, send };
        const request = { query: QUERY, count: COUNT, page: 1, url: PAGE };
        const outcome = await providerNamed(name)
          [capability].run(request, call)
          .catch((error) => error);
        if (!(outcome instanceof Failure))
          expect(SHAPES[capability].safeParse(outcome).error, `${name}: ${outcome}`).toBeUndefined();
      });
      await fc.assert(property, { numRuns: 60 });
    }
  }
});

it("claude's paused turn is not sent back once its allowance is used", async () => {
  const usage = { input_tokens: 900, output_tokens: 50, server_tool_use: { web_search_requests: 3 } };
  const paused = { ...claudeTurn([{ url, title }]), usage, stop_reason: "pause_turn" };
  const { search, requests } = await standIn("claude", [{ body: paused }]);
  expect((await search()).hits).toMatchObject([{ url }]);
  expect(requests).toHaveLength(1);
});

it("claude's first part is counted when the second fails", async () => {
  const paused = { ...claudeTurn([{ url, title }]), stop_reason: "pause_turn" };
  const { search } = await standIn("claude", [{ body: paused }, { status: 429, body: {} }]);
  expect((await search()).traces).toMatchObject([{ status: "rate_limited", usd: expect.closeTo(0.0115, 6) }]);
});

it("claude uses the key and address of providers.anthropic", async () => {
  const { search, requests, settings } = await standIn("claude", [{ body: claudeTurn([{ url, title }]) }]);
  vi.stubEnv("ANTHROPIC_API_KEY", "");
  settings.providers = { anthropic: { base_url: settings.providers.claude.base_url, api_key: "a-gateway-key" } };
  expect((await search({ providers: ["Anthropic"] })).hits).toMatchObject([{ url, providers: ["claude"] }]);
  expect(requests[0].headers["x-api-key"]).toBe("a-gateway-key");
});

it("openai's searches give hits though it wrote no prose", async () => {
  const output = [{ type: "web_search_call", action: { sources: [{ url }] } }];
  const { search } = await standIn("openai", [{ body: { status: "incomplete", output } }]);
  expect((await search()).hits).toMatchObject([{ url }]);
});

it("duckduckgo's pages without rows or a notice are not taken for nothing found", async () => {
  const { search } = await standIn("duckduckgo", [{ body: '<div id="links"></div>' }]);
  expect((await search()).traces).toMatchObject([{ status: "malformed" }]);
});

it.each([
  ["an unknown page", { body: "<p>New layout</p>" }, ["/html/", "/lite/"], [{ url, title, snippet }]],
  ["a block page", { body: "<p>Solve this captcha</p>" }, ["/html/"], []],
  ["a block", { status: 202, body: "" }, ["/html/"], []],
])("duckduckgo's lite page follows only a reply that is not understood: %s", async (_, first, paths, hits) => {
  const lite = `<table><tr class="result-sponsored"><td><a class="result-link" href="https://ad.example/">Ad</a></td></tr>
    <tr><td><a class="result-link" href="${url}">${title}</a></td></tr><tr><td class="result-snippet">${snippet}</td></tr></table>`;
  const { search, requests } = await standIn("duckduckgo", [first, { body: lite }]);
  expect((await search()).hits).toMatchObject(hits);
  expect(requests.map((request) => request.url.pathname)).toEqual(paths);
});
