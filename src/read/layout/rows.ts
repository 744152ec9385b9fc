import { type Box, boxAround } from "../../ocr/raster.ts";
import { overlapAcross, runsOf, usualSize, type Word } from "./word.ts";

/** Words on one baseline, from the left. */
export interface Row {
  words: Word[];
  baseline: number;
  size: number;
}

/** Words of a row with no wide gap between them. */
export interface Segment extends Row, Box {}

/** Groups words by baseline, from the top. Raised and lowered words join the row that they belong to. */
export function rowsOf(words: Word[]): Row[] {
  const downward = words.toSorted((a, b) => a.baseline - b.baseline);
  const level = runsOf(
    downward,
    (word, _, [first = word]) => word.baseline - first.baseline > Math.min(word.size, first.size) * 0.2,
  );
  const rows: Row[] = [];
  for (const row of level.map(rowOf)) {
    const above = rows.at(-1);
    if (above && isSameRow(above, row)) rows[rows.length - 1] = rowOf([...above.words, ...row.words]);
    else rows.push(row);
  }
  return rows;
}

function rowOf(words: Word[]): Row {
  const size = usualSize(words);
  const { baseline } = words.find((word) => word.size === size) as Word;
  return { words: words.sort((a, b) => a.left - b.left), baseline, size };
}

function isSameRow(above: Row, below: Row): boolean {
  const [small, large] = [Math.min(above.size, below.size), Math.max(above.size, below.size)];
  if (below.baseline - above.baseline > Math.min(large * 0.52, small * 0.9)) return false;
  let at = 0;
  return above.words.every((word) => {
    while ((below.words[at]?.right ?? Infinity) < word.left + small * 0.5) at++;
    const other = below.words[at];
    return !other || overlapAcross(word, other) < small * 0.5;
  });
}

/** Splits a row at gaps wider than `gap` times the size of its type. */
export function segmentsOf(row: Row, gap: number, isApart?: (before: Word, word: Word) => boolean): Segment[] {
  const parts = runsOf(
    row.words,
    (word, before) =>
      word.left - before.right > Math.min(word.size, before.size) * gap || isApart?.(before, word) === true,
  );
  return parts.map((words) => ({ ...rowOf(words), ...boxAround(words) }));
}

export function textOf({ words }: { words: Word[] }): string {
  return words.map(({ text }) => text).join(" ");
}
