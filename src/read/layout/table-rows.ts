import { type Box, boxAround } from "../../ocr/raster.ts";
import { groupBy } from "../../text/group-by.ts";
import { FIGURE, isUpright } from "./cells.ts";
import { type Line, type LineSetting, lineOf } from "./line.ts";
import { type Row, rowsOf, type Segment, segmentsOf, textOf } from "./rows.ts";
import { centreOf, overlapAcross, runsOf, type Unit, type Word } from "./word.ts";

/** In sizes of type. */
const CELL_GAP = 1.1;
const SURE_GAP = 3;
/** The number of a clause, a bullet, a tick box, or the speaker of a turn. */
const LEAD_IN = /^(?:\(?[\dA-Za-z]{1,4}(?:\.\d+)*[.)]|\[\w{1,3}\]|\[ \]|[QA]:?|[^\p{L}\d]|\d+(?:\.\d+)+)$/u;

/** Makes lines of a column's rows. A table's row is one line with `cells`, however many lines its cells have. */
export function linesOf(rows: Row[], rules: Box[], setting: LineSetting): Line[] {
  const unitOf = ({ place }: Word): Unit | undefined => (place?.unit.kind === "row" ? place.unit : undefined);
  const placed = groupBy(
    rows.flatMap(({ words }) => words),
    unitOf,
  );
  const loose = placed.size > 1 ? rowsOf(placed.get(undefined) ?? []) : placed.has(undefined) ? rows : [];
  placed.delete(undefined);
  const placedRows = [...placed.values()].map((words) => {
    // Tags may list a row's cells out of order.
    const cells = [...groupBy(words, ({ place }) => place?.cell).values()].sort(
      (a, b) => boxAround(a).left - boxAround(b).left,
    );
    return rowLine(cells.map(rowsOf), setting);
  });
  const lines = [...looseLines(loose, rules.filter(isUpright), setting), ...placedRows];
  return withEmptyCells(
    lines
      .filter(({ text }) => text)
      .sort((a, b) => a.baseline - b.baseline)
      .flatMap(unpackedIfLayout),
  );
}

/** A row with two tall cells only sets them side by side, as the addresses of counsel are. */
function unpackedIfLayout(row: Line): Line[] {
  if (!row.cells || row.cells.length > 3 || row.cells.some((cell) => cell.length < 8)) return [row];
  return row.cells.flatMap((cell) => cell.map((line) => ({ ...line, margin: boxAround(cell).right })));
}

function rowLine(cells: Row[][], setting: LineSetting): Line {
  const lines = cells
    .map((rows) => rows.map((row) => lineOf(row, setting)).filter(({ text }) => text))
    .filter((cell) => cell.length > 0);
  const all = lines.flat();
  const first = all[0] ?? lineOf({ words: [], baseline: 0, size: 1 }, setting);
  const baseline = all.reduce((least, line) => Math.min(least, line.baseline), first.baseline);
  return {
    ...first,
    ...boxAround(all),
    baseline,
    boxes: [],
    cells: lines,
    label: undefined,
    references: all.flatMap(({ references }) => references ?? []),
  };
}

function looseLines(rows: Row[], walls: Box[], setting: LineSetting): Line[] {
  const isWalled = (before: Word, word: Word): boolean =>
    walls.some(
      (wall) =>
        wall.left > before.right - 1 &&
        wall.right < word.left + 1 &&
        wall.top < word.top + 2 &&
        wall.bottom > word.baseline &&
        wall.bottom - wall.top > word.size * 2,
    );
  const split = rows.map((row) => withLeadIn(segmentsOf(row, CELL_GAP, isWalled)));
  const cellsAt = split.map((cells, at) => {
    const neighbours = [split[at - 1], split[at + 1], split[at - 2], split[at + 2]];
    const whole = rows[at] as Row;
    if (cells.length > 1 && neighbours.some((other) => other && sharesGaps(cells, other))) return cells;
    // A gap that no line nearby shares parts two things only if it is very wide.
    const parts = withLeadIn(segmentsOf(whole, SURE_GAP));
    const isSentenceWithBlank = parts
      .slice(1)
      .every((part) => /^[\p{Ll},.]/u.test(textOf(part)) && !textOf(part).includes("@"));
    return isSentenceWithBlank ? segmentsOf(whole, Infinity) : parts;
  });
  const lines: Line[] = [];
  for (let at = 0; at < rows.length; at++) {
    const cells = (cellsAt[at] as Segment[]).map((cell) => [cell]);
    const [label] = cells[0] ?? [];
    const isLabelled = cells.length === 2 && label !== undefined && textOf(label).endsWith(":");
    if (cells.length < 2) lines.push(lineOf(rows[at] as Row, setting));
    else {
      while (takeWrapped(cells, split[at + 1], cellsAt[at + 2])) at++;
      const [first = [], ...rest] = cells[1] ?? [];
      const joined =
        isLabelled && "words" in first ? [[{ ...first, words: [...label.words, ...first.words] }, ...rest]] : cells;
      lines.push(rowLine(joined, setting));
    }
  }
  return lines;
}

function withLeadIn(cells: Segment[]): Segment[] {
  const [first, second, ...rest] = cells;
  if (!first || !second || !LEAD_IN.test(textOf(first))) return cells;
  return [{ ...second, left: first.left, words: [...first.words, ...second.words] }, ...rest];
}

/** Whether most of a row's gaps lie under gaps of another. Those of justified prose do not. */
function sharesGaps(cells: Segment[], other: Segment[]): boolean {
  const gapsOf = (row: Segment[]): Box[] =>
    row.slice(1).map((cell, at) => ({ ...cell, left: row[at]?.right ?? 0, right: cell.left }));
  const [ours, theirs] = [gapsOf(cells), gapsOf(other)];
  const size = cells[0]?.size ?? 0;
  const isAligned = (gap: Box, each: Box): boolean =>
    overlapAcross(gap, each) > size * 1.5 ||
    (overlapAcross(gap, each) > size * 0.5 &&
      Math.min(Math.abs(gap.right - each.right), Math.abs(gap.left - each.left)) < size * 0.15);
  const shared = ours.filter((gap) => theirs.some((each) => isAligned(gap, each))).length;
  return shared > 0 && shared >= Math.min(ours.length, theirs.length) * 0.6;
}

/** Adds the next line to a row's cells, if it is what wrapped in them. */
function takeWrapped(cells: Segment[][], next: Segment[] | undefined, afterNext: Segment[] | undefined): boolean {
  if (!next?.[0] || next.length >= cells.length || cells.some((cell) => cell.length > 12)) return false;
  const columns = cells.map(boxAround);
  const homes = next.map((part) => columns.flatMap((column, at) => (overlapAcross(part, column) > 0 ? at : [])));
  const fits = next.every((part, at) => {
    const [home = -1, other] = homes[at] ?? [];
    const above = cells[home]?.at(-1);
    if (!above || other !== undefined || part.right > (columns[home + 1]?.left ?? Infinity)) return false;
    const isFigure = FIGURE.test(textOf(part)) || FIGURE.test(textOf(above));
    // A line under the first cell may be a heading, or a row with nothing else in it.
    const isWrapped =
      home > 0 ||
      next.length > 1 ||
      /^\p{Ll}/u.test(textOf(part)) ||
      (part.left > above.left + part.size * 0.4 && (afterNext?.length ?? 0) > 1);
    const isShort = above.right - above.left < (part.right - part.left) * 0.6;
    return (
      !isFigure &&
      !isShort &&
      isWrapped &&
      part.baseline - above.baseline < part.size * 1.45 &&
      Math.abs(part.size - above.size) < part.size * 0.15
    );
  });
  if (fits) for (const [at, part] of next.entries()) cells[homes[at]?.[0] ?? 0]?.push(part);
  return fits;
}

/** An empty cell draws nothing, so the others find their columns by where they stand under the fullest row. */
function withEmptyCells(lines: Line[]): Line[] {
  for (const table of runsOf(
    lines,
    (line, before) => !line.cells || !before.cells || line.top - before.bottom > line.size * 2,
  )) {
    const fullest = table.reduce((most, line) => ((line.cells?.length ?? 0) > (most.cells?.length ?? 0) ? line : most));
    const columns = (fullest.cells ?? []).map(boxAround);
    for (const line of table) {
      const { cells } = line;
      if (!cells || cells.length === columns.length) continue;
      const placed: Line[][] = columns.map(() => []);
      let free = 0;
      for (const [index, cell] of cells.entries()) {
        const box = boxAround(cell);
        const offsets = columns
          .slice(free, columns.length - (cells.length - index) + 1)
          .map((column) => offsetFrom(column, box));
        free += offsets.indexOf(Math.min(...offsets));
        placed[free++] = cell;
      }
      line.cells = placed;
    }
  }
  return lines;
}

/** A column is aligned to the left, the right or the middle. */
function offsetFrom(column: Box, cell: Box): number {
  return Math.min(
    Math.abs(cell.left - column.left),
    Math.abs(cell.right - column.right),
    Math.abs(centreOf(cell) - centreOf(column)),
  );
}
