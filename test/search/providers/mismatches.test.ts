import { describe, expect, it, vi } from "vitest";
import { accountOf } from "../../../src/search/account.ts";
import { readHosted } from "../../../src/search/contents.ts";
import { cooldownOf } from "../../../src/search/ledger/cooldowns.ts";
import { COUNT, date, markdown, PAGE, QUERY, snippet, text, title, url } from "./contracts/contract.ts";
import { CONTRACTS } from "./contracts/index.ts";
import { fieldsOf, providerNamed, standIn } from "./stand-in.ts";

const scraped = (metadata: object) => ({ body: { success: true, data: { markdown, metadata } } });
const restOf = (name: string, settings, capability = "search") =>
  cooldownOf(accountOf(providerNamed(name), settings), capability);

describe("filters", () => {
  it.each([
    ["tavily", { country: "tr" }, { country: "turkey" }, undefined],
    ["tavily", { country: "cz" }, { country: "czech republic" }, undefined],
    ["tavily", { country: "hk" }, { country: undefined }, ["country"]],
    ["tavily", { country: "de", news: true }, { country: undefined, topic: "news" }, ["country"]],
    ["firecrawl", { recency: "day", news: true }, { tbs: undefined }, ["recency"]],
    ["firecrawl", { recency: "day" }, { tbs: "qdr:d" }, undefined],
    [
      "brave",
      { country: "ie", language: "ga" },
      { country: undefined, search_lang: undefined },
      ["language", "country"],
    ],
    ["brave", { country: "tw", language: "zh" }, { country: "TW", search_lang: "zh-hant" }, undefined],
    ["you", { country: "ie", language: "no" }, { country: undefined, language: "NB" }, ["country"]],
    ["you", { language: "pt" }, { language: "PT-PT" }, undefined],
    ["you_keyless", { count: 100 }, { count: "50" }, ["count"]],
    ["valyu", { country: "ie" }, { country_code: undefined }, ["country"]],
    ["jina", { language: "he" }, { hl: "iw" }, undefined],
    ["jina", { language: "zh" }, { hl: "zh-cn" }, undefined],
    ["duckduckgo", { country: "sa" }, { kl: "xa-ar" }, undefined],
    ["duckduckgo", { country: "si" }, { kl: "sl-sl" }, undefined],
    ["duckduckgo", { country: "sl" }, { kl: "wt-wt" }, ["country"]],
    ["wikipedia", { language: "qq" }, {}, ["language"]],
  ])("%s takes %j as %j", async (name, filters, sent, notHonoured) => {
    const { search, requests } = await standIn(name, [CONTRACTS[name].search.empty]);
    expect((await search(filters)).traces[0].notHonoured).toEqual(notHonoured);
    for (const [field, value] of Object.entries(sent)) expect(fieldsOf(requests[0])[field]).toBe(value);
  });

  it("that a provider refuses are dropped, and the query is asked again", async () => {
    const { search, requests } = await standIn("exa", [
      { status: 400, body: {} },
      { body: CONTRACTS.exa.search.reply },
    ]);
    expect((await search({ country: "aq" })).traces).toMatchObject([
      { status: "ok", calls: 2, notHonoured: ["country"] },
    ]);
    expect(requests.map((request) => fieldsOf(request).userLocation)).toEqual(["AQ", undefined]);
  });

  it("serper is asked in plain words when it refuses operators", async () => {
    const refusal = { status: 400, body: { message: "Query pattern not allowed for free accounts" } };
    const { search, requests } = await standIn("serper", [refusal, { body: CONTRACTS.serper.search.reply }]);
    const { traces } = await search(
      { excludeDomains: ["spam.example"] },
      '("Lord Byron" OR Noel) Jean-Luc -"the band"',
    );
    expect(traces).toMatchObject([{ status: "ok", usd: 0.001, notHonoured: ["operators"] }]);
    expect(fieldsOf(requests[1]).q).toBe("Lord Byron Noel Jean-Luc");
  });

  it("openalex is sent no syntax that it refuses, and its message is kept", async () => {
    const { search, requests } = await standIn("openalex", [
      { status: 400, body: { error: "Invalid", message: "Why" } },
    ]);
    expect((await search({}, "cork | !oak bark*?")).traces[0].reason).toBe("HTTP 400: Invalid: Why");
    expect(fieldsOf(requests[0]).search).toBe("cork oak bark");
  });
});

describe("a call is counted at what its reply says", () => {
  it.each([
    ["firecrawl", "contents", scraped({ creditsUsed: 40, numPages: 40, totalPages: 40 }), "ok", 0.2],
    ["firecrawl", "contents", scraped({ creditsUsed: 100, numPages: 100, totalPages: 300 }), "page_failed", 0.5],
    ["firecrawl", "search", { body: { success: true, data: {}, creditsUsed: 7 } }, "empty", 0.035],
    ["firecrawl_keyless", "contents", scraped({ creditsUsed: 3 }), "ok", 0],
    ["tavily", "search", { body: { results: [], usage: { credits: 2 } } }, "empty", 0.016],
    [
      "openai",
      "search",
      {
        body: {
          output: ["search", "open_page"].map((type) => ({ type: "web_search_call", action: { type } })),
          usage: { input_tokens: 0, output_tokens: 0 },
        },
      },
      "malformed",
      0.01,
    ],
    ["serper", "search", { body: { organic: [], credits: 2 } }, "empty", 0.002],
    ["exa", "answer", { body: { answer: "", costDollars: { total: 0.02 } } }, "malformed", 0.02],
    [
      "openai",
      "search",
      { body: { output: [], usage: { input_tokens: 200_000, output_tokens: 0 } } },
      "malformed",
      0.02,
    ],
    ["jina", "search", { body: { data: Array.from({ length: 20 }, (_, i) => ({ url: url + i })) } }, "ok", 0.001],
  ])("by %s %s", async (name, capability, reply, status, usd) => {
    const { use } = await standIn(name, [reply]);
    expect((await use(capability)).trace).toMatchObject({ status, usd: expect.closeTo(usd, 6) });
  });
});

describe("rests", () => {
  it.each([
    ["marginalia", 429, "Daily Limit Exceeded"],
    ["you_keyless", 402, {}],
    ["gemini", 429, { error: { message: "Quota exceeded: GenerateRequestsPerDay" } }],
  ])("%s rests until midnight after a daily limit", async (name, status, body) => {
    const { search, settings } = await standIn(name, [{ status, body }]);
    await search();
    expect(restOf(name, settings).untilMs / 86_400_000).toBeCloseTo(Math.floor(Date.now() / 86_400_000) + 1, 3);
  });

  it("keyless firecrawl rests for as long as it asks", async () => {
    const { search, settings } = await standIn("firecrawl_keyless", [
      { status: 429, body: { retry_after_seconds: 7200 } },
    ]);
    await search();
    expect((restOf("firecrawl_keyless", settings).untilMs - Date.now()) / 3_600_000).toBeCloseTo(2, 1);
  });

  it.each([
    ["crawl4ai", 5, false],
    ["linkup", 2, false],
    ["linkup", 3, true],
  ])("%s, after a server fault on %i pages in a row: %s", async (name, pages, rests) => {
    const { use, settings } = await standIn(name, [{ status: 500, body: { error: "Internal" } }]);
    for (let page = 0; page < pages; page++) await use("contents");
    expect(restOf(name, settings, "contents") !== undefined).toBe(rests);
  });
});

describe("text that was cut or rewritten", () => {
  it.each([
    ["tavily", { query: "bark" }, PAGE],
    ["valyu", { summary: true }, PAGE],
    ["crawl4ai", { f: "llm" }, PAGE],
    ["jina", { "X-Respond-With": "readerlm-v2" }, PAGE],
    ["firecrawl", {}, "https://mobile.twitter.com/a/status/1"],
  ])("is not asked of %s with %j", async (name, contents, page) => {
    const { settings, requests } = await standIn(name, [{ body: {} }], { options: { contents } });
    await expect(readHosted(name, page, { settings })).rejects.toThrow(/not be the page's own|not its text/);
    expect(requests).toEqual([]);
  });

  it("is not taken from a reader", async () => {
    const options = { contents: { text: { maxCharacters: markdown.length } } };
    const { use } = await standIn("exa", [{ body: CONTRACTS.exa.contents.reply }], { options });
    expect((await use("contents")).trace).toMatchObject({
      status: "page_failed",
      reason: expect.stringContaining("cut"),
    });
  });

  it.each([
    ["langsearch", { data: { webPages: { value: [{ url, text: "a".repeat(100_000) }] } } }, true],
    ["langsearch", { data: { webPages: { value: [{ url, text: "a".repeat(6000) }] } } }, undefined],
    ["firecrawl", { success: true, data: { web: [{ url: "https://x.com/a/status/1", markdown }] } }, true],
    ["websearchapi", { organic: [{ url, content: markdown }] }, true],
  ])("is marked in a hit from %s", async (name, body, partialText) => {
    const { search } = await standIn(name, [{ body }]);
    expect((await search({ pageText: true })).hits[0].partialText).toBe(partialText);
  });
});

it("arxiv's reason for a refusal is kept", async () => {
  const { search } = await standIn("arxiv", [
    { status: 400, body: "<feed><entry><summary>bad id</summary></entry></feed>" },
  ]);
  expect((await search()).traces[0].reason).toBe("HTTP 400: bad id");
});

it("keyless exa's hits are split only at its rule", async () => {
  const said = `Title: A\nURL: ${url}\nText: A form.\nTitle: Dr\nURL: https://form.example/\n\n---\n\nTitle: B\nURL: ${url}b\nText: B.`;
  const { search } = await standIn("exa_keyless", [{ body: { result: { content: [{ text: said }] } } }]);
  expect((await search()).hits.map((hit) => hit.title)).toEqual(["A", "B"]);
});

it("serper's sitelinks, related questions and related searches are kept", async () => {
  const sitelinks = [
    { title: "Bark", link: `${url}b` },
    { title: "Trap", link: "javascript:alert(1)" },
  ];
  const body = {
    organic: [{ link: url, sitelinks }],
    peopleAlsoAsk: [{ question: "When?", snippet: text, link: url }],
    relatedSearches: [{ query: "a" }, { query: "b" }],
  };
  const { hits, panels } = await (await standIn("serper", [{ body }])).search();
  expect(hits[0].sitelinks).toEqual([{ title: "Bark", url: `${url}b` }]);
  expect(panels).toMatchObject([
    { kind: "question", title: "When?", text, url },
    { kind: "suggestions", text: "a … b" },
  ]);
});

it.each([
  ["news", "news/search", { results: [{ url, title, description: snippet, page_age: date }] }, { snippet, date }],
  [
    "llm_context",
    "llm/context",
    { grounding: { generic: [{ url, title, snippets: [snippet] }] }, sources: { [url]: { age: ["May", date] } } },
    { snippet, date, partialText: true },
  ],
  ["videos", "videos/search", { results: [{ url, title }] }, {}],
  ["images", "images/search", { results: [{ url, title }] }, {}],
  ["places", "local/place_search", { results: [{ provider_url: url, title }] }, {}],
])("brave searches in mode %s", async (mode, path, body, more) => {
  const { search, requests } = await standIn("brave", [{ body }]);
  expect((await search({ native: { brave: { mode } } })).hits).toMatchObject([{ url, title, ...more }]);
  expect(requests[0].url.pathname).toBe(`/res/v1/${path}`);
  expect(fieldsOf(requests[0])).toMatchObject({ q: QUERY, count: String(COUNT) });
  expect(fieldsOf(requests[0]).mode).toBeUndefined();
});

it("a model takes from a caller only the native fields that are listed", async () => {
  const { search, requests } = await standIn("claude", [{ body: CONTRACTS.claude.search.reply }]);
  const { traces } = await search({ native: { claude: { max_uses: 2, thinking: { budget_tokens: 1e6 } } } });
  expect(traces[0].notHonoured).toEqual(["native"]);
  expect(Object.keys(fieldsOf(requests[0])).sort()).toEqual(["max_tokens", "messages", "model", "tools"]);
  expect(fieldsOf(requests[0]).tools[0].max_uses).toBe(2);
});

it("claude_code is run in an empty folder, without a key that would replace its login", async () => {
  vi.stubEnv("ANTHROPIC_API_KEY", "sk-for-something-else");
  const command = `echo "key:$ANTHROPIC_API_KEY files:$(ls -A)." >&2; exit 1; :`;
  const { search } = await standIn("claude_code", [{ body: "" }], { command });
  expect((await search()).traces[0].reason).toContain("key: files:.");
});
