import { type Block, rowOf } from "../document.ts";
import type { Unwrapper } from "../unwrap.ts";
import type { PdfLine } from "./lines.ts";

type Cell = Pick<PdfLine, "text" | "left" | "right">;

export const isTaggedRow = (line: PdfLine | undefined): boolean => line?.place?.unit.kind === "row";

/** Makes rows of the lines that a tagged PDF puts in tables. Each cell may have several lines. */
export class TaggedRows {
  private readonly lines: PdfLine[];
  private readonly unwrapper: Unwrapper;
  /** The table's last row that had all its cells. */
  private columns: Cell[] = [];

  constructor(lines: PdfLine[], unwrapper: Unwrapper) {
    this.lines = lines;
    this.unwrapper = unwrapper;
  }

  startingAt(first: number): Block {
    const cells = this.cellsFrom(first);
    if (!isTaggedRow(this.lines[first - 1]) || cells.length >= this.columns.length) this.columns = cells;
    // Empty cells are not in the structure, so the others find their columns by where they stand.
    const placed = this.columns.map(() => ({ text: "" }));
    let free = 0;
    for (const [index, cell] of cells.entries()) {
      const last = this.columns.length - (cells.length - index);
      const offsets = this.columns.slice(free, last + 1).map((column) => offsetFrom(column, cell));
      free += offsets.indexOf(Math.min(...offsets));
      placed[free++] = { text: cell.text };
    }
    return rowOf(placed, 0);
  }

  private cellsFrom(first: number): Cell[] {
    const { lines } = this;
    const cells = new Map<number | undefined, Cell>();
    for (let index = first; lines[index]?.place?.unit === lines[first]?.place?.unit; index++) {
      const { text, left, right, place } = lines[index] as PdfLine;
      const cell = cells.get(place?.cell);
      if (cell) cell.text = this.unwrapper.leadInto(cell.text, text) + text;
      else cells.set(place?.cell, { text, left, right });
    }
    return [...cells.values()];
  }
}

/** A column is aligned to the left, the right or the middle. */
function offsetFrom(column: Cell, cell: Cell): number {
  const [left, right] = [cell.left - column.left, cell.right - column.right];
  return Math.min(Math.abs(left), Math.abs(right), Math.abs(left + right) / 2);
}
