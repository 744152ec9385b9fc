import { type Box, boxAround } from "../../ocr/raster.ts";
import { quantile } from "../quantile.ts";
import { FIGURE, isUpright } from "./cells.ts";
import { type Row, rowsOf, type Segment, segmentsOf, textOf } from "./rows.ts";
import { centreOf, overlapAcross, overlapDown, runsOf, shareOf, type Word, widthOf } from "./word.ts";

/** White space that runs down through rows `first` to `last`. */
interface Gutter {
  left: number;
  right: number;
  first: number;
  last: number;
}

interface Page {
  /** Each word's place in the order of drawing. */
  order: Map<Word, number>;
  rules: Box[];
  isScanned: boolean;
}

/** In sizes of type. */
const NARROWEST = 0.65;
const DIVIDER = /^[)(:§|*]$/;
const DEEPEST = 12;
const MOST_TRIED = 40;

/** Cuts a page at the gutters between its columns. Gives the parts in reading order, each a single column of rows. */
export function columnsOf(words: Word[], rules: Box[], isScanned: boolean): Row[][] {
  const own = isScanned ? columnsOfOcr(words) : undefined;
  if (own) return own;
  const page = { order: new Map(words.map((word, index) => [word, index])), rules, isScanned };
  const cut = (part: Word[], depth: number): Row[][] => {
    const rows = rowsOf(part);
    const gutter = depth < DEEPEST ? findGutter(rows, page) : undefined;
    if (!gutter) return rows.length > 0 ? [rows] : [];
    const wordsIn = (from: number, to?: number): Word[] => rows.slice(from, to).flatMap((row) => row.words);
    const beside = wordsIn(gutter.first, gutter.last + 1);
    const isLeft = (word: Word): boolean => centreOf(word) < gutter.left;
    const parts = [
      wordsIn(0, gutter.first),
      beside.filter(isLeft),
      withoutDivider(beside.filter((word) => !isLeft(word))),
      wordsIn(gutter.last + 1),
    ];
    return parts.flatMap((each) => cut(each, depth + 1));
  };
  return cut(words, 0);
}

/** OCR sees the rules and pictures between columns of prose, so its own order is kept for a page that has such columns. */
function columnsOfOcr(words: Word[]): Row[][] | undefined {
  const lines = runsOf(words, (word, before) => word.baseline !== before.baseline).flatMap((line) =>
    segmentsOf({ words: line, baseline: 0, size: 0 }, Infinity),
  );
  const columns = runsOf(
    lines,
    (line, above, run) =>
      line.baseline < above.baseline - line.size || overlapAcross(line, boxAround(run.slice(-3))) <= 0,
  );
  const prose = columns.filter((column) => column.length > 3 && isProse(column)).map(boxAround);
  const isBeside = prose.some((one) =>
    prose.some((other) => overlapDown(one, other) > 0 && overlapAcross(one, other) < widthOf(one) * 0.1),
  );
  return isBeside ? columns.map((column) => rowsOf(column.flatMap((line) => line.words))) : undefined;
}

function withoutDivider(words: Word[]): Word[] {
  const firsts = rowsOf(words).flatMap((row) => row.words.slice(0, 1));
  const marks = new Set(firsts.filter(({ text }) => DIVIDER.test(text)));
  return marks.size > firsts.length * 0.6 ? words.filter((word) => !marks.has(word)) : words;
}

function findGutter(rows: Row[], page: Page): Gutter | undefined {
  const segments = rows.map((row) => segmentsOf(row, NARROWEST));
  const height = ({ first, last }: Gutter): number => last - first;
  return guttersOf(segments)
    .map((gutter) => trimmed(gutter, segments))
    .filter((gutter) => height(gutter) > 0)
    .sort((a, b) => height(b) - height(a) || a.left - b.left)
    .slice(0, MOST_TRIED)
    .find((gutter) => partsColumns(gutter, segments, page));
}

/** Follows each gap down the page for as long as it stays open. */
function guttersOf(rows: Segment[][]): Gutter[] {
  const closed: Gutter[] = [];
  let open: Gutter[] = [];
  for (const [index, segments] of rows.entries()) {
    const least = Math.min(12, ...segments.map(({ size }) => size)) * NARROWEST;
    const gaps = [...segments, undefined].map((segment, at) => ({
      left: segments[at - 1]?.right ?? -Infinity,
      right: segment?.left ?? Infinity,
    }));
    const next = new Map<string, Gutter>();
    for (const gutter of [...open, { left: -Infinity, right: Infinity, first: index, last: index }]) {
      const parts = gaps
        .map((gap) => ({
          left: Math.max(gap.left, gutter.left),
          right: Math.min(gap.right, gutter.right),
          first: gutter.first,
          last: index,
        }))
        .filter(({ left, right }) => right - left >= least);
      const isBounded = ({ left, right }: Gutter): boolean => Number.isFinite(right - left);
      if (isBounded(gutter) && parts.length === 0) closed.push(gutter);
      for (const part of parts) {
        // The older of two that have narrowed to the same place is the taller.
        const key = `${Math.round(part.left)} ${Math.round(part.right)}`;
        if (!next.has(key)) next.set(key, part);
      }
    }
    open = [...next.values()].slice(0, 300);
  }
  return [...closed, ...open].filter(({ left, right }) => Number.isFinite(right - left));
}

/** Leaves out rows at either end that a wide gap sets apart and that stand on the wrong side to be read there. */
function trimmed(gutter: Gutter, rows: Segment[][]): Gutter {
  const hasLeft = (at: number): boolean => (rows[at]?.[0]?.left ?? Infinity) < gutter.left;
  const hasRight = (at: number): boolean => (rows[at]?.at(-1)?.right ?? 0) > gutter.right;
  const isGapAfter = (at: number): boolean => {
    const [above, below] = [rows[at]?.[0] as Segment, rows[at + 1]?.[0] as Segment];
    return below.baseline - above.baseline > Math.max(above.size, below.size) * 2.2;
  };
  let { first, last } = gutter;
  for (let at = first; at < last && !(hasLeft(at) && hasRight(at)); at++) {
    if (hasLeft(at) !== hasLeft(gutter.first)) break;
    if (isGapAfter(at)) first = at + 1;
  }
  for (let at = last; at > first && !hasRight(at); at--) if (isGapAfter(at - 1)) last = at - 1;
  return { ...gutter, first, last };
}

/** Whether a gutter parts two columns that are read one after the other, and not the cells of rows. */
function partsColumns(gutter: Gutter, all: Segment[][], { order, rules, isScanned }: Page): boolean {
  const rows = all.slice(gutter.first, gutter.last + 1);
  const pairs = rows.map(
    (row) => [row.filter(({ left }) => left < gutter.left), row.filter(({ right }) => right > gutter.right)] as const,
  );
  const [lefts, rights] = [
    pairs.flatMap(([left]) => nearest(left.toReversed())),
    pairs.flatMap(([, right]) => nearest(right)),
  ];
  if (lefts.length < 2 || rights.length === 0) return false;
  const words = [...lefts, ...rights].flatMap((segment) => segment.words);
  const isCell = (segment: Segment): boolean =>
    segment.words.some(({ place, isValue }) => place?.unit.kind === "row" || isValue);
  const unitsOnLeft = new Set(lefts.flatMap((segment) => segment.words.map(({ place }) => place?.unit)));
  if (rights.some((segment) => segment.words.some(({ place }) => place && unitsOnLeft.has(place.unit)))) return false;
  const isMark = (segment: Segment): boolean => FIGURE.test(textOf(segment)) || /^\S{1,4}$|:$/.test(textOf(segment));
  const isDivider = (side: Segment[]): boolean =>
    shareOf(side, (segment) => DIVIDER.test(segment.words[0]?.text ?? "")) > 0.6;
  // The caption of a filing has its parties on one side of a line of brackets, and its number on the other.
  if (rights.length > 3 && isDivider(rights) && shareOf(rights, ({ words }) => words.length === 1) > 0.3) return true;
  if (shareOf(lefts, isMark) > 0.6 || shareOf(rights, isCell) > 0.5) return false;

  const drawn = words
    .sort((a, b) => (order.get(a) ?? 0) - (order.get(b) ?? 0))
    .map((word) => centreOf(word) < gutter.left);
  const switches = drawn.filter((isLeft, at) => at > 0 && isLeft !== drawn[at - 1]).length;
  const isDrawnInTurn = switches <= Math.max(1, Math.min(lefts.length, rights.length) / 3);
  if (rights.length === 1)
    return switches === 1 && drawn[0] === true && isProse(lefts) && /^\p{Ll}/u.test(textOf(rights[0] as Segment));
  const size = quantile(
    lefts.map((segment) => segment.size),
    0.5,
  );
  const fewer = Math.min(lefts.length, rights.length);
  // Wide spaces in justified or typewritten lines can fall under each other by chance.
  if (!isDrawnInTurn && gutter.right - gutter.left < size * (fewer > 5 ? 0.8 : 1.25)) return false;
  if (isProse(lefts) && isProse(rights) && (isDrawnInTurn || fewer > 2)) return true;

  const paired = pairs.filter(
    ([left, right]) => left[0] && right[0] && Math.abs(left[0].baseline - right[0].baseline) < size * 0.25,
  );
  const isAligned = paired.length >= fewer * 0.8;
  if (!isDrawnInTurn) return fewer > 5 && paired.length < fewer * 0.5 && (isProse(lefts) || isProse(rights));
  if (!isAligned) return true;
  if (shareOf(rights, isMark) > 0.6) return false;
  if (isProse(lefts) || isProse(rights)) return paired.length > 5 || !isScanned;
  const span = { ...boxAround([...lefts, ...rights]), left: gutter.left, right: gutter.right };
  const crossing = rules.filter(
    (rule) =>
      !isUpright(rule) &&
      rule.top > span.top &&
      rule.bottom < span.bottom &&
      overlapAcross(rule, span) > widthOf(span) - 1,
  );
  const isLoose = (span.bottom - span.top) / rows.length > size * 1.6 && paired.length >= rows.length * 0.8;
  const hasMoreCells = shareOf(rows, (row) => row.length > 2) > 0.6;
  const hasHead =
    paired.length === rows.length &&
    rows[0]?.every((segment) => segment.words[0]?.isBold) &&
    !rows[1]?.[0]?.words[0]?.isBold;
  return !(crossing.length > 1 || isLoose || hasMoreCells || hasHead);
}

/** The line that adjoins a gutter, given a row's segments from the gutter outwards. Justified lines have wide spaces. */
function nearest(outward: Segment[]): Segment[] {
  const gaps = outward.slice(1).map((segment, at) => -overlapAcross(segment, outward[at] as Segment) / segment.size);
  const [first = 0, second = Infinity] = gaps;
  const isJustified =
    first < 3 &&
    Math.abs(first - second) < 0.05 &&
    outward
      .slice(0, 3)
      .every(
        (segment) => (segment.words.length === 1 && !FIGURE.test(textOf(segment))) || /^\d{1,4}$/.test(textOf(segment)),
      );
  const apart = gaps.findIndex((gap) => gap > (isJustified ? first + 0.05 : 1));
  const parts = apart < 0 ? outward : outward.slice(0, apart + 1);
  const words = parts.flatMap((part) => part.words).sort((a, b) => a.left - b.left);
  return parts[0] ? [{ ...parts[0], ...boxAround(parts), words }] : [];
}

/** Lines that fill their column, and whose sentences run on from one to the next. */
function isProse(lines: Segment[]): boolean {
  const width = quantile(lines.map(widthOf), 0.7);
  const texts = lines.map(textOf);
  const runsOn = (text: string, at: number): boolean =>
    /^[\p{Ll}\p{Lo}]/u.test(text) || /(?:^| )\p{Ll}+[-,]?$/u.test(texts[at - 1] ?? "");
  const isFilled = shareOf(lines, (line) => widthOf(line) > width * 0.75) >= 0.5;
  return (
    width > (lines[0]?.size ?? 0) * 8 &&
    isFilled &&
    shareOf(texts, (text, at) => runsOn(text, at) && !text.includes("@")) >= 0.35 &&
    shareOf(lines, (line) => line.words.length > 2 || /\p{Lo}{8}/u.test(textOf(line))) > 0.5
  );
}
