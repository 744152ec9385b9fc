import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { Worker } from "node:worker_threads";
import { afterEach, describe, expect, test, vi } from "vitest";
import { getFodder } from "../../src/board/fodder-list.ts";
import { addFodder } from "../../src/import/documents/add-fodder.ts";
import { ingest } from "../../src/import/documents/ingest.ts";
import { ocrCacheIn } from "../../src/import/documents/ocr-cache.ts";
import { pageStrip } from "../../src/import/documents/page-strip.ts";
import { readPageOffThread } from "../../src/import/documents/read-off-thread.ts";
import { openPicture } from "../../src/ocr/decode-picture.ts";
import { turned } from "../../src/ocr/raster.ts";
import { readPage } from "../../src/read/read-page.ts";
import { at, build, png, scanOf } from "../read/pdf/build.ts";
import { newBoard } from "../support/board.ts";
import { cli } from "../support/cli.ts";
import { scratchFolder } from "../support/scratch.ts";

const TYPE = { font: "T", size: 13, step: 18 };
const SENTENCES = ["Edith Marlow paid.", "Ada Quist saw it.", "Caspar kept the money.", "The trust was not told."];
const scan = async () =>
  build(
    await Promise.all(SENTENCES.map(async (text) => ({ draw: "", picture: await scanOf(at(72, 400, text, TYPE)) }))),
  );
const entriesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => /ocr.*\.json$/.test(name))
    .map((name) => join(folder, name));

afterEach(() => vi.restoreAllMocks());

describe("OCR in the pool", { timeout: 120_000 }, () => {
  /** Calls back with the worker that each page is handed to. */
  function watchPages(onPage: (worker: Worker) => void) {
    const post = Worker.prototype.postMessage;
    vi.spyOn(Worker.prototype, "postMessage").mockImplementation(function (message, transfer) {
      post.call(this, message, transfer);
      if (message.raster) onPage(this);
    });
  }

  test("a cancelled scan resumes with only the pages that were not done", async () => {
    const [bytes, cacheDir, controller] = [await scan(), scratchFolder(), new AbortController()];
    const first = readPageOffThread(bytes, {
      ocrCache: ocrCacheIn(cacheDir),
      signal: controller.signal,
      onProgress: () => controller.abort(),
    });
    await expect(first).rejects.toMatchObject({ code: "cancelled" });
    const done = entriesIn(cacheDir).length;
    let pages = 0;
    watchPages(() => pages++);
    expect((await readPageOffThread(bytes, { ocrCache: ocrCacheIn(cacheDir) })).text).toBe(SENTENCES.join("\n\n"));
    expect(done).toBeGreaterThan(0);
    expect(pages).toBe(SENTENCES.length - done);
  });

  test("a worker that dies loses no page", async () => {
    let pages = 0;
    watchPages((worker) => ++pages === 2 && worker.terminate());
    expect((await readPageOffThread(await scan())).text).toBe(SENTENCES.join("\n\n"));
    expect(pages).toBe(SENTENCES.length + 1);
  });

  test("nor does the thread that draws the pages, if it dies", async () => {
    let reader: Worker;
    let isKilled = false;
    const post = Worker.prototype.postMessage;
    vi.spyOn(Worker.prototype, "postMessage").mockImplementation(function (message, transfer) {
      post.call(this, message, transfer);
      if (message.bytes) reader = this;
      if (!message.recognition || isKilled) return;
      isKilled = true;
      void reader.terminate();
    });
    expect((await readPageOffThread(await scan())).text).toBe(SENTENCES.join("\n\n"));
    expect(isKilled).toBe(true);
  });

  test("a purge leaves none of a scan's words in the caches", async () => {
    const board = await newBoard();
    const path = join(scratchFolder(), "scan.png");
    writeFileSync(path, png(await scanOf(at(72, 400, SENTENCES[0], TYPE))));
    const { sources } = await ingest(board, [path]);
    expect(readFileSync(entriesIn(board.dir)[0], "utf8")).toContain("Marlow");
    expect((await cli(["remove", sources[0].fodderId, "--purge", "--yes"], { cwd: board.dir })).code).toBe(0);
    expect(entriesIn(board.dir)).toEqual([]);
  });

  test("doctor says what reads scans, and how to add a language", async () => {
    const { stdout } = await cli(["doctor"], {
      cwd: scratchFolder(),
      env: { PATH: [scratchFolder(), "."].join(delimiter) },
    });
    expect(stdout).toMatch(/OCR: It uses the built-in Tesseract \(eng\).*npm install @tesseract.js-data\/deu/);
  });
});

describe("pageStrip", { timeout: 120_000 }, () => {
  const draw =
    at(72, 700, "Nothing was said in the first year.", TYPE) +
    at(72, 400, "Then Edith Marlow paid Caspar Lindqvist in cash.", TYPE);
  const spanOf = (text: string, words: string) => ({
    start: text.indexOf(words),
    end: text.indexOf(words) + words.length,
  });

  test.each([
    ["a PDF", async () => build([at(72, 400, "A cover."), draw])],
    ["a picture that is upside down", async () => png(turned(await scanOf(draw), 2))],
  ])("shows the line of %s, marked, and with a name blacked out", async (_, make) => {
    const board = await newBoard();
    const { fodderId } = await addFodder(board, { url: "file:a", bytes: await make() });
    const { text } = getFodder(board, fodderId);
    const strip = await pageStrip(board, fodderId, spanOf(text, "Marlow paid"));
    expect((await readPage(strip)).text).toBe("Then Edith Marlow paid Caspar Lindqvist in cash.");
    const greys = (await openPicture(strip, 1).page(0)).pixels;
    const MARKER = 225;
    expect(greys.filter((grey) => grey === MARKER).length / greys.length).toBeGreaterThan(0.02);
    const covered = await pageStrip(board, fodderId, spanOf(text, "Marlow paid"), {
      hide: [spanOf(text, "Caspar Lindqvist")],
    });
    expect((await readPage(covered)).text).toBe("Then Edith Marlow paid [redacted] in cash.");
  });

  test("gives nothing for a source that has no pages", async () => {
    const board = await newBoard();
    const { fodderId } = await addFodder(board, { url: "file:a", text: "Edith Marlow paid." });
    expect(await pageStrip(board, fodderId, { start: 0, end: 5 })).toBeUndefined();
  });
});
