// Whether a large board stays usable in the viewer: the same steps in Chromium at one size and at a tenth of it.
// Usage: npm run bench:viewer [-- --nodes 5000]
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import type { Page } from "puppeteer-core";
import { writeViewer } from "../src/index.ts";
import { launchChromium } from "../test/viewer/chromium.ts";
import { isolate } from "./scratch-board.ts";
import { generateBoard } from "./viewer/board.ts";

const RUNS = 3;

// The other benchmarks take a data folder. This one makes its own data, and ignores it.
const { values } = parseArgs({ allowPositionals: true, options: { nodes: { type: "string", default: "5000" } } });
const nodes = Number(values.nodes);
if (!Number.isInteger(nodes) || nodes < 2000) throw new Error("--nodes takes a whole number of at least 2000.");

const press = (page: Page, selector: string): Promise<void> =>
  page.$eval(selector, (it) => (it as HTMLElement).click());
const goTo = (page: Page, hash: string): Promise<unknown> => page.evaluate((to) => location.assign(to), hash);

const STEPS: Record<string, (page: Page, url: string) => Promise<unknown>> = {
  "first picture": async (page, url) => {
    await page.goto(url);
    await page.waitForSelector(".graph .name tspan");
  },
  "open a link": async (page) => {
    await page.$eval("[data-link]", (it) => it.dispatchEvent(new MouseEvent("click", { bubbles: true })));
    await page.waitForSelector("blockquote");
  },
  "zoom in": (page) => press(page, "[aria-label='Zoom in']"),
  "first search": (page) => page.focus(".search input").then(() => page.keyboard.sendCharacter("lent money")),
  "next key of a search": (page) => page.keyboard.sendCharacter(" t"),
  "find a path": (page) => goTo(page, "#path=n60&path=n190"),
  "change a filter": (page) => goTo(page, "#hide=kind:met"),
  "draw 420 nodes": (page) => goTo(page, "#size=420"),
  "open the table": (page) => goTo(page, "#view=table"),
  "sort it by name": (page) => press(page, "th.who button"),
  "open the timeline": (page) => goTo(page, "#view=timeline"),
};

/** Milliseconds of CPU on the page's main thread for each step, up to the frame that shows its result. */
async function timeSteps(page: Page, url: string): Promise<number[]> {
  const session = await page.createCDPSession();
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const times: number[] = [];
  let before = 0;
  for (const step of Object.values(STEPS)) {
    await step(page, url);
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    const { metrics } = await session.send("Performance.getMetrics");
    const after = 1000 * (metrics.find(({ name }) => name === "TaskDuration")?.value ?? Number.NaN);
    times.push(after - before);
    before = after;
  }
  return times;
}

async function measureAt(size: number): Promise<Map<string, number>> {
  console.error(`Building a board of ${size} nodes…`);
  const folder = mkdtempSync(join(tmpdir(), "corkboard-bench-"));
  const board = await generateBoard(folder, size);
  const browser = await launchChromium();
  try {
    const before = process.cpuUsage();
    const written = await writeViewer(board);
    const { user, system } = process.cpuUsage(before);
    const runs: number[][] = [];
    while (runs.length < RUNS) {
      const page = await browser.newPage();
      runs.push(await timeSteps(page, pathToFileURL(written.path).href));
      await page.close();
    }
    const median = (step: number): number => runs.map((run) => run[step] ?? 0).sort((a, b) => a - b)[RUNS >> 1] ?? 0;
    return new Map([
      ["nodes", written.nodes],
      ["memos", written.memos],
      ["file, KB", written.bytes / 1000],
      ["write the file, ms", (user + system) / 1000],
      ...Object.keys(STEPS).map((name, step): [string, number] => [`${name}, ms`, median(step)]),
    ]);
  } finally {
    await browser.close();
    board.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

isolate();
const small = await measureAt(Math.round(nodes / 10));
const large = await measureAt(nodes);
const whole = (value: number): string => Math.round(value).toLocaleString("en-US");
console.log("| | a tenth | full size | ratio |\n|---|---|---|---|");
for (const [name, value] of large) {
  const baseline = small.get(name) ?? Number.NaN;
  console.log(`| ${name} | ${whole(baseline)} | ${whole(value)} | ${(value / baseline).toFixed(1)}× |`);
}
