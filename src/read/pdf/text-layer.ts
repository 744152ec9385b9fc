import { type Box, boxAround, scaledBox, turned, turnedBox } from "../../ocr/raster.ts";
import { groupBy } from "../../text/group-by.ts";
import { addRedactions, blackBoxesIn, darkShare } from "../layout/black-boxes.ts";
import type { Sheet } from "../layout/pages.ts";
import { rowsOf, textOf } from "../layout/rows.ts";
import { isStamp } from "../layout/running-lines.ts";
import {
  centreOf,
  type Layer,
  lengthOf,
  overlapAcross,
  overlapDown,
  REDACTED,
  usualSize,
  type Word,
  widthOf,
} from "../layout/word.ts";
import { cornersOf } from "../layout/word-boxes.ts";
import { type Annotation, annotationsOf } from "./annotations.ts";
import { type Drawings, drawingsOf } from "./drawings.ts";
import { gibberishFonts } from "./gibberish.ts";
import { type Glyph, glyphsOf } from "./glyphs.ts";
import { hiddenRuns } from "./hidden-text.ts";
import type { PdfPage } from "./pdfium.ts";
import { wordsOf } from "./words.ts";

export interface TextLayer extends Sheet {
  links: string[];
  hidesText: boolean;
  /** Why the page must be read from its picture, if it must. */
  lack?: "text" | "letters";
}

const LOOK_SCALE = 1.5;
const LOOK_PIXELS = 4_000_000;
/** A scan with less text than this has only a stamp or a label on it. */
const FEW_LETTERS = 200;

const areaOf = (box: Box): number => widthOf(box) * (box.bottom - box.top);

/** What the PDF itself says is on a page. */
export function textLayerOf(page: PdfPage): TextLayer {
  const all = glyphsOf(page);
  const drawings = drawingsOf(page);
  const { values: typed, comments, links, shapes, marked } = annotationsOf(page);
  const values = [...typed, ...tickBoxesOf(drawings, typed)];
  const badFonts = gibberishFonts(all);
  const level = all.filter(({ style }) => !style.isSlanted);
  // A slanted line on a page of level ones is a watermark.
  const glyphs = (level.length > all.length / 2 ? level : all).filter(({ style }) => !badFonts.has(style.font));
  const groups = [...groupBy(glyphs, ({ style }) => style.turns)].sort(([, a], [, b]) => b.length - a.length);
  const mayHide = drawings.hasDarkShape || shapes.length > 0 || drawings.pictures.length > 0;
  const look = mayHide && glyphs.length + values.length > 0 ? page.draw(LOOK_SCALE, LOOK_PIXELS) : undefined;
  let hidesText = false;

  const layers = (groups.length > 0 ? groups : [[0, []] as [number, Glyph[]]]).map(([turns, own], index): Layer => {
    const turn = (box: Box): Box => turnedBox(box, turns, page.width, page.height);
    const [width, height] = turns % 2 ? [page.height, page.width] : [page.width, page.height];
    const layer: Layer = { turns, width, height, words: [], rules: drawings.rules.map(turn) };
    const raster = look && turned(look.raster, turns);
    const hidden = raster ? hiddenRuns(own, raster, look.scale, marked.map(turn)) : [];
    layer.words = wordsOf(withRedactions(own, hidden), layer);
    hidesText ||= hidden.length > 0;
    if (index > 0) return layer;
    for (const value of values) {
      const isCovered = look !== undefined && darkShare(look.raster, scaledBox(value, look.scale)) > 0.9;
      hidesText ||= isCovered;
      addValue(layer, { ...turn(value), text: isCovered ? REDACTED : value.text });
    }
    const boxes = raster ? blackBoxesIn(raster, look.scale).map((box) => scaledBox(box, 1 / look.scale)) : [];
    const sources = [...drawings.blacks, ...shapes].map(turn);
    const pictures = drawings.pictures.map(turn);
    const touches = (box: Box, other: Box): boolean => overlapAcross(box, other) > 0 && overlapDown(box, other) > 0;
    // Black in a picture counts if the picture is the page, or is no more than the box.
    const isOf = (box: Box, picture: Box): boolean =>
      touches(box, picture) && (areaOf(picture) > width * height * 0.6 || areaOf(picture) < areaOf(box) * 1.5);
    addRedactions(
      layer,
      boxes.filter(
        (box) => sources.some((source) => touches(box, source)) || pictures.some((picture) => isOf(box, picture)),
      ),
    );
    return layer;
  });
  const shown = { turns: 0, width: page.width, height: page.height };
  return {
    layers,
    comments: comments.map((comment) => ({
      ...comment,
      baseline: comment.bottom,
      size: 10,
      corners: cornersOf(comment, shown),
    })),
    links,
    hidesText,
    lack: badFonts.size > 0 ? "letters" : isPictureOfText(page, layers, drawings) ? "text" : undefined,
  };
}

/** Each hidden run, and each run of full blocks, becomes one glyph that reads "[redacted]". */
function withRedactions(glyphs: Glyph[], hidden: Glyph[][]): Glyph[] {
  const firsts = new Map(hidden.map((run) => [run[0], boxAround(run)]));
  const gone = new Set(hidden.flat());
  const result: Glyph[] = [];
  for (const glyph of glyphs) {
    const box = firsts.get(glyph) ?? (glyph.text === "█" ? boxAround([glyph]) : undefined);
    const before = result.at(-1);
    if (box && before?.text === REDACTED && overlapAcross(before, box) > -1 && overlapDown(before, box) > 1)
      before.right = box.right;
    else if (box) result.push({ ...glyph, ...box, text: REDACTED });
    else if (!gone.has(glyph)) result.push(glyph);
  }
  return result;
}

/** The tick boxes of a form that was printed to PDF. Where none is ticked, they may be only bullets. */
function tickBoxesOf({ squares, ticks }: Drawings, fields: Box[]): Annotation[] {
  if (squares.length + ticks.length > 2000) return [];
  const holds = (square: Box, box: Box): boolean => overlapAcross(square, box) > 3 && overlapDown(square, box) > 3;
  const free = squares.filter(
    (square, at) => ![...fields, ...squares.slice(0, at)].some((other) => holds(square, other)),
  );
  const boxes = free.map((square) => ({ ...square, text: ticks.some((tick) => holds(square, tick)) ? "[x]" : "[ ]" }));
  return boxes.some(({ text }) => text === "[x]") ? boxes : [];
}

/** Sets a typed value on the line of its label. */
function addValue(layer: Layer, value: Annotation): void {
  const inside = layer.words.filter(
    (word) => centreOf(word) > value.left && centreOf(word) < value.right && overlapDown(word, value) > word.size * 0.5,
  );
  const squeezed = (text: string): string => text.replace(/\s/g, "");
  // Some programs print the value onto the page and keep the field too.
  if (squeezed(textOf({ words: inside })).includes(squeezed(value.text))) return;
  const size = Math.min(usualSize(layer.words), Math.max(4, value.bottom - value.top));
  const isTall = value.bottom - value.top > size * 3;
  const firstLine = { ...value, bottom: isTall ? value.top + size * 1.5 : value.bottom };
  const level = layer.words.filter((word) => overlapDown(word, firstLine) > Math.min(word.size, size) * 0.5);
  const label = level.reduce<Word | undefined>(
    (best, word) => (best && overlapAcross(best, value) >= overlapAcross(word, value) ? best : word),
    undefined,
  );
  const baseline = label?.baseline ?? (firstLine.top + firstLine.bottom) / 2 + size * 0.3;
  const right = value.left + Math.min(widthOf(value), value.text.length * size * 0.5);
  layer.words.push({
    text: value.text,
    left: value.left,
    right,
    top: baseline - size * 0.8,
    bottom: baseline + size * 0.2,
    baseline,
    size: label?.size ?? size,
    corners: cornersOf(value, layer),
    isValue: true,
    endsInSpace: true,
  });
}

function isPictureOfText(page: PdfPage, layers: Layer[], { pictures, curves }: Drawings): boolean {
  const covered = pictures.reduce((sum, box) => sum + areaOf(box), 0) / (page.width * page.height);
  if (covered === 0 && curves < 100) return false;
  const rows = layers.flatMap((layer) =>
    rowsOf(layer.words.filter((word) => !word.isValue && word.text !== REDACTED)).map((row) => ({
      text: textOf(row),
      height: row.baseline / layer.height,
    })),
  );
  const text = rows.filter((row) => !isStamp(row.text));
  const inner = lengthOf(text.filter(({ height }) => height > 0.1 && height < 0.9));
  if (inner === 0) return covered > 0.02 || curves >= 100 || text.length === 0;
  return inner < FEW_LETTERS && (covered > 0.25 || curves > 3000);
}
