import { readdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { homePath } from "../../src/config/home.ts";
import { addFodder, addNode, fetchPage, getFodder, searchPairs, searchWeb } from "../../src/index.ts";
import { fuse } from "../../src/search/fuse.ts";
import { canonicalUrl } from "../../src/search/links.ts";
import { newBoard } from "../support/board.ts";
import { cli, cliJson } from "../support/cli.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";
import { sendHtml, sendJson, serve } from "../support/server.ts";
import { everythingStored, fails, finds, inOrder, reply, standIns, statuses } from "./support.ts";

const search = (input, dir = scratchFolder()) => operate(dir, "search", input);
const PROSE = "The bark of the cork oak is stripped by hand every nine years, and the tree lives on. ".repeat(12);

describe("free queries", () => {
  it("print the promised JSON outside any board", async () => {
    await standIns({ serper: finds({ url: "a", title: "<b>Cork</b> &amp; oak", snippet: "Bark" }) });
    const cwd = scratchFolder();

    const { results } = await cliJson(["search", "--query", "cork", "--query", "oak"], { cwd });

    expect(results).toMatchObject(
      ["cork", "oak"].map((query) => ({
        query,
        hits: [
          { url: "https://example.org/a", title: "Cork & oak", snippet: "Bark", providers: ["serper"], score: 1 / 61 },
        ],
        traces: [{ provider: "serper", status: "ok", ms: expect.any(Number) }],
      })),
    );
    expect(readdirSync(cwd)).toEqual([]);
  });

  it("come ten at a time, are paid for once each, and fail one by one", async () => {
    const web = await standIns({
      serper: (request, response) => (/bad/.test(request.body) ? fails(400) : finds("a"))(request, response),
    });

    const { output, failed } = await search({ queries: ["bad", "same", "same", ..."abcdefg"] });

    expect(output.results.map(({ hits, error }) => [hits.length, error !== undefined])).toEqual([
      [0, true],
      ...Array(9).fill([1, false]),
    ]);
    expect([web.asked().length, output.usd, failed]).toEqual([9, 0.008, false]);
  });

  it.each([
    [{ queries: [..."abcdefghijk"] }, /queries/],
    [{ queries: [" "] }, /empty/],
    [{ queries: ["a"], providers: ["tavly"] }, /Did you mean "tavily"/],
    [{ queries: ["a"], since: "2020-02-02", until: "2019-01-01" }, /later than/],
    [{ queries: ["a"], native: { serper: { base_url: "http://127.0.0.1" } } }, /only in config.toml/],
  ])("refuse %j before anything is sent", async (input, message) => {
    const web = await standIns({ serper: finds("a") });

    await expect(search(input)).rejects.toMatchObject({
      code: "invalid_input",
      message: expect.stringMatching(message),
    });
    expect(web.asked()).toEqual([]);
  });

  it("pass on the filters that a provider takes, and name the others", async () => {
    const web = await standIns({ serper: finds("a", "https://elsewhere.test/b") });
    const filters = {
      recency: "week",
      language: "DE",
      domains: ["https://www.Example.org/x"],
      pageText: true,
      count: 5,
    };

    const { output, text } = await search({ queries: ["cork"], ...filters });

    expect(web.bodies()).toMatchObject([{ q: "cork site:example.org", tbs: "qdr:w", hl: "de", num: 5 }]);
    expect(output.results[0].hits.map(({ url }) => url)).toEqual(["https://example.org/a"]);
    expect(text).toContain("serper (ignored pageText)");
  });

  it("turn pages for a count that one call cannot give", async () => {
    const page = (from: number) => finds(...Array.from({ length: 10 }, (_, index) => `p${from + index}`));
    await standIns({ serper: inOrder(page(0), page(10), page(20)) });

    const { hits, traces } = await searchWeb("cork", { count: 25 });

    expect([hits.length, hits[24].title, traces[0].calls, traces[0].usd]).toEqual([25, "p24", 3, 0.003]);
  });

  it("send native options, the caller's over the user's, and price them", async () => {
    const options = { search: { search_depth: "basic", chunks_per_source: 2 } };
    const web = await standIns({ tavily: finds("a") }, { providers: { tavily: { options } } });

    const { traces } = await searchWeb("cork", { native: { tavily: { search_depth: "advanced", query: "other" } } });

    expect(web.bodies()).toMatchObject([{ query: "cork", search_depth: "advanced", chunks_per_source: 2 }]);
    expect(traces[0].usd).toBe(0.016);
  });

  it("keep answer boxes and knowledge panels, as the provider's", async () => {
    const panels = { answerBox: { answer: "1815" }, knowledgeGraph: { title: "Ada", attributes: { Born: "London" } } };
    await standIns({ serper: (_, response) => sendJson(response, reply(["a"], panels)) });

    for (const { text } of [await search({ queries: ["ada"] }), await search({ queries: ["ada"] })]) {
      expect(text).toContain("[answer, from serper] 1815\n[knowledge, from serper] Ada | Born: London");
    }
  });

  it("keep a provider's text short, and harmless in a terminal", async () => {
    const pages = Array.from({ length: 100 }, (_, index) => ({ url: `p${index}`, highlights: [`\u001b[2J${PROSE}`] }));
    await standIns({ exa: finds(...pages) });

    const { text } = await search({ queries: [..."abcdefghij"], count: 100 });

    expect(text.length).toBeLessThan(20_000);
    expect(text).toContain("more hits not shown");
    expect((await search({ queries: ["a"] })).text).not.toContain("\u001b");
  });
});

describe("the cache", () => {
  it("answers for 168 hours, unless the search is fresh or differs", async () => {
    const web = await standIns({ serper: finds("a") });
    const age = (hours: number) => {
      const time = new Date(Date.now() - hours * 3_600_000);
      const folder = homePath("caches/search");
      for (const name of readdirSync(folder, { recursive: true })) utimesSync(join(folder, name), time, time);
    };
    const calls = async (options = {}) => (await searchWeb("cork", options)) && web.asked().length;

    expect([await calls(), await calls(), await calls({ fresh: true }), await calls({ language: "fr" })]).toEqual([
      1, 0, 1, 1,
    ]);
    age(167);
    expect((await searchWeb("cork")).traces).toEqual([{ provider: "serper", status: "ok", ms: 0, cached: true }]);
    age(169);
    expect(await calls()).toBe(1);
  });
});

describe("terms", () => {
  it("that forbid storing keep results off the disk and out of a board, unless the plan allows it", async () => {
    const web = await standIns({ brave: finds("from-brave") });
    const board = await newBoard();
    addNode(board, { name: "Ada Lovelace" });

    for (const _ of [1, 2]) expect((await searchWeb("cork", { board, session: "s" })).hits).toHaveLength(1);
    expect((await searchPairs(board)).failed[0].reason).toMatch(/terms forbid.*providers.brave.allow_storing/);
    expect(web.asked()).toEqual(["brave", "brave"]);
    expect(everythingStored(homePath(), board.dir)).not.toContain("from-brave");

    web.configure({ providers: { brave: { allow_storing: true } } });
    await search({}, board.dir);
    expect(getFodder(board, "https://example.org/from-brave").status).toBe("pending");
  });

  it("that allow only showing keep results unmixed and unfetched", async () => {
    const site = await serve((_, response) => sendHtml(response, PROSE));
    const groundingMetadata = {
      groundingChunks: [{ web: { uri: `${site.url}/a`, title: "a" } }],
      webSearchQueries: ["q"],
    };
    const candidates = [{ content: { parts: [{ text: "It is bark." }] }, groundingMetadata }];
    const gemini = (_, response) => sendJson(response, { candidates });
    await standIns({ gemini, serper: finds("b") }, { network: { allow: ["127.0.0.1"] } });

    const mixed = await searchWeb("cork", { providers: ["gemini", "serper"], combine: true });
    const { stdout } = await cli(["search", "--query", "cork", "--provider", "gemini", "--prefetch", "3"]);

    expect(statuses(mixed)).toEqual(["gemini skipped", "serper ok"]);
    expect(stdout).toMatch(/It is bark.*suggestions, from gemini/s);
    expect(site.requests).toEqual([]);
  });
});

describe("a session", () => {
  it("outlasts the process, refines follow-ups, keeps its filters and puts new hits first", async () => {
    const web = await standIns({ serper: inOrder(finds("a"), finds("a", "b")) });

    await cliJson(["search", "--query", "Who was Ada Lovelace?", "--session", "ada", "--language", "en"]);
    const { hits, refinedQuery } = await searchWeb("her tutors", { session: "ada" });
    await searchWeb("Lovelace and Babbage", { session: "ada" });
    await searchWeb("her tutors", { session: "another" });

    expect(refinedQuery).toBe("Ada Lovelace her tutors");
    expect(hits.map(({ title, seen }) => [title, seen])).toEqual([
      ["b", undefined],
      ["a", true],
    ]);
    expect(
      web
        .bodies()
        .slice(1)
        .map(({ q, hl }) => [q, hl]),
    ).toEqual([
      ["Ada Lovelace her tutors", "en"],
      ["Lovelace and Babbage", "en"],
      ["her tutors", undefined],
    ]);
  });
});

describe.each(["outside a board", "in a board"])("reading a hit %s", (where) => {
  const settings = { network: { allow: ["127.0.0.1"] } };
  const openBoard = async () => (where === "in a board" ? newBoard() : undefined);

  it("needs no request once it is prefetched, which the search does not wait for", async () => {
    const gate = Promise.withResolvers<void>();
    const site = await serve(async ({ url }, response) => {
      await gate.promise;
      if (url.pathname === "/robots.txt") response.end("User-agent: *\nDisallow: /closed");
      else sendHtml(response, `<title>Cork</title><p>${PROSE}</p>`);
    });
    await standIns({ serper: finds(...["closed", "top", "third"].map((path) => `${site.url}/${path}`)) }, settings);
    const board = await openBoard();

    await searchWeb("cork", { board, prefetch: 2 });
    gate.resolve();
    await vi.waitUntil(() => everythingStored(join(board?.dir ?? homePath(), "caches")).includes("nine years"), 30_000);

    expect((await fetchPage(`${site.url}/top`, { board })).markdown).toContain("nine years");
    expect(site.requests.map(({ url }) => url.pathname)).toEqual(["/robots.txt", "/top"]);
  });

  it("uses the text that the provider sent, marked as theirs, unless it is a block page", async () => {
    const site = await serve((_, response) => sendHtml(response, `<p>The page itself. ${PROSE}</p>`));
    const [good, bad] = [`${site.url}/good`, `${site.url}/bad`];
    const wall = { url: bad, title: "Just a moment...", text: "Verify you are human by completing the action below." };
    await standIns({ exa: finds({ url: good, text: PROSE }, wall) }, settings);
    const board = await openBoard();

    const { text } = await search({ queries: ["cork"], pageText: true }, board?.dir);

    expect(text).toContain("[page text, from exa]");
    expect(await fetchPage(good, { board })).toMatchObject({
      via: "provider:exa",
      notes: [expect.stringContaining("exa's copy")],
    });
    expect(site.requests).toEqual([]);
    expect((await fetchPage(bad, { board })).markdown).toContain("The page itself");
    expect((await fetchPage(good, { board, fresh: true })).markdown).toContain("The page itself");
  });
});

describe("what is private", () => {
  it("reaches no provider in a query, an answer or a research job", async () => {
    const web = await standIns({ exa: finds("a") });
    const board = await newBoard();
    addNode(board, { name: "Zoë Marsh", aliases: ["Zoë", "Nightjar"], private: true });
    const text = "On the third night she carried the ledgers down to the harbour office and burned them.";
    await addFodder(board, { url: "https://leaks.example/memo-7", text, private: true });
    const secret = ["who is ZOE  MARSH's boss", "nightjar", "leaks.example/memo-7", `"${text.slice(9, 70)}" 1922`];

    const { output } = await search({ queries: [...secret, "Zoë Wanamaker", "harbour office ledgers"] }, board.dir);
    const native = await search(
      { queries: ["boss"], native: { exa: { additionalQueries: ["Zoë Marsh"] } } },
      board.dir,
    );
    const answer = await operate(board.dir, "answer", { queries: secret });
    await expect(operate(board.dir, "research", { query: secret[0] })).rejects.toMatchObject({ code: "forbidden" });

    expect(output.results.map(({ error }) => /marks private/.test(error))).toEqual([
      true,
      true,
      true,
      true,
      false,
      false,
    ]);
    expect([native.failed, answer.failed]).toEqual([true, true]);
    expect(
      web
        .bodies()
        .map(({ query }) => query)
        .sort(),
    ).toEqual(["Zoë Wanamaker", "harbour office ledgers"]);
  });

  it("is found by `local` for the person, and not for an agent", async () => {
    const board = await newBoard();
    await addFodder(board, { url: "file:diary.txt", text: "She burned the ledgers.", private: true });
    const hitsFor = async (caller) => {
      const { output } = await operate(board.dir, "search", { queries: ["ledgers"], providers: ["local"] }, { caller });
      return output.results[0].hits.length;
    };

    expect([await hitsFor("person"), await hitsFor("agent")]).toEqual([1, 0]);
    expect(everythingStored(homePath())).not.toContain("burned");
  });
});

it("fusion keeps each page once, best first, with a score that is the sum over its providers", async () => {
  const ranking = fc.uniqueArray(fc.integer({ min: 0, max: 15 }), { maxLength: 12 });
  const spellings = [
    (n) => `https://example.org/${n}`,
    (n) => `http://www.example.org/${n}/#x`,
    (n) => `https://m.example.org/${n}?utm_id=1`,
  ];
  await fc.assert(
    fc.property(fc.array(ranking, { maxLength: 3 }), (rankings) => {
      const hits = fuse(
        rankings.map((pages, at) => ({ provider: `p${at}`, hits: pages.map((n) => ({ url: spellings[at](n) })) })),
      );
      expect(hits).toHaveLength(new Set(rankings.flat()).size);
      for (const [at, { url, score }] of hits.entries()) {
        const ranks = rankings
          .map((pages) => pages.indexOf(Number(canonicalUrl(url).split("/")[1])) + 1)
          .filter(Boolean);
        expect(score).toBeCloseTo(
          ranks.reduce((sum, rank) => sum + 1 / (60 + rank), 0),
          12,
        );
        expect(score).toBeLessThanOrEqual(hits[at - 1]?.score ?? 1);
      }
    }),
  );
});
