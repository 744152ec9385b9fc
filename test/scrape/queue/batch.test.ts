import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { batchFetch } from "../../../src/scrape/batch.ts";
import { cliJson } from "../../support/cli.ts";
import { boardWith, site, stored, until } from "./support.ts";

it("fetches each page once when two processes scrape one board", async () => {
  let open = (): void => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  const sites = await Promise.all(
    [1, 2, 3, 4, 5, 6].map((n) => site(n, ({ url }) => url.pathname !== "/robots.txt" && opened.then(() => sleep(20)))),
  );
  const board = await boardWith(sites.flatMap(({ pages }) => pages(20)));
  const both = Promise.all([1, 2].map(() => cliJson(["scrape"], { cwd: board.dir })));
  // One process has at most 16 pages in hand, so by now both are at work.
  await until(() => sites.flatMap(({ asked }) => asked).length > 16);
  open();
  const results = await both;
  for (const { fetched, skipped } of results) expect([fetched > 0, fetched + skipped]).toEqual([true, 120]);
  expect(results[0].fetched + results[1].fetched).toBe(120);
  for (const { asked } of sites) expect(new Set(asked.map(({ path }) => path)).size).toBe(20);
  expect(sites.flatMap(({ asked }) => asked)).toHaveLength(120);
});

it("keeps what was done when cancelled, and leaves the rest of 20,000 pages queued and free", async () => {
  const { pages } = await site();
  const board = await boardWith(pages(20_000));
  const stop = new AbortController();
  const result = await batchFetch(board, { signal: stop.signal, onProgress: ({ done }) => done >= 10 && stop.abort() });
  expect(result).toMatchObject({
    cancelled: true,
    failed: 0,
    fetched: stored(board),
    remaining: 20_000 - stored(board),
  });
  expect(result.fetched).toBeGreaterThanOrEqual(10);
  expect(board.db.value("SELECT count(*) FROM leases")).toBe(0);
  expect(await batchFetch(board, { limit: 5 })).toMatchObject({ fetched: 5, remaining: result.remaining - 5 });
});

it("puts off a site that asks for a long rest, and goes on with the others", async () => {
  const tired = await site(1, ({ url }, response) => {
    if (url.pathname !== "/robots.txt") response.writeHead(429, { "retry-after": "7200" }).end("Too many requests");
  });
  const other = await site(2);
  const board = await boardWith([...tired.pages(30), ...other.pages(3)]);
  const result = await batchFetch(board);
  expect(result).toMatchObject({ fetched: 3, blocked: 30, remaining: 0 });
  expect(tired.asked.length).toBeLessThanOrEqual(4);
  expect(Date.parse(result.pages[29].retryAt ?? "")).toBeGreaterThan(Date.now() + 3_600_000);
});
