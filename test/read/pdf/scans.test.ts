import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { turned } from "../../../src/ocr/raster.ts";
import { readPage } from "../../../src/read/read-page.ts";
import { scratchFolder } from "../../support/scratch.ts";
import { failure, wrap } from "../files.ts";
import { at, build, png, scanOf, tiff } from "./build.ts";

const PAID =
  "Edith Marlow paid Caspar Lindqvist in cash at the yard, and the auditor of the trust was not told of it until the spring.";
const TYPE = { font: "T", size: 13, step: 18 };
const paid = at(72, 600, wrap(PAID, 66), TYPE);
const systemLanguages = spawnSync("tesseract", ["--list-langs"], { encoding: "utf8" }).stdout ?? "";

afterEach(() => vi.unstubAllEnvs());

describe("with the built-in engine alone", { timeout: 120_000 }, () => {
  const read: typeof readPage = (bytes, options) => {
    vi.stubEnv("PATH", "");
    return readPage(bytes, options);
  };

  test("a picture is read, and marked as OCR", async () => {
    expect(await read(png(await scanOf(paid)))).toMatchObject({
      format: "image",
      text: PAID,
      pages: [0],
      structure: { ocr: { pages: [1], doubtful: [] } },
      warnings: [expect.stringContaining("Read by OCR")],
    });
  });

  test("only the pages that need it: one that is only stamped, and one whose font has no letters", async () => {
    const stamp = "Case 1:19-cv-00417 Document 12 Filed 03/04/19 Page 2 of 3";
    const sheets = [
      at(72, 600, "Typed."),
      { draw: at(90, 775, stamp), picture: await scanOf(paid) },
      at(72, 600, "Ada Quist saw the payment.", { font: "X", size: 13 }),
    ];
    const progress = [];
    const page = await read(build(sheets), {
      onProgress: ({ step, done, total }) => progress.push(`${step} ${done}/${total}`),
    });
    expect(page.text).toBe(`Typed.\n\n${stamp}\n\n${PAID}\n\nAda Quist saw the payment.`);
    expect(page.structure.ocr.pages).toEqual([2, 3]);
    expect(progress).toEqual(["ocr 2/3", "ocr 3/3"]);
  });

  test("a font whose letters are shifted", async () => {
    const shifted = (code: number) => String.fromCharCode(code > 96 && code < 123 ? code - 29 : code);
    expect((await read(build([at(72, 600, wrap(PAID, 66), { ...TYPE, font: "X" })], shifted))).text).toBe(PAID);
  });

  test("a scan that has a good text layer is not read again", async () => {
    const page = await read(
      build([{ draw: `3 Tr ${at(72, 600, wrap(`${PAID} ${PAID}`, 66), TYPE)}`, picture: await scanOf(paid) }]),
    );
    expect(page.structure.ocr).toBeUndefined();
  });

  test.each([1, 2, 3])("a page that is %i quarter turns round", async (turns) => {
    expect((await read(png(turned(await scanOf(paid), turns)))).text).toBe(PAID);
  });

  test("a page that is askew and half in shadow", async () => {
    const raster = await scanOf(`0.9994 0.035 -0.035 0.9994 20 0 cm ${paid}`);
    raster.pixels = raster.pixels.map((grey, index) => grey * (0.25 + (0.75 * (index % raster.width)) / raster.width));
    expect((await read(png(raster))).text).toBe(PAID);
  });

  test("a black box on a scan", async () => {
    const draw = `${at(72, 600, "Edith Marlow paid", TYPE)} 176 596 90 14 re f ${at(272, 600, "in cash at the yard.", TYPE)}`;
    expect((await read(png(await scanOf(draw)))).text).toBe("Edith Marlow paid [redacted] in cash at the yard.");
  });

  test.each([1, 8])("each page of a TIFF with compression %i", async (compression) => {
    const pages = await Promise.all(
      ["Edith Marlow paid.", "Ada Quist saw it."].map((text) => scanOf(at(72, 400, text, TYPE))),
    );
    expect(await read(tiff(pages, compression))).toMatchObject({
      text: "Edith Marlow paid.\n\nAda Quist saw it.",
      pages: [0, 20],
    });
  });

  test("what cannot be read is refused with its cause", async () => {
    const drawing = png(await scanOf("20 w 100 100 m 300 500 400 200 500 600 c S"));
    await expect(read(drawing)).rejects.toMatchObject(failure("unreadable", /no text that OCR can read/));
    await expect(read(drawing.subarray(0, 200))).rejects.toMatchObject(failure("unreadable", /damaged/));
    await expect(read(tiff([{ width: 60_000, height: 60_000, pixels: new Uint8Array(9) }]))).rejects.toMatchObject(
      failure("too_large", /pixels/),
    );
    await expect(read(drawing, { ocrLanguages: ["tgk"] })).rejects.toMatchObject(
      failure("invalid_input", /npm install @tesseract.js-data\/tgk/),
    );
    await expect(read(drawing, { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: "cancelled" });
  });

  test.skipIf(process.platform === "win32")("it takes over from a system tesseract that fails", async () => {
    const folder = scratchFolder();
    const script =
      '#!/bin/sh\ncase "$1" in --version) echo "tesseract 5.3.0";; --list-langs) echo eng;; *) exit 1;; esac';
    writeFileSync(join(folder, "tesseract"), script, { mode: 0o755 });
    vi.stubEnv("PATH", folder);
    expect((await readPage(png(await scanOf(paid)))).text).toBe(PAID);
  });
});

test.skipIf(!/^fra$/m.test(systemLanguages))(
  "an installed language is used unasked (skipped without tesseract and its French)",
  { timeout: 60_000 },
  async () => {
    const french =
      "Le maître d'hôtel a reçu à Noël une somme très élevée, et François Lefèvre était déjà là quand la société a été créée.";
    expect((await readPage(png(await scanOf(at(72, 600, wrap(french, 66), TYPE))))).text.replace("’", "'")).toBe(
      french,
    );
  },
);
