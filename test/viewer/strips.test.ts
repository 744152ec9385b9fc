import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { addFodder, addMemo, addNode, writeViewer } from "../../src/index.ts";
import { viewerStrip } from "../../src/viewer/strips.ts";
import { lines, pdf } from "../read/files.ts";
import { newBoard } from "../support/board.ts";
import { useChromium } from "./tab.ts";

const { view } = useChromium();

async function boardWithPdf(count = 1) {
  const board = await newBoard();
  const targetNodeIds = ["Ada Quill", "Bram Oakhollow"].map((name) => addNode(board, { name }).nodeId);
  const quotes = Array.from({ length: count }, (_, at) => `Ada Quill wrote to Bram Oakhollow in ${1800 + at}.`);
  const { fodderId } = await addFodder(board, { url: "file:report.pdf", bytes: pdf([lines(quotes.join("\n"))]) });
  for (const quote of quotes) addMemo(board, { targetNodeIds, evidence: [{ fodderId, quote }] });
  return { board, request: { fodderId, start: 0, end: 20 } };
}

async function countStrips(board, options = {}) {
  const { path, notes } = await writeViewer(board, options);
  return { count: readFileSync(path, "utf8").split("iVBORw0KGgo").length - 1, notes: notes.join(" ") };
}

it("opens the strip of the page with the quote marked on it", async () => {
  const tab = await view((await boardWithPdf()).board);
  await tab.clickLine("ada-quill", "bram-oakhollow");
  await tab.press("See the page");
  await tab.page.waitForSelector(".strip img");
  const { yellow, black } = await tab.page.$eval(".strip img", async (image) => {
    await image.decode();
    const context = new OffscreenCanvas(image.naturalWidth, image.naturalHeight).getContext("2d");
    context.drawImage(image, 0, 0);
    const pixels = new Uint32Array(context.getImageData(0, 0, image.naturalWidth, image.naturalHeight).data.buffer);
    const count = (colour) => pixels.filter((pixel) => pixel === colour).length;
    return { yellow: count(0xff6ee8ff), black: count(0xff000000) };
  });
  expect(yellow).toBeGreaterThan(1000);
  expect(black).toBeGreaterThan(100);
  await tab.click(".strip button");
  expect(await tab.attributes("dialog img", "alt")).toHaveLength(1);
});

it("holds some strips, or all or none on request, and says which", async () => {
  const { board } = await boardWithPdf(51);
  expect(await countStrips(board)).toEqual({ count: 50, notes: expect.stringContaining("adds 1 more") });
  expect((await countStrips(board, { pageStrips: "all" })).count).toBe(51);
  expect(await countStrips(board, { pageStrips: "none" })).toEqual({ count: 0, notes: "" });
});

it("shows no page while a name is withheld, nor one of a private source", async () => {
  const { board, request } = await boardWithPdf();
  const { fodderId } = await addFodder(board, {
    url: "file:leak.pdf",
    bytes: pdf([lines("A secret.")]),
    private: true,
  });
  await expect(viewerStrip(board, { ...request, fodderId }, false)).rejects.toMatchObject({ code: "not_found" });
  addNode(board, { name: "Zelda Whistlewood", private: true });
  expect(await countStrips(board, { pageStrips: "all" })).toEqual({
    count: 0,
    notes: expect.stringContaining("could show a private name"),
  });
  await expect(viewerStrip(board, request, false)).rejects.toMatchObject({ code: "forbidden" });
  expect((await countStrips(board, { includePrivate: true })).count).toBe(1);
});
