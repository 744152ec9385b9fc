import * as fc from "fast-check";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { loadSettings } from "../../../src/config/settings.ts";
import { runSchedule, type SitePacer } from "../../../src/scrape/schedule.ts";
import { siteNamer } from "../../../src/scrape/site-waits.ts";

const WAIT = 10_000;
const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
const pagesOf = (site: string, count: number) =>
  Array.from({ length: count }, (_, n) => ({ site, n, url: `https://${n % 2 ? "www." : ""}${site}.org/${n}` }));
const sitesOf = (sites: number, pages: number, name = "site") =>
  Array.from({ length: sites }, (_, n) => pagesOf(`${name}${n}`, pages)).flat();
type Page = ReturnType<typeof pagesOf>[number];

beforeEach(async () => {
  await siteNamer();
  vi.useFakeTimers({ loopLimit: 1_000_000 });
});
afterEach(() => void vi.useRealTimers());

/** Runs batches side by side with the default settings, and gives the times at which each site was asked. */
async function run(batches: Page[][], reply: (page: Page, turn: SitePacer) => unknown = () => sleep(700), more = {}) {
  const start = Date.now();
  const asked: Record<string, number[]> = {};
  const putOff: Page[] = [];
  let ended = 0;
  const running = batches.map(async (pages) => {
    await runSchedule(pages, {
      settings: loadSettings(),
      waitMs: WAIT,
      putOff: (page) => putOff.push(page),
      async work(page, turn) {
        asked[page.site] = [...(asked[page.site] ?? []), Date.now() - start];
        turn.asking(0);
        await reply(page, turn);
      },
      ...more,
    });
    ended++;
  });
  const all = Promise.all(running).then(() => Date.now() - start);
  all.catch(() => {
    ended = batches.length;
  });
  while (ended < batches.length) {
    await vi.dynamicImportSettled();
    await vi.runAllTimersAsync();
  }
  return { asked, putOff, ms: await all };
}

const gaps = (times: number[]) => times.slice(1).map((time, n) => time - times[n]);
const shortestGap = (asked: Record<string, number[]>) => Math.min(...Object.values(asked).flatMap(gaps));

it("finishes 200 pages on 20 sites within 1.2 times what the wait demands", async () => {
  const { asked, ms } = await run([sitesOf(20, 10)]);
  expect(Object.values(asked).flat()).toHaveLength(200);
  expect(shortestGap(asked)).toBeGreaterThanOrEqual(WAIT);
  expect(ms).toBeLessThanOrEqual(1.2 * 9 * WAIT);
});

it("keeps the longest site going while many small ones are in line", async () => {
  const { ms } = await run([[...sitesOf(800, 1), ...pagesOf("large", 10)]]);
  expect(ms).toBeLessThanOrEqual(1.05 * 9 * WAIT);
});

it("lets no site that hangs hold up another", async () => {
  const { asked } = await run([[...pagesOf("hangs", 100), ...sitesOf(19, 10)]], ({ site }) =>
    sleep(site === "hangs" ? 600_000 : 700),
  );
  expect(Math.max(...Object.entries(asked).flatMap(([site, times]) => (site === "hangs" ? [] : times)))).toBeLessThan(
    1.05 * 9 * WAIT,
  );
});

it("holds a site's wait between two batches, even when both are short of places", async () => {
  const { asked } = await run([sitesOf(60, 2), sitesOf(60, 2)], () => sleep(25_000));
  expect(Object.values(asked).flat()).toHaveLength(240);
  expect(shortestGap(asked)).toBeGreaterThanOrEqual(WAIT);
});

it("honours Crawl-delay and a short Retry-After, and puts a site off for a long one", async () => {
  const pages = ["delay", "short", "long"].flatMap((site) => pagesOf(site, 3));
  const { asked, putOff } = await run([pages], ({ site, n }, turn) => {
    if (site === "delay") turn.asking(25_000);
    else if (n === 0) turn.hold(site === "short" ? 40_000 : 3_600_000);
  });
  expect(gaps(asked.delay)).toEqual([25_000, 25_000]);
  expect(gaps(asked.short)).toEqual([40_000, WAIT]);
  expect(asked.long).toHaveLength(1);
  expect(putOff.map(({ site }) => site)).toEqual(["long", "long"]);
});

it("spends no wait on a page that is taken, or whose site was never asked", async () => {
  const worked: number[] = [];
  const { ms } = await run([pagesOf("site", 40)], undefined, {
    isWanted: ({ n }) => n % 2 === 0,
    work: async ({ n }) => void worked.push(n),
  });
  expect(worked).toHaveLength(20);
  expect(ms).toBeLessThan(WAIT);
});

it("stops in mid-wait when cancelled, and leaves no timer", async () => {
  const stop = new AbortController();
  const { asked, ms } = await run([pagesOf("site", 5)], () => sleep(2000).then(() => stop.abort()), {
    signal: stop.signal,
  });
  expect([asked.site.length, ms, vi.getTimerCount()]).toEqual([1, 2000, 0]);
});

it("starts nothing after an error, and reports it once the pages in hand are done", async () => {
  const done: string[] = [];
  const failing = run([sitesOf(2, 5)], async ({ site }) => {
    await sleep(site === "site0" ? 1000 : 30_000);
    if (site === "site0") throw new Error("disk full");
    done.push(site);
  });
  await expect(failing).rejects.toThrow("disk full");
  expect(done).toEqual(["site1"]);
});

it("works each page once and within every limit, whatever the sites and their speeds", async () => {
  let round = 0;
  const shapes = fc.array(fc.array(fc.nat(90_000), { minLength: 1, maxLength: 8 }), { minLength: 1, maxLength: 25 });
  const holds = fc.asyncProperty(shapes, async (sites) => {
    round++;
    const pages = sites.flatMap((delays, n) => pagesOf(`r${round}s${n}`, delays.length));
    const delays = sites.flat();
    const inHand = new Set<Page>();
    const { asked } = await run([pages], async (page) => {
      inHand.add(page);
      expect(inHand.size).toBeLessThanOrEqual(16);
      expect([...inHand].filter(({ site }) => site === page.site).length).toBeLessThanOrEqual(4);
      await sleep(delays[pages.indexOf(page)]);
      inHand.delete(page);
    });
    const starts = Object.values(asked)
      .flat()
      .sort((a, b) => a - b);
    expect(starts).toHaveLength(pages.length);
    expect(shortestGap(asked)).toBeGreaterThanOrEqual(WAIT);
    expect(starts.slice(10).every((time, n) => time - starts[n] >= 990)).toBe(true);
  });
  await fc.assert(holds, { numRuns: 20 });
});
