import { readFile } from "node:fs/promises";
import { blobPath } from "../../board/blobs.ts";
import type { Corkboard } from "../../board/corkboard.ts";
import { findFodder } from "../../board/fodder-list.ts";
import { wordBoxesAround } from "../../board/word-boxes.ts";
import { CorkboardError } from "../../errors.ts";
import { pngOf } from "../../ocr/png.ts";
import {
  type Box,
  boxAround,
  cropped,
  fill,
  pixelsOf,
  type Raster,
  resized,
  scaledBox,
  turned,
} from "../../ocr/raster.ts";
import { isImage } from "../../read/image/signature.ts";
import { overlapAcross, overlapDown, runsOf } from "../../read/layout/word.ts";
import type { WordBox } from "../../read/layout/word-boxes.ts";
import { LIMITS } from "../../read/limits.ts";
import { quantile } from "../../read/quantile.ts";
import type { Span } from "../../text/span.ts";

/** Along a page's longer side. */
const PAGE_PIXELS = 1600;
const MOST_PARTS = 4;
const PART_GAP = 8;
const SHADES = 8;
/** Shades of grey, and then the same under a yellow marker. */
const PALETTE = [
  [255, 255, 255],
  [255, 232, 110],
].flatMap((paper) =>
  Array.from({ length: SHADES }, (_, shade) => paper.map((value) => Math.round((value * shade) / (SHADES - 1)))).flat(),
);

const touches = (word: Span, span: Span): boolean => word.start < span.end && word.end > span.start;

/**
 * A PNG of the strip of the original page that holds a span of a source's text, with the span marked. A span that runs
 * on to another column or page gives its strips one under the other.
 *
 * The strip shows a line or so around the span, so `hide` must cover the text around it too. Its words are blacked out,
 * and whatever else is not a word of the text, such as a running head or a signature, is left blank.
 *
 * Gives nothing if the source is no PDF or picture, was stored by an older reader, needs a password or has lost its file.
 */
export async function pageStrip(
  board: Corkboard,
  fodderId: string,
  span: Span,
  { hide = [] }: { hide?: Span[] } = {},
): Promise<Uint8Array | undefined> {
  const pages = wordBoxesAround(board, fodderId, span).filter(({ words }) => words.some((word) => touches(word, span)));
  const hash = findFodder(board, fodderId)?.sha256;
  const bytes = hash && pages.length > 0 ? await readFile(blobPath(board, hash)).catch(() => undefined) : undefined;
  if (!bytes) return undefined;
  const strips: Raster[] = [];
  for (const { page, words } of pages.slice(0, MOST_PARTS)) {
    const picture = await drawPage(bytes, page - 1).catch((error: unknown) => {
      if (!(error instanceof CorkboardError)) throw error;
    });
    if (!picture) return undefined;
    strips.push(...stripsOf(picture, words, span, hide));
  }
  return pngOf(stacked(strips.slice(0, MOST_PARTS)), PALETTE);
}

async function drawPage(bytes: Uint8Array, index: number): Promise<Raster | undefined> {
  if (isImage(bytes)) {
    const { openPicture } = await import("../../ocr/decode-picture.ts");
    const raster = await openPicture(bytes, LIMITS.pdfPages).page(index);
    return resized(raster, Math.min(2, PAGE_PIXELS / Math.max(raster.width, raster.height)));
  }
  const { withPdf } = await import("../../read/pdf/pdfium.ts");
  return withPdf(bytes, undefined, (pdf) =>
    pdf.withPage(index, (page) => page.draw(PAGE_PIXELS / Math.max(page.width, page.height), Infinity, true).raster),
  );
}

/** Their pixels are places in `PALETTE`. */
function stripsOf(picture: Raster, all: WordBox[], span: Span, hide: Span[]): Raster[] {
  const turns = all.find((word) => touches(word, span))?.turns ?? 0;
  const page = turned(picture, turns);
  const words = all
    .filter((word) => word.turns === turns)
    .map((word) => ({ ...word, ...scaledBox(word, page.width, page.height) }));
  const marked = words.filter((word) => touches(word, span));
  const line = Math.min(
    60,
    quantile(
      marked.map(({ top, bottom }) => bottom - top),
      0.75,
    ),
  );
  const padded = ({ left, top, right, bottom }: Box, by: number): Box => ({
    left: left - by,
    top: top - by,
    right: right + by,
    bottom: bottom + by,
  });
  const eachPixel = (box: Box, visit: (at: number) => void): void => {
    const { left, top, right, bottom } = pixelsOf(page, box);
    for (let y = top; y < bottom; y++) for (let x = left; x < right; x++) visit(y * page.width + x);
  };

  const shades = page.pixels.map((grey) => (grey * SHADES) >> 8);
  const shown = { ...page, pixels: hide.length > 0 ? new Uint8Array(shades.length).fill(SHADES - 1) : shades };
  if (hide.length > 0)
    for (const word of words) eachPixel(padded(word, 2), (at) => shown.pixels.fill(shades[at] ?? 0, at, at + 1));
  for (const run of runsOf(
    marked,
    (word, before) => overlapDown(word, before) <= 0 || overlapAcross(word, before) < -line * 2,
  )) {
    eachPixel(padded(boxAround(run), 2), (at) => shown.pixels.fill((shown.pixels[at] ?? 0) | SHADES, at, at + 1));
  }
  const hidden = words.filter((word) => hide.some((each) => touches(word, each)));
  // One bar for a name, so that the lengths of its words do not show.
  for (const run of runsOf(hidden, (word, before) => word.start - before.end > 1 || overlapDown(word, before) <= 0))
    fill(shown, padded(boxAround(run), 3), 0);

  return runsOf(
    marked,
    (word, before) => word.bottom < before.top - line * 3 || word.top > before.bottom + line * 6,
  ).map((part) => {
    const box = boxAround(part);
    // Out to the ends of its lines, but not across a gutter.
    const level = words.filter(
      (word) => word.end > span.start - 100 && word.start < span.end + 100 && overlapDown(word, box) > 0,
    );
    return cropped(
      shown,
      padded({ ...boxAround([box, ...level]), top: box.top - line * 0.6, bottom: box.bottom + line * 0.6 }, line),
    );
  });
}

function stacked(strips: Raster[]): Raster {
  const width = Math.max(1, ...strips.map((strip) => strip.width));
  const height = Math.max(
    1,
    strips.reduce((sum, strip) => sum + strip.height + PART_GAP, -PART_GAP),
  );
  const whole = { width, height, pixels: new Uint8Array(width * height).fill(SHADES - 1) };
  let top = 0;
  for (const strip of strips) {
    for (let y = 0; y < strip.height; y++)
      whole.pixels.set(strip.pixels.subarray(y * strip.width, (y + 1) * strip.width), (top + y) * width);
    top += strip.height + PART_GAP;
    fill(whole, { left: 0, right: width, top: top - PART_GAP / 2 - 1, bottom: top - PART_GAP / 2 + 1 }, SHADES - 3);
  }
  return whole;
}
