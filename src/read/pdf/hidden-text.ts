import { type Box, boxAround, type Raster, scaledBox } from "../../ocr/raster.ts";
import { darkShare } from "../layout/black-boxes.ts";
import { centreOf, overlapAcross, overlapDown, runsOf, widthOf } from "../layout/word.ts";
import type { Glyph } from "./glyphs.ts";

/**
 * Finds the glyphs that a reader cannot see because black is painted over or under them, by looking at the page as it
 * is drawn. White letters on black can be seen, and stay. Gives the runs of hidden glyphs.
 */
export function hiddenRuns(glyphs: Glyph[], raster: Raster, scale: number, marked: Box[]): Glyph[][] {
  const darkness = glyphs.map((glyph) => {
    const { left, right, baseline, style } = glyph;
    const inset = Math.min(widthOf(glyph) * 0.3, 0.7);
    const body = {
      left: left + inset,
      right: right - inset,
      top: baseline - style.size * 0.5,
      bottom: baseline - style.size * 0.08,
    };
    const isMarked = marked.some(
      (box) => centreOf(glyph) > box.left && centreOf(glyph) < box.right && overlapDown(box, body) > style.size * 0.2,
    );
    return isMarked ? 1 : darkShare(raster, scaledBox(body, scale));
  });
  const isDark = (at: number): boolean => (darkness[at] ?? 0) > 0.6;
  const isApart = (glyph: Glyph, before: Glyph): boolean =>
    Math.abs(glyph.baseline - before.baseline) > glyph.style.size * 0.5 ||
    overlapAcross(glyph, before) < -glyph.style.size;
  const runs = runsOf(
    [...glyphs.keys()],
    (at, before) => !isDark(at) || !isDark(before) || isApart(glyphs[at] as Glyph, glyphs[before] as Glyph),
  );
  return runs.flatMap((run) => {
    const letters = run.filter((at) => /[\p{L}\d]/u.test(glyphs[at]?.text ?? ""));
    const black = letters.filter((at) => (darkness[at] ?? 0) > 0.98);
    if (black.length === 0 || black.length < letters.length * 0.6) return [];
    const hidden = run
      .slice(
        run.findIndex((at) => (darkness[at] ?? 0) > 0.75),
        run.findLastIndex((at) => (darkness[at] ?? 0) > 0.75) + 1,
      )
      .map((at) => glyphs[at] as Glyph);
    // The stem of a heavy letter is solid too, but narrow.
    return widthOf(boxAround(hidden)) > (hidden[0]?.style.size ?? 0) * (black.length > 1 ? 0.8 : 0.48) ? [hidden] : [];
  });
}
