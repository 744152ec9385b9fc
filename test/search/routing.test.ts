import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { homePath } from "../../src/config/home.ts";
import { loadSettings } from "../../src/config/settings.ts";
import { addNode, searchPairs, searchWeb } from "../../src/index.ts";
import { hostedReaders } from "../../src/search/contents.ts";
import { newBoard } from "../support/board.ts";
import { cli, cliJson } from "../support/cli.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";
import { sendHtml, sendJson } from "../support/server.ts";
import { queued } from "./pairs/support.ts";
import { fails, finds, hangs, inOrder, standIns, statuses } from "./support.ts";

const orders = async () => (await operate(scratchFolder(), "providers")).output.order;

function skipAhead(minutes: number) {
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + minutes * 60_000 });
  onTestFinished(() => void vi.useRealTimers());
}

describe("the order of providers", () => {
  it("with no settings, is the keyless general engines, and no specialist", async () => {
    const { search, contents, answer, research } = await orders();

    expect(search[0]).toBe("duckduckgo");
    expect(search).toEqual(expect.arrayContaining(["exa_keyless", "tavily_keyless", "marginalia"]));
    expect(search.filter((name) => /wikipedia|github|arxiv|crossref|openalex|local|serper/.test(name))).toEqual([]);
    expect([contents, answer, research]).toEqual([[], [], []]);
  });

  it("is free, monthly, credit, paid and then models, once their variables are set", async () => {
    for (const name of ["ANTHROPIC", "PERPLEXITY", "SERPER", "SEARCH_TAVILY"])
      vi.stubEnv(`${name}_API_KEY`, "a-test-key");
    vi.stubEnv("SEARXNG_URL", "http://127.0.0.1:9");

    const { search } = await orders();

    expect(search[0]).toBe("searxng");
    expect(search.slice(-5)).toEqual(["marginalia", "tavily", "serper", "perplexity", "claude"]);
  });

  it("follows the mode within a tier, and only there", async () => {
    const web = await standIns({ tavily: fails(422), exa: fails(422), serper: finds("a"), wikipedia: finds("Cork") });

    await searchWeb("cork", { mode: "discovery" });
    expect(web.asked()).toEqual(["exa", "tavily", "serper"]);
    const { hits } = await searchWeb("oak", { mode: "grounding" });

    expect(web.asked().filter((name) => name !== "wikipedia")).toEqual(["tavily", "exa", "serper"]);
    expect(hits.map(({ providers }) => providers)).toEqual([["serper"], ["wikipedia"]]);
  });

  it("is the user's for each capability, and the caller's over that", async () => {
    const search = {
      providers: ["serper", "exa"],
      answer_providers: ["tavily"],
      contents_providers: ["exa", "tavily"],
    };
    const web = await standIns({ tavily: finds("t"), exa: finds("e"), serper: finds("s") }, { search });

    await searchWeb("cork");
    await searchWeb("cork", { providers: ["Tavily"] });

    expect(web.asked()).toEqual(["serper", "tavily"]);
    expect(await orders()).toMatchObject({ search: ["serper", "exa"], answer: ["tavily"] });
    expect(hostedReaders(loadSettings())).toEqual(["exa", "tavily"]);
  });

  it("ranks a provider as paid once its allowance is used", async () => {
    const settings = { providers: { tavily: { prices: { search: 8 } } } };
    const web = await standIns({ tavily: finds("t"), serper: finds("s") }, settings);

    await searchWeb("one");
    await searchWeb("two");

    expect(web.asked()).toEqual(["tavily", "serper"]);
  });

  it("never lets a specialist stand in for a general search", async () => {
    await standIns({ serper: fails(403), wikipedia: finds("Cork") });

    await expect(searchWeb("cork", { mode: "grounding" })).rejects.toMatchObject({ code: "search_failed" });
    expect((await searchWeb("cork", { providers: ["wikipedia"] })).hits).toHaveLength(1);
  });
});

describe("failures", () => {
  const settings = { search: { providers: ["serper", "tavily"], tries: 2 }, providers: { serper: { timeout_s: 20 } } };

  it.each([
    ["bad_key", 1, fails(403, "Unauthorized.")],
    ["no_credit", 1, fails(400, "Not enough credits")],
    ["rate_limited", 1, fails(429, "Slow down", { "retry-after": "600" })],
    ["rate_limited", 2, fails(429)],
    ["unavailable", 2, fails(503)],
    ["unavailable", 2, (_, response) => response.destroy()],
    ["blocked", 1, (_, response) => sendHtml(response, "<title>Just a moment...</title>")],
    ["malformed", 1, (_, response) => response.end('{"organic": [{"li')],
    ["malformed", 1, (_, response) => sendJson(response, { hello: "world" })],
    ["malformed", 1, (_, response) => sendJson(response, { organic: [{ link: "javascript:void(0)" }] })],
    ["malformed", 1, (_, response) => response.writeHead(302, { location: "/tavily" }).end()],
  ])("falls through %s after %i tries, and rests the provider", async (kind, tries, serper) => {
    const web = await standIns({ serper, tavily: finds("a") }, settings);

    expect(statuses(await searchWeb("one"))).toEqual([`serper ${kind}`, "tavily ok"]);
    expect(statuses(await searchWeb("two"))).toEqual(["serper resting", "tavily ok"]);
    expect(web.asked()).toEqual([...Array(tries).fill("serper"), "tavily", "tavily"]);
  });

  it("falls through a time-out, and counts the call as possibly paid for", async () => {
    await standIns({ serper: hangs, tavily: finds("a") }, { ...settings, providers: { serper: { timeout_s: 0.1 } } });

    expect((await searchWeb("one")).traces).toMatchObject([{ status: "timed_out", usd: 0.001 }, { status: "ok" }]);
  });

  it("does not rest a provider for refusing one query", async () => {
    await standIns(
      { serper: inOrder(fails(400, "Query pattern not allowed"), finds("a")), tavily: finds("b") },
      settings,
    );

    expect(statuses(await searchWeb("one"))).toEqual(["serper bad_request", "tavily ok"]);
    expect(statuses(await searchWeb("two"))).toEqual(["serper ok"]);
  });

  it("retries a passing fault, as late as Retry-After asks", async () => {
    await standIns({ serper: inOrder(fails(502), fails(429, "Wait", { "retry-after": "1" }), finds("a")) });

    const { traces } = await searchWeb("one");

    expect(traces).toMatchObject([{ status: "ok", calls: 3, usd: 0.001 }]);
    expect(traces[0].ms).toBeGreaterThan(1000);
  });

  it("keeps a rest across a restart, until it ends or the key changes", async () => {
    const web = await standIns({ serper: fails(403), tavily: finds("a") }, settings);

    await cliJson(["search", "--query", "one"]);
    expect(statuses(await searchWeb("two"))[0]).toBe("serper resting");
    skipAhead(31);
    expect(statuses(await searchWeb("three"))[0]).toBe("serper bad_key");
    skipAhead(31);
    expect(statuses(await searchWeb("the rest has doubled"))[0]).toBe("serper resting");
    web.configure({ ...settings, providers: { serper: { api_key: "another-key" } } });
    expect(statuses(await searchWeb("five"))[0]).toBe("serper bad_key");
  });

  it("asks one that rests after a passing fault when nobody else can answer", async () => {
    await standIns({ serper: inOrder(fails(500), finds("a")) }, { search: { tries: 1 } });

    await expect(searchWeb("one")).rejects.toThrow(/serper \(unavailable\)/);
    expect((await searchWeb("one")).hits).toHaveLength(1);
  });

  it("says why for each when all fail, and exits 1", async () => {
    const search = { providers: ["serper", "tavily", "exa"] };
    await standIns({ serper: fails(403, "Unauthorized."), tavily: fails(432, "Plan limit") }, { search });

    const { code, stdout } = await cli(["search", "--query", "cork"]);

    expect(code).toBe(1);
    expect(stdout).toMatch(/exa \(skipped\).*serper \(bad_key\).*Unauthorized.*tavily \(no_credit\).*Plan limit/s);
    expect(stdout).not.toContain("Nothing found");
  });

  it("reads a key from a command once, and falls through a command that fails", async () => {
    const count = homePath("runs");
    const providers = {
      serper: { api_key: "!exit 3" },
      tavily: { api_key: `!echo x >> '${count}'; echo from-a-command` },
    };
    const web = await standIns({ serper: finds("a"), tavily: finds("b") }, { ...settings, providers });

    expect((await searchWeb("one")).traces[0].reason).toMatch(/api_key exited with 3/);
    await searchWeb("two");

    expect(web.requests.map(({ headers }) => headers.authorization)).toEqual(Array(2).fill("Bearer from-a-command"));
    expect(readFileSync(count, "utf8")).toBe("x\n");
  });

  it("still searches when its ledger is damaged, but not under a budget that it cannot count", async () => {
    writeFileSync(homePath("providers.db"), "not a database, though long enough to be taken for one".repeat(10));
    await standIns(
      { serper: finds("a"), tavily: finds("b") },
      { ...settings, providers: { serper: { max_calls: 5 } } },
    );

    expect(statuses(await searchWeb("one"))).toEqual(["serper over_budget", "tavily ok"]);
  });
});

describe("nothing found", () => {
  it("gets one more free provider, and no paid one", async () => {
    const all = { searxng: finds(), tavily_keyless: finds(), marginalia: finds("a"), serper: finds("b") };
    const web = await standIns(all);

    const { text, failed } = await operate(scratchFolder(), "search", { queries: ["xyzzy"] });
    expect([text.includes("Nothing found."), failed]).toEqual([true, false]);
    expect(web.asked()).toEqual(["searxng", "tavily_keyless"]);

    expect((await searchWeb("plugh", { providers: ["searxng", "serper"] })).hits).toEqual([]);
    expect(web.asked()).toEqual(["searxng"]);
  });

  it("is not believed of a small index alone", async () => {
    await standIns({ searxng: fails(400), marginalia: finds(), serper: finds("a") });

    expect(statuses(await searchWeb("cork"))).toEqual(["searxng bad_request", "marginalia empty", "serper ok"]);
  });

  it("drains the queue, while a failed search stays in it", async () => {
    await standIns({ serper: inOrder(fails(422), finds()) });
    const board = await newBoard();
    addNode(board, { name: "Ada Lovelace" });

    expect((await searchPairs(board)).failed).toHaveLength(1);
    expect(await queued(board)).toEqual(["ada-lovelace"]);
    await searchPairs(board);
    expect(await queued(board)).toEqual([]);
  });
});

describe("combine", () => {
  it("fuses by reciprocal rank, merging on the canonical URL and keeping the richest text", async () => {
    await standIns({
      searxng: finds("a", { url: "http://www.example.org/b/?utm_source=x#top", content: "The longer snippet." }),
      tavily: finds({ url: "b", content: "Short.", raw_content: "The whole page." }, "c"),
    });

    const { hits } = await searchWeb("cork", { combine: true, pageText: true });

    expect(hits.map(({ score }) => score)).toEqual([1 / 62 + 1 / 61, 1 / 61, 1 / 62]);
    expect(hits[0]).toMatchObject({
      url: "https://example.org/b",
      providers: ["searxng", "tavily"],
      snippet: "The longer snippet.",
      text: "The whole page.",
      textProvider: "tavily",
    });
  });

  it("waits for a hung provider, or one with a long queue, no longer than the deadline", async () => {
    const settings = { search: { combine_deadline_s: 1.5, timeout_s: 3600 }, rate_limits: { serper_rps: 0.001 } };
    await standIns({ searxng: hangs, tavily: finds("a"), serper: finds("b") }, settings);
    await searchWeb("takes the turn", { providers: ["serper"] });

    expect(statuses(await searchWeb("cork", { combine: true }))).toEqual([
      "searxng timed_out",
      "tavily ok",
      "serper busy",
    ]);
  });

  it("goes on to the others when all that it asked fail", async () => {
    await standIns({ searxng: fails(400), tavily: fails(400), exa: fails(400), serper: finds("a") });

    expect((await searchWeb("cork", { combine: true })).hits[0].providers).toEqual(["serper"]);
  });
});
