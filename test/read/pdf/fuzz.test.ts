import * as fc from "fast-check";
import { expect, test } from "vitest";
import { CorkboardError } from "../../../src/errors.ts";
import { linesOfHocr } from "../../../src/ocr/hocr.ts";
import type { ScanOptions } from "../../../src/read/layout/scanned-page.ts";
import { unpackWordBoxes } from "../../../src/read/layout/word-boxes.ts";
import { readPage } from "../../../src/read/read-page.ts";
import { PROSE, wrap } from "../files.ts";
import { at, build, png, tiff } from "./build.ts";

/** Set FUZZ_RUNS for a longer search. */
const runs = { seed: 16, numRuns: Number(process.env.FUZZ_RUNS ?? 100) };
const timeout = runs.numRuns * 600;
const noOcr: ScanOptions = { ocr: { recognize: async () => ({ turns: 0, lines: [] }), isFull: () => true } };

const piece = fc.record({
  x: fc.oneof(fc.constantFrom(72, 200, 330), fc.integer({ min: 20, max: 400 })),
  y: fc.integer({ min: 10, max: 120 }).map((row) => row * 6),
  size: fc.constantFrom(6, 8, 10, 10, 10, 16),
  words: fc.array(fc.constantFrom("the", "trust", "Marlow", "paid.", "12", "3,400", "Q.", "of", "Name:", "(a)"), {
    minLength: 1,
    maxLength: 4,
  }),
  rule: fc.constantFrom("", "", "h", "v"),
});

test("wherever words lie, none is lost or doubled, and each box holds its word", { timeout }, async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(piece, { minLength: 1, maxLength: 40 }), { minLength: 1, maxLength: 3 }),
      async (pages) => {
        const names: string[] = [];
        const sheets = pages.map((pieces, page) => {
          const apart = pieces.filter(
            (one, index) =>
              !pieces
                .slice(0, index)
                .some((other) => Math.abs(other.y - one.y) < 13 && Math.abs(other.x - one.x) < 260),
          );
          return apart
            .map(({ x, y, size, words, rule }, index) => {
              names.push(`W${"aei"[page]}${String.fromCharCode(97 + (index % 26), 97 + Math.floor(index / 26))}o`);
              const line = rule && `${x - 4} ${y - 4} m ${rule === "h" ? `560 ${y - 4}` : `${x - 4} 20`} l S\n`;
              return line + at(x, y, [...words, names.at(-1)].join(" "), { size, font: "T" });
            })
            .join("");
        });
        const { text, pages: starts, wordBoxes } = await readPage(build(sheets));
        expect(text.match(/W[a-z]{3}o/g).sort()).toEqual(names.sort());
        expect(starts).toEqual(starts.toSorted((a, b) => a - b));
        expect(starts).toHaveLength(pages.length);
        const boxed = wordBoxes.flatMap(unpackWordBoxes).sort((a, b) => a.start - b.start);
        expect(boxed.map(({ start, end }) => text.slice(start, end)).join("")).toBe(text.replace(/[\s|]/g, ""));
      },
    ),
    runs,
  );
});

const raster = { width: 40, height: 30, pixels: new Uint8Array(1200).map((_, index) => index * 7) };
const annotations = [
  "/Subtype /Widget /FT /Tx /T (a) /V (b) /Rect [200 600 300 612]",
  "/Subtype /Link /Rect [0 0 9 9] /A << /S /URI /URI (https://example.org) >>",
];

test.each([
  ["PDF", build([{ draw: `${at(72, 700, wrap(PROSE[0], 60))} 100 697 60 11 re f 72 600 m 300 600 l S`, annotations }])],
  ["PNG", png(raster)],
  ["TIFF", tiff([raster, raster])],
  ["packed TIFF", tiff([raster], 8)],
])("a damaged %s is read or refused", { timeout }, async (_, whole) => {
  const changes = fc.array(
    fc.tuple(fc.oneof(fc.nat(130), fc.nat(whole.length - 1)), fc.oneof(fc.nat(255), fc.integer({ min: 48, max: 57 }))),
    { minLength: 1, maxLength: 8 },
  );
  await fc.assert(
    fc.asyncProperty(changes, fc.option(fc.nat(whole.length), { freq: 2 }), async (edits, length) => {
      const bytes = Buffer.from(whole.subarray(0, length ?? undefined));
      for (const [offset, value] of edits) if (offset > 8) bytes[offset] = value;
      const outcome = await readPage(bytes, noOcr).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(CorkboardError);
      else expect(outcome.text.isWellFormed()).toBe(true);
    }),
    runs,
  );
});

test("any hOCR gives words with finite places", async () => {
  const parts = [
    "<span class='ocr_line' ",
    "<span class='ocrx_word' ",
    "id='a' ",
    "title='bbox 1 2 3 4; x_wconf 9'>",
    'title="baseline x; bbox 1">',
    "A&amp;B",
    "</span>",
    "<em>",
  ];
  await fc.assert(
    fc.property(fc.array(fc.constantFrom(...parts), { maxLength: 30 }), (hocr) => {
      for (const { baseline, size, words } of linesOfHocr(hocr.join("")))
        expect([baseline, size, words[0].left].every(Number.isFinite)).toBe(true);
    }),
    runs,
  );
});
