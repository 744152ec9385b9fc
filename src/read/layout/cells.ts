import { type Box, boxAround } from "../../ocr/raster.ts";
import { groupBy } from "../../text/group-by.ts";
import { type Row, rowsOf, type Segment, segmentsOf, textOf } from "./rows.ts";
import { centreOf, overlapAcross, overlapDown, runsOf, shareOf, type Unit, type Word, widthOf } from "./word.ts";

/** A sum, a date or a share: what a column of prose never consists of. */
export const FIGURE = /^[-–+($€£¥ ]*\d[\d.,:/ -]*[%)]*$/;
const SLACK = 2.5;
/** A page with more is a drawing. */
const MOST_RULES = 1500;

const newRow = (): Unit => ({ kind: "row", level: 1 });
export const isUpright = (rule: Box): boolean => rule.bottom - rule.top > widthOf(rule);

/** Joins the pieces of which a straight line was drawn. */
export function joinedRules(rules: Box[]): Box[] {
  const join = (pieces: Box[], from: "left" | "top", to: "right" | "bottom", across: "left" | "top"): Box[] =>
    runsOf(
      pieces.sort((a, b) => a[across] - b[across]),
      (rule, _, [first = rule]) => rule[across] - first[across] > SLACK,
    ).flatMap((level) => {
      let end = -Infinity;
      return runsOf(
        level.sort((a, b) => a[from] - b[from]),
        (rule, before) => {
          end = Math.max(end, before[to]);
          return rule[from] > end + SLACK;
        },
      ).map(boxAround);
    });
  const joined = [
    ...join(
      rules.filter((rule) => !isUpright(rule)),
      "left",
      "right",
      "top",
    ),
    ...join(rules.filter(isUpright), "top", "bottom", "left"),
  ];
  return joined.length > MOST_RULES ? [] : joined;
}

/** Gives the words of ruled tables their row and cell. */
export function placeRuledCells(words: Word[], rules: Box[], pageHeight: number): void {
  const uprights = rules.filter(isUpright).sort((a, b) => a.left - b.left);
  const levels = rules.filter((rule) => !isUpright(rule)).sort((a, b) => a.top - b.top);
  if (uprights.length === 0) return;
  for (const [index, upper] of levels.entries()) {
    const lower = levels.find(
      (rule, at) => at > index && rule.top > upper.bottom + 4 && overlapAcross(rule, upper) > widthOf(upper) * 0.5,
    );
    if (!lower) continue;
    const band = {
      left: Math.max(upper.left, lower.left),
      top: upper.top,
      right: Math.min(upper.right, lower.right),
      bottom: lower.top,
    };
    const spanning = uprights.filter(
      (rule) =>
        rule.top < band.top + SLACK * 2 && rule.bottom > band.bottom - SLACK * 2 && overlapAcross(rule, band) > -SLACK,
    );
    const walls = spanning.filter((rule) => rule.left > band.left + 5 && rule.right < band.right - 5);
    // An underline inside a cell reaches no wall.
    const reachesWall = spanning.some(
      (rule) => overlapAcross(rule, upper) > -SLACK && overlapAcross(rule, lower) > -SLACK,
    );
    if (walls.length === 0 || !reachesWall) continue;
    const inside = words.filter((word) => {
      const middle = word.baseline - word.size * 0.3;
      return (
        !word.place &&
        middle > band.top &&
        middle < band.bottom &&
        centreOf(word) > band.left &&
        centreOf(word) < band.right
      );
    });
    const cellOf = (word: Word): number => walls.filter(({ left }) => left < centreOf(word)).length;
    const rows = rowsInBand(rowsOf(inside), cellOf);
    // A frame around a page's columns is no table.
    if (rows.length === 1 && (band.bottom - band.top > pageHeight * 0.4 || new Set(inside.map(cellOf)).size < 2))
      continue;
    for (const row of rows) {
      const unit = newRow();
      for (const word of row) word.place = { unit, cell: cellOf(word) };
    }
  }
}

/** Many tables rule their columns but not each row. A new row then shows by a second figure in the same column. */
function rowsInBand(lines: Row[], cellOf: (word: Word) => number): Word[][] {
  const cells = lines.map(({ words }) => groupBy(words, cellOf));
  const width = Math.max(0, ...cells.map(({ size }) => size));
  const isEven =
    lines.length > 3 &&
    width > 1 &&
    cells.every(
      (line) => line.size === width && [...line.values()].every((words) => /^\P{Ll}/u.test(textOf({ words }))),
    );
  const figures = cells.map((line) =>
    [...line].filter(([, words]) => FIGURE.test(textOf({ words }))).map(([cell]) => cell),
  );
  const rows = runsOf([...lines.keys()], (at, _, run) => {
    const repeatsFigure = run.some((before) => figures[before]?.some((cell) => figures[at]?.includes(cell)));
    return isEven || (repeatsFigure && (cells[at]?.size ?? 0) > 1);
  });
  return rows.map((row) => row.flatMap((at) => lines[at]?.words ?? []));
}

interface Cell extends Box {
  lines: Segment[];
}

/** Gives rows and cells to the words of unruled tables whose cells wrap, and were drawn one after another. */
export function placeDrawnCells(words: Word[]): void {
  const drawn = runsOf(
    words.filter(({ place, isValue }) => !place && !isValue),
    (word, before) => Math.abs(word.baseline - before.baseline) > word.size * 0.5 || word.left < before.left,
  );
  const segments = drawn.flatMap((run) => segmentsOf({ words: run, baseline: 0, size: 0 }, 0.9));
  const rows: Cell[][] = [];
  for (const segment of segments) {
    const row = rows.at(-1) ?? [];
    const cell = row.at(-1);
    const above = cell?.lines.at(-1);
    const step = above ? (segment.baseline - above.baseline) / segment.size : 0;
    if (
      cell &&
      step > 0.8 &&
      step < 1.6 &&
      overlapAcross(segment, cell) > 0 &&
      segment.left > (row.at(-2)?.right ?? -Infinity)
    ) {
      cell.lines.push(segment);
      Object.assign(cell, boxAround([cell, segment]));
    } else if (
      cell &&
      segment.left > cell.right &&
      overlapDown(segment, boxAround(row)) > -segment.size * 4 &&
      step < 0.5
    )
      row.push({ ...boxAround([segment]), lines: [segment] });
    else rows.push([{ ...boxAround([segment]), lines: [segment] }]);
  }
  const isRow = (row: Cell[]): boolean => row.length > 1 && row.every(({ lines }) => lines.length <= 10);
  const tables = runsOf(rows, (row, before) => !isRow(row) || !isRow(before) || !sharesColumns(row, before));
  for (const table of tables.filter((each) => each.length > 1 && wraps(each))) {
    for (const row of table) {
      const unit = newRow();
      for (const [cell, { lines }] of row.entries())
        for (const word of lines.flatMap((line) => line.words)) word.place = { unit, cell };
    }
  }
}

function sharesColumns(row: Cell[], before: Cell[]): boolean {
  const [ours, theirs] = [boxAround(row), boxAround(before)];
  const gap = (ours.top - theirs.bottom) / (row[0]?.lines[0]?.size ?? 10);
  const isUnderOne = (cell: Cell): boolean => before.filter((other) => overlapAcross(cell, other) > 0).length <= 1;
  return (
    gap > -0.5 &&
    gap < 3 &&
    row.every(isUnderOne) &&
    before.every((cell) => row.filter((other) => overlapAcross(cell, other) > 0).length <= 1)
  );
}

/** A line beside a figure is a row of its own, so only cells of words count. */
function wraps(table: Cell[][]): boolean {
  const tall = table.flat().filter(({ lines }) => lines.length > 1);
  return tall.length > 0 && shareOf(tall, ({ lines }) => lines.every((line) => FIGURE.test(textOf(line)))) === 0;
}
