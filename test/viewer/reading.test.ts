import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { Corkboard, writeViewer } from "../../src/index.ts";
import { scratchFolder } from "../support/scratch.ts";
import { fillHarbourBoard } from "./harbour-board.ts";
import { useChromium } from "./tab.ts";

const { openFile } = useChromium();
const file = join(scratchFolder(), "harbour.html");
const MARRIED = "Ada Quill married Bram Oakhollow on 18 June 2011, a fact missing from her declaration of interests.";

beforeAll(async () => {
  const board = await Corkboard.create(scratchFolder());
  await fillHarbourBoard(board);
  await writeViewer(board, { out: file });
  board.close();
});

describe("the graph", () => {
  it("opens a line on its highlighted quote, in its context and with a link to the spot", async () => {
    const tab = await openFile(file);
    await tab.clickLine("ada-quill", "bram-oakhollow");
    expect(await tab.texts(".panel mark")).toEqual([MARRIED]);
    expect(await tab.texts(".panel mark b")).toEqual(["Ada Quill", "Bram Oakhollow"]);
    expect(await tab.text(".panel .context")).toContain("Few people had asked to see them.");
    expect(await tab.text(".panel cite")).toBe("The harbour contract nobody bid for");
    expect(await tab.text(".panel .facts")).toBe("18 June 2011 · 1 source");
    expect(await tab.attributes(".panel .outward", "href")).toEqual([
      "https://gazette.example/harbour-contract#:~:text=Ada%20Quill%20married%20Bram%20Oakhollow,from%20her%20declaration%20of%20interests.",
    ]);

    await tab.clickLine("ada-quill", "harbour-authority");
    expect(await tab.text(".panel .facts")).toContain("3 independent sources");

    await tab.clickLine("cora-vantree", "tidewater-dredging");
    expect(await tab.texts(".panel h3")).toEqual(["AllegedPaid", "DeniedPaid"]);
    expect(await tab.text(".panel .warning")).toBe("Denied by a source: “paid”.");
  });

  it("names every node, and draws each standing, weight and direction differently", async () => {
    const tab = await openFile(file);
    expect((await tab.texts(".name")).filter(Boolean)).toHaveLength(12);
    const styleOf = (selector: string) =>
      tab.page.$eval(`${selector} .line`, (line) => {
        const { stroke, strokeDasharray, strokeWidth } = getComputedStyle(line);
        return { stroke, dashes: strokeDasharray, width: Number.parseFloat(strokeWidth) };
      });
    const styles = await Promise.all(["claim", "alleged", "denied", "unsourced"].map((it) => styleOf(`.link.${it}`)));
    expect(new Set(styles.map(({ stroke }) => stroke)).size).toBe(4);
    expect(new Set(styles.map(({ dashes }) => dashes)).size).toBe(4);
    const [one, three] = await Promise.all([1, 3].map((count) => styleOf(`.link[aria-label*="${count} source"]`)));
    expect(three.width).toBeGreaterThan(one.width * 1.5);

    const [arrow, lender, borrower] = await tab.page.evaluate(() =>
      ['[aria-label^="Saltmarsh Bank → Gull"] .arrow', "[data-node=saltmarsh-bank]", "[data-node=gull-holdings]"]
        .map((selector) => document.querySelector(selector).getBoundingClientRect())
        .map(({ x, y, width, height }) => [x + width / 2, y + height / 2]),
    );
    const gapTo = ([x, y]) => Math.hypot(x - arrow[0], y - arrow[1]);
    expect(gapTo(borrower)).toBeLessThan(gapTo(lender));

    const tones = async () => (await tab.attributes(".node .shape", "class")).join();
    const byKind = await tones();
    await tab.press("Colour by community");
    expect(await tones()).not.toBe(byKind);
  });

  it("opens a node on its aliases, links and sources, and keeps the selection in the address", async () => {
    const tab = await openFile(file);
    await tab.click("[data-node=ada-quill]");
    expect(await tab.hash()).toBe("#node=ada-quill");
    expect(await tab.text(".panel .fields")).toBe("Also calledMrs Oakhollow");
    expect(await tab.texts(".panel .row strong")).toEqual(["Harbour Authority", "Bram Oakhollow", "Dov Marrowby"]);
    expect(await tab.texts(".panel .source cite")).toHaveLength(3);

    await tab.press("Bram Oakhollow", ".panel");
    expect(await tab.hash()).toBe("#link=ada-quill&link=bram-oakhollow");
    await tab.page.reload();
    await tab.page.waitForSelector(".panel mark");
    expect(await tab.text(".panel mark")).toBe(MARRIED);
    await tab.page.goBack();
    await tab.settled();
    expect(await tab.text(".panel h2")).toBe("Ada Quill");

    await tab.goTo("#node=nobody&view=nothing&since=%ff&size=-3&sources=many");
    expect(await tab.text(".panel .kicker")).toBe("Not found");
  });

  it("finds how two names are connected, by stated links first and never by a denial", async () => {
    const tab = await openFile(file);
    await tab.press("Find a connection");
    await tab.enter("cora");
    await tab.enter("bram");
    expect(await tab.hash()).toBe("#path=cora-vantree&path=bram-oakhollow");
    const stops = ["Cora Vantree", "Exampleton Council", "Harbour Authority", "Ada Quill", "Bram Oakhollow"];
    expect(await tab.texts(".route .stop")).toEqual(stops);
    expect(await tab.texts(".route mark")).toHaveLength(4);
    expect(await tab.lines(".link.lit")).toHaveLength(4);

    await tab.goTo("#path=cora-vantree&path=bram-oakhollow&hide=kind:led");
    expect(await tab.text(".panel .lede")).toContain("1 of its 3 steps is only alleged");
    await tab.goTo("#path=cora-vantree&path=gus-nettlebed");
    expect(await tab.text(".panel .lede")).toContain("Nothing connects them");
  });

  it("filters by standing, kind of link, kind of node, review, date and number of sources", async () => {
    const tab = await openFile(file);
    const all = await tab.lines();
    expect(all).toHaveLength(15);
    await tab.press("Filters");
    const hiddenBy = async (facet: string) => {
      await tab.click(`input[value="${facet}"]`);
      const left = await tab.lines();
      await tab.press("Clear filters");
      return all.filter((line) => !left.includes(line));
    };
    expect(await hiddenBy("standing:unsourced")).toEqual(["edda-pike finn-tallow"]);
    expect(await hiddenBy("kind:married")).toEqual(["ada-quill bram-oakhollow"]);
    expect(await hiddenBy("node:public_body")).toHaveLength(5);
    expect(await hiddenBy("review:unreviewed")).toEqual(all);

    await tab.click('[aria-label="Only Owned"]');
    expect(await tab.lines()).toEqual(["bram-oakhollow gull-holdings", "gull-holdings tidewater-dredging"]);
    await tab.press("Clear filters");
    await tab.page.select("select[name=sources]", "3");
    expect(await tab.lines()).toEqual(["ada-quill harbour-authority"]);
    await tab.press("Clear filters");
    await tab.click("input[name=since]");
    await tab.enter("2019");
    await tab.click("input[name=until]");
    await tab.enter("2019-06");
    expect(await tab.lines()).toEqual(expect.arrayContaining(["harbour-authority tidewater-dredging"]));
    expect(await tab.lines()).not.toContain("gull-holdings saltmarsh-bank");
    expect(await tab.hash()).toBe("#since=2019&until=2019-06");
    expect(await tab.text(".dek")).toContain("10 of 15 links");
  });

  it("works with the keyboard alone", async () => {
    const tab = await openFile(file);
    const { keyboard } = tab.page;
    const focused = () => tab.page.evaluate(() => document.activeElement.getAttribute("data-link"));
    for (let presses = 0; presses < 12 && !(await focused()); presses++) await keyboard.press("Tab");
    const first = await focused();
    await keyboard.press("ArrowRight");
    expect(await focused()).not.toBe(first);
    await keyboard.press("Home");
    await keyboard.press("Enter");
    expect(await tab.text(".panel mark")).toContain("Ada Quill took the chair");
    await keyboard.press("Escape");
    expect(await tab.hash()).toBe("");

    await keyboard.press("/");
    await tab.enter("mrs oak");
    expect(await tab.text(".panel h2")).toBe("Ada Quill");
    await keyboard.press("Escape");
    expect(await tab.hash()).toBe("");
    await keyboard.press("/");
    await tab.enter("one pound");
    expect(await tab.text(".panel mark")).toContain("bought Tidewater Dredging");
  });
});

it("sorts and narrows the table, and walks the timeline", async () => {
  const tab = await openFile(file);
  await tab.press("Table");
  expect((await tab.texts("td.sources")).slice(0, 4)).toEqual(["3", "2", "1", "1"]);
  await tab.press("Date", "th");
  expect((await tab.texts("td.date")).slice(0, 2)).toEqual(["18 June 2011", "2012"]);
  await tab.press("Date", "th");
  expect((await tab.texts("td.date"))[0]).toBe("May 2021");
  await tab.click("input[type=search]");
  await tab.enter("declaration");
  await tab.click("tbody tr");
  expect(await tab.text(".panel mark")).toBe(MARRIED);

  await tab.press("Timeline");
  expect((await tab.texts(".timeline time b")).slice(0, 3)).toEqual(["2011", "2012", "2014"]);
  await tab.click('.histogram [aria-label^="2017"]');
  expect(await tab.texts(".timeline button")).toEqual([
    "Bram Oakhollow → Gull Holdings",
    "Saltmarsh Bank → Gull Holdings",
  ]);
});

it("follows the system's light or dark, until the reader chooses", async () => {
  const tab = await openFile(file);
  const isDark = async () =>
    Number((await tab.page.$eval("body", (body) => getComputedStyle(body).backgroundColor)).match(/\d+/)[0]) < 128;
  expect(await isDark()).toBe(false);
  await tab.page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: "dark" }]);
  expect(await isDark()).toBe(true);
  await tab.click(".theme");
  expect(await isDark()).toBe(false);
});

it("fits a phone, with the quote in sight after a tap", async () => {
  const tab = await openFile(file, { width: 375, height: 700, isMobile: true, hasTouch: true });
  await tab.clickLine("ada-quill", "bram-oakhollow");
  expect(await (await tab.page.$(".panel mark")).isIntersectingViewport({ threshold: 0.95 })).toBe(true);
  for (const view of ["graph", "table", "timeline"]) {
    await tab.goTo(`#view=${view}`);
    expect(await tab.page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  }
});
