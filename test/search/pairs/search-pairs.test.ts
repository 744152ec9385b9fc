import { expect, test, vi } from "vitest";
import { latestRuns } from "../../../src/board/runs.ts";
import { addFodder, addNode, batchFetch, coverage, extractMemos, getFodder, searchPairs } from "../../../src/index.ts";
import { cliJson, startCli } from "../../support/cli.ts";
import { operate } from "../../support/operations.ts";
import { scratchFolder } from "../../support/scratch.ts";
import { addNodes, boardWithWeb, queued } from "./support.ts";

const isPair = (query) => query.includes('" "');
const searched = (result) => result.searches.map(({ nodeIds }) => nodeIds.join("+")).sort();
const article = (sentence) =>
  `<title>News</title><article><p>${`${sentence} It was in all the papers. `.repeat(12)}</p></article>`;

test("nodes go first, their pages answer a pair, the rest are searched, and then nothing is asked", async () => {
  const pages = { "/news": article("Ann00 Test00 wrote to Ann01 Test01.") };
  const { board, queries, server } = await boardWithWeb((q) => (q === '"Ann00 Test00"' ? ["/news#top"] : []), {
    pages,
  });
  addNodes(board, 3);
  const first = await searchPairs(board);
  expect(searched(first)).toEqual(["n00", "n01", "n02"]);
  expect(first).toMatchObject({ newSources: 1, toFetch: 1, left: 3, awaitedPages: 1 });
  expect(getFodder(board, `${server.url}/news`)).toMatchObject({ status: "pending", targetNodeIds: ["n00"] });
  await batchFetch(board);
  await extractMemos(board);
  expect(searched(await searchPairs(board))).toEqual(["n00+n02", "n01+n02"]);
  expect(await searchPairs(board)).toMatchObject({ searches: [], left: 0, leftOut: 0 });
  expect(queries).toHaveLength(5);
  expect(
    latestRuns(board, { limit: 9, action: "round" })
      .filter(({ step }) => step === "search")
      .map(({ detail }) => detail),
  ).toEqual([
    { searches: 3, newSources: 1 },
    { searches: 2, newSources: 0 },
    { searches: 0, newSources: 0 },
  ]);
});

test("the queue drains when no page is ever fetched", async () => {
  const { board } = await boardWithWeb((query) => [`/${query.replace(/\W/g, "")}`]);
  addNodes(board, 3);
  await searchPairs(board);
  expect((await operate(board.dir, "search")).text).toContain("Pairs wait for 3 unfetched pages");
  expect(await searchPairs(board, { limit: 2 })).toMatchObject({ left: 1, newSources: 2 });
  expect(await searchPairs(board)).toMatchObject({ left: 0, newSources: 1 });
});

test("a search that could not be made stays in the queue, behind the others", async () => {
  let refusing = true;
  const { board } = await boardWithWeb((query) => (refusing && query === '"Ann00 Test00"' ? 400 : []));
  addNodes(board, 2);
  const outcome = await operate(board.dir, "search", { limit: 1 });
  expect(outcome.failed).toBe(true);
  expect(outcome.text).toMatch(/^failed for n00: Could not search the web:\n {2}- serper/m);
  expect(await queued(board)).toEqual(["n01", "n00+n01", "n00"]);
  expect(await searchPairs(board)).toMatchObject({ left: 1, failed: [{ nodeIds: ["n00"] }] });
  refusing = false;
  expect(await searchPairs(board)).toMatchObject({ left: 0, failed: [] });
});

test("when nobody can search, it stops early and loses nothing", async () => {
  const { board } = await boardWithWeb(() => 403);
  addNodes(board, 40);
  const result = await searchPairs(board);
  expect(result).toMatchObject({ searches: [], left: 40, stopped: { code: "search_failed" } });
  expect(result.failed.length).toBeLessThan(10);
});

test("a private node never reaches a provider, and does not hold the queue up", async () => {
  const { board, queries } = await boardWithWeb();
  addNodes(board, 2);
  addNode(board, { name: "Secret Source", private: true });
  expect(await searchPairs(board, { focus: ["secret-source"] })).toMatchObject({ left: 0, leftOut: 0 });
  const given = await searchPairs(board, { pairs: [["n00", "secret-source"]] });
  expect(given.skipped).toEqual([{ nodeIds: ["n00", "secret-source"], reason: expect.stringMatching(/private/) }]);
  expect(queries).toHaveLength(3);
  expect(queries.join()).not.toContain("Secret");
});

test("searching the board's own sources finds them, moves on, and leaves the web unsearched", async () => {
  const { board, queries } = await boardWithWeb();
  addNodes(board, 2);
  addNode(board, { name: "Ann00 Test00", aliases: ["the Countess"] });
  const { fodderId } = await addFodder(board, { url: "note:1", text: "The Countess sailed." });
  const first = await searchPairs(board, { providers: ["local"], limit: 2 });
  expect(first).toMatchObject({ left: 1, searches: [{ fodderIds: [fodderId] }, { fodderIds: [] }] });
  expect(await searchPairs(board, { providers: ["local"] })).toMatchObject({ left: 0 });
  expect([queries.length, (await coverage(board)).queues.pairsWithoutFodder]).toEqual([0, 3]);
  expect(await searchPairs(board, { providers: ["local", "serper"] })).toMatchObject({ left: 0 });
  expect(queries).toHaveLength(3);
});

test("given pairs and nodes narrow the work, and all pairs of many nodes need consent", async () => {
  const { board } = await boardWithWeb();
  const ids = addNodes(board, 40);
  const { output } = await operate(board.dir, "search", {
    pairs: [
      ["Ann09 Test09", "n03"],
      ["n03", "n09"],
    ],
  });
  expect(searched(output)).toEqual(["n03+n09"]);
  expect(searched(await searchPairs(board, { nodeIds: ["n09", "n03", "n04"] }))).toEqual([
    "n03",
    "n03+n04",
    "n04",
    "n04+n09",
    "n09",
  ]);
  await expect(searchPairs(board, { nodeIds: ids })).rejects.toMatchObject({ code: "too_many_pairs" });
  await expect(searchPairs(board, { all: true })).rejects.toThrow(/780 pairs.*acceptNSquared/);
  await expect(searchPairs(board, { pairs: [["n01", "n01"]] })).rejects.toMatchObject({ code: "invalid_input" });
  const all = await searchPairs(board, { acceptNSquared: true });
  expect([all.searches.length, all.left, all.leftOut]).toEqual([50, 40 + 780 - 6 - 50, 0]);
});

test("cancelling keeps what was done", async () => {
  const { board } = await boardWithWeb();
  addNodes(board, 40);
  const controller = new AbortController();
  const result = await searchPairs(board, {
    signal: controller.signal,
    onProgress: ({ step, done }) => step === "search" && done === 6 && controller.abort(),
  });
  expect(result).toMatchObject({ stopped: { code: "cancelled" }, failed: [], left: 40 - result.searches.length });
  expect(result.searches.length).toBeGreaterThanOrEqual(6);
  expect(result.searches.length).toBeLessThanOrEqual(9);
});

test("two processes never make the same search", async () => {
  const { board, queries } = await boardWithWeb(async () => {
    // More in flight than one process allows proves that both are at work.
    await vi.waitUntil(() => queries.length > 4, { timeout: 50_000 });
    return [];
  });
  addNodes(board, 6);
  await Promise.all([0, 1].map(() => cliJson(["search", "--board", board.dir])));
  await searchPairs(board);
  expect([queries.length, new Set(queries).size]).toEqual([21, 21]);
});

test("a kill loses only the searches in flight", async () => {
  let hanging = true;
  const { board, queries } = await boardWithWeb((query) => (hanging && isPair(query) ? new Promise(() => {}) : []));
  addNodes(board, 5);
  const { child, finished } = startCli(["search", "--board", board.dir]);
  await vi.waitUntil(() => queries.length === 5 + 4, { timeout: 50_000 });
  child.kill("SIGKILL");
  await finished;
  hanging = false;
  expect(await searchPairs(board)).toMatchObject({ left: 0, skipped: [] });
  expect(queries).toHaveLength(5 + 4 + 10);
});

test("an estimate spends nothing and matches the bill", async () => {
  const { board, queries } = await boardWithWeb();
  addNodes(board, 4);
  const { output, text } = await operate(board.dir, "search", { estimate: true, limit: 3 });
  expect(output.estimate).toMatchObject({ searches: 3, providers: ["serper"], wholeQueue: { searches: 10 } });
  expect(text).toContain("3 searches, $0.0030, through serper");
  expect([queries, latestRuns(board, { limit: 1, action: "round" })]).toEqual([[], []]);
  expect((await searchPairs(board)).spentUsd).toBeCloseTo(output.estimate.wholeQueue.usd, 9);
  const again = await searchPairs(board, { pairs: [["n00", "n01"]], estimate: true });
  expect(again.estimate).toMatchObject({ searches: 1, cached: 1, usd: 0 });
});

test("the call's cap and the board's are hard, and what they stop stays queued", async () => {
  const { board, queries } = await boardWithWeb(() => [], { config: "budget.max_usd = 0.007" });
  addNodes(board, 10);
  const stopped = { code: "budget_exceeded" };
  expect(await searchPairs(board, { maxUsd: 0 })).toMatchObject({ searches: [], stopped });
  expect(await searchPairs(board, { maxUsd: 0.003 })).toMatchObject({ left: 52, failed: [], stopped });
  const { output, text } = await operate(board.dir, "search", { maxUsd: 100 });
  expect(output).toMatchObject({ left: 48, failed: [], stopped });
  expect(text).toContain("board's cap");
  expect(queries).toHaveLength(7);
});

test("the command searches freely outside a board, and says so when it has no queue to work", async () => {
  await expect(operate(scratchFolder(), "search")).rejects.toThrow(/no search queue.*--query/);
  const { board } = await boardWithWeb(() => ["/a"]);
  const { results } = await cliJson(["search", "--query", "anything", "--board", board.dir]);
  expect(results).toMatchObject([{ query: "anything", hits: [{ providers: ["serper"] }] }]);
  await expect(operate(board.dir, "search", { queries: ["q"], focus: ["a"] })).rejects.toThrow(
    /`focus` is for the queue/,
  );
});
