import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { JSDOM } from "jsdom";
import { expect, it } from "vitest";
import { addFodder, addMemo, addNode, exportBoard } from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";
import { fillHarbourBoard } from "./harbour-board.ts";
import { type Tab, useChromium } from "./tab.ts";

const { view } = useChromium();

async function harbour() {
  const board = await newBoard();
  await fillHarbourBoard(board);
  return board;
}

/** Throws unless it is well-formed XML. */
function parsed(svg: string) {
  const { document } = new JSDOM(svg, { contentType: "image/svg+xml" }).window;
  const all = (selector: string) => [...document.querySelectorAll(selector)];
  const texts = (selector: string) => all(selector).map((it) => it.textContent);
  const placeOf = (name: string) => {
    const { x, y } = all("#names > text").find((it) => it.textContent === name).firstChild.attributes;
    return [Number(x.value), Number(y.value)];
  };
  return { svg, all, texts, placeOf, names: texts("#names > text"), words: texts("text").join(" ") };
}

async function exported(board, options = {}) {
  const { path } = await exportBoard(board, { format: "svg", out: join(scratchFolder(), "figure.svg"), ...options });
  return parsed(readFileSync(path, "utf8"));
}

async function saved(tab: Tab, format: string): Promise<Buffer> {
  const downloadPath = scratchFolder();
  const session = await tab.page.browser().target().createCDPSession();
  await session.send("Browser.setDownloadBehavior", { behavior: "allow", downloadPath });
  await tab.press(`Save as ${format.toUpperCase()}`);
  await expect.poll(() => readdirSync(downloadPath).join(), { timeout: 30_000 }).toMatch(new RegExp(`\\.${format}$`));
  return readFileSync(join(downloadPath, readdirSync(downloadPath)[0]));
}

it("keeps dragged, pinned and hidden nodes in the address, and saves them as SVG and PNG", async () => {
  const tab = await view(await harbour(), { title: "The harbour" });
  const [ada, bram] = [await tab.centreOf("ada-quill"), await tab.centreOf("bram-oakhollow")];
  const { x, y } = await (await tab.page.$(".graph")).boundingBox();
  await tab.drag("ada-quill", [x + 40, y + 30]);
  expect(await tab.hash()).toMatch(/^#pin=ada-quill%2C/);
  await tab.click("[data-node=finn-tallow]");
  await tab.press("Hide from the graph");
  await tab.page.reload();
  await tab.page.waitForSelector(".node");
  await tab.settled();
  expect(await tab.centreOf("ada-quill")).toEqual([expect.closeTo(x + 40, -1), expect.closeTo(y + 30, -1)]);
  expect(await tab.centreOf("bram-oakhollow")).toEqual(bram);
  expect(await tab.attributes(".pinned", "data-node")).toEqual(["ada-quill"]);
  expect(await tab.attributes(".node", "data-node")).not.toContain("finn-tallow");

  const figure = parsed(String(await saved(tab, "svg")));
  expect(figure.names).toHaveLength(10);
  expect(figure.placeOf("Ada Quill")[1]).toBeLessThan(70);
  for (const words of ["The harbour", "Alleged", "Denied", "Company", "1 hidden name; 1 name with no link"]) {
    expect(figure.words).toContain(words);
  }
  const png = await saved(tab, "png");
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", 3600]);
  // A blank picture of this size is far smaller.
  expect(png.length).toBeGreaterThan(300_000);

  await tab.press("Unpin all");
  await tab.press("Show 1 hidden name");
  expect(await tab.centreOf("ada-quill")).toEqual(ada);
  await tab.page.$eval("[data-node=ada-quill]", (node) => node.focus());
  await tab.page.keyboard.down("Shift");
  await tab.page.keyboard.press("ArrowLeft");
  await tab.settled();
  expect((await tab.centreOf("ada-quill"))[0]).toBeCloseTo(ada[0] - 12, -0.5);
});

it("slides through time as asOf does, with nodes in place and undated claims counted", async () => {
  const board = await harbour();
  const tab = await view(board);
  const place = await tab.centreOf("ada-quill");
  const pairsAsOf = async (options) => {
    const { path } = await exportBoard(board, {
      format: "graphml",
      out: join(scratchFolder(), "a.graphml"),
      ...options,
    });
    const edges = [...readFileSync(path, "utf8").matchAll(/source="(.+?)" target="(.+?)"/g)];
    return [...new Set(edges.map((ends) => ends.slice(1).sort().join(" ")))].sort();
  };
  await tab.page.focus(".time-bar [type=range]");
  for (const key of ["Home", ...Array(4).fill("ArrowRight")]) await tab.page.keyboard.press(key);
  await tab.settled();
  expect(await tab.hash()).toBe("#until=2015");
  expect(await tab.texts(".time-bar b, .undated")).toEqual(["As of 2015", "Keep 2 undated claims"]);
  expect(await tab.lines()).toEqual(await pairsAsOf({ asOf: "2015" }));
  expect(await tab.lines()).toHaveLength(6);
  await tab.click(".undated input");
  expect(await tab.lines()).toEqual(await pairsAsOf({ asOf: "2015", undated: "drop" }));
  expect(await tab.lines()).toHaveLength(4);
  expect(await tab.centreOf("ada-quill")).toEqual(place);
  expect(parsed(String(await saved(tab, "svg"))).words).toMatch(/As of 2015\. Leaves out .*2 undated claims/);
  await tab.goTo("#since=2019&until=2020");
  expect(await tab.lines()).toEqual(await pairsAsOf({ asOf: "2019..2020" }));
  await tab.page.focus(".time-bar [type=range]");
  await tab.page.keyboard.press("End");
  expect(await tab.lines()).toHaveLength(15);
});

it("exports the board's arrangement, and only what the export selects", async () => {
  const board = await harbour();
  addNode(board, { name: "Zelda Whistlewood", private: true });
  addMemo(board, { targetNodeIds: ["Zelda Whistlewood", "Ada Quill"], meta: { kind: "tipped_off" } });
  const pin = [
    { nodeId: "Ada Quill", x: 98, y: 98 },
    { nodeId: "Zelda Whistlewood", x: 5, y: 5 },
  ];
  await operate(board.dir, "arrange", { pin, hide: ["Finn Tallow"] });
  const whole = await exported(board, { title: "What Whistlewood saw" });
  expect(whole.names).toHaveLength(10);
  expect(whole.names).not.toContain("Finn Tallow");
  expect(whole.placeOf("Ada Quill")[0]).toBeGreaterThan(800);
  expect(whole.svg).not.toMatch(/zelda|whistlewood|tipped/i);
  expect(whole.texts("title")).toEqual(["What [name withheld] saw"]);
  expect((await exported(board, { includePrivate: true })).names).toContain("Zelda Whistlewood");
  expect((await exported(board, { nodeIds: ["Finn Tallow"] })).names.sort()).toEqual([
    ...["Edda Pike", "Finn Tallow", "Tidewater Dredging"],
  ]);
  const early = await exported(board, { asOf: "2011", undated: "drop" });
  expect([early.names.sort(), early.texts("#labels > text")]).toEqual([["Ada Quill", "Bram Oakhollow"], ["married"]]);
  expect(early.words).toContain("As of 2011");

  const asAgent = (input) => operate(board.dir, "arrange", input, { caller: "agent" });
  expect(JSON.stringify((await asAgent({})).output)).not.toMatch(/zelda|withheld/);
  await expect(asAgent({ hide: ["zelda-whistlewood"] })).rejects.toMatchObject({ code: "not_found" });
});

it("keeps markup in a figure as text, and draws an empty board", async () => {
  const board = await newBoard();
  expect((await exported(board)).names).toEqual([]);
  const [name, kind] = ['</text><script>a&amp;"]]>', "<a href='x'>\u0001"];
  addNode(board, { nodeId: "a", name, meta: { kind } });
  addNode(board, { nodeId: "b", name: "Flat 1.23456", meta: { kind: "place" } });
  const { fodderId } = await addFodder(board, { url: "file:a.txt", text: "They met." });
  addMemo(board, { targetNodeIds: ["a", "b"], meta: { kind }, evidence: [{ fodderId, quote: "They met." }] });
  const title = "<image href=x/>\ud800";
  const inPage = parsed(String(await saved(await view(board, { title }), "svg")));
  for (const figure of [await exported(board, { title }), inPage]) {
    expect(figure.names.sort()).toEqual([name, "Flat 1.23456"]);
    expect(figure.words).toContain("<image href=x/>");
    expect(figure.all("script, a, image")).toEqual([]);
  }
});
