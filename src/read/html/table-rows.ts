import { type Inline, joinInlines, rowOf } from "../document.ts";
import type { Attributes } from "./attributes.ts";
import type { Element, HtmlBlock } from "./element.ts";

interface Cell {
  firstBlock: number;
  columns: number;
  rows: number;
}

interface Table {
  group: number;
  /** Its markup says that it holds data, and is not there for layout. */
  isData: boolean;
  cells: Cell[];
  /** Cells that reach down into later rows, by column. */
  spanning: Map<number, { content: Inline; rowsLeft: number }>;
}

const EMPTY: Inline = { text: "" };
const MOST_COLUMNS = 60;
const LONGEST_REPEATED_CELL = 200;

/** Turns the blocks of each table row into one, unless the table only lays out the page. */
export class TableRows {
  private readonly tables: Table[] = [];
  private readonly blocks: HtmlBlock[];
  /** A few spanning cells must not multiply into more text than the whole source has. */
  private repeatsLeft: number;

  constructor(blocks: HtmlBlock[], sourceLength: number) {
    this.blocks = blocks;
    this.repeatsLeft = Math.min(sourceLength + 1000, 4_000_000);
  }

  open({ tag, names }: Element, attributes: Attributes, serial: number): void {
    if (tag === "table") {
      this.tables.push({ group: serial, isData: /infobox|wikitable/.test(names), cells: [], spanning: new Map() });
    }
    const table = tag === "td" || tag === "th" ? this.tables.at(-1) : undefined;
    if (!table) return;
    table.isData ||= tag === "th";
    const columns = Number(attributes.colspan) || 1;
    table.cells.push({ firstBlock: this.blocks.length, columns, rows: Number(attributes.rowspan) || 1 });
  }

  close(element: Element): void {
    if (element.tag !== "tr" && element.tag !== "table") return;
    const table = this.tables.at(-1);
    if (table) this.endRow(table, element);
    if (element.tag === "table") this.tables.pop();
  }

  private endRow(table: Table, element: Element): void {
    const cells = table.cells.splice(0);
    const start = cells[0]?.firstBlock ?? this.blocks.length;
    if (this.blocks.length - start > Math.max(300, cells.length * 3)) return;
    const contents = cells.map((cell, index) => this.blocks.slice(cell.firstBlock, cells[index + 1]?.firstBlock));
    if (!holdsData(table, contents)) return;
    const row = rowOf(this.placeCells(table, cells, contents), table.group);
    const parts = this.blocks.splice(start);
    if (parts.length === 0) return;
    const sum = (key: "linkChars" | "images" | "fields"): number => parts.reduce((all, part) => all + part[key], 0);
    this.blocks.push({
      ...row,
      element,
      tag: "tr",
      linkChars: sum("linkChars"),
      images: sum("images"),
      fields: sum("fields"),
      nameTag: parts[0]?.nameTag,
    });
  }

  /** A cell that spans rows is repeated in each, so that every row can be quoted alone. */
  private placeCells({ spanning }: Table, cells: Cell[], contents: HtmlBlock[][]): Inline[] {
    const placed: Inline[] = [];
    const repeatSpanning = (): void => {
      for (let above = spanning.get(placed.length); above; above = spanning.get(placed.length)) {
        if (--above.rowsLeft <= 0) spanning.delete(placed.length);
        const { content } = above;
        this.repeatsLeft -= content.text.length + 3;
        if (this.repeatsLeft < 0) spanning.clear();
        placed.push(content.text.length <= LONGEST_REPEATED_CELL ? content : EMPTY);
      }
    };
    cells.forEach(({ columns, rows }, index) => {
      repeatSpanning();
      const content = cellOf(contents[index] ?? []);
      const width = this.repeatsLeft > 0 ? Math.max(1, Math.min(columns, MOST_COLUMNS - placed.length)) : 1;
      this.repeatsLeft -= (width - 1) * 3;
      for (let column = 0; column < width; column++) {
        const value = column === 0 ? content : EMPTY;
        if (rows > 1) spanning.set(placed.length, { content: value, rowsLeft: rows - 1 });
        placed.push(value);
      }
    });
    repeatSpanning();
    return placed;
  }
}

function holdsData(table: Table, contents: HtmlBlock[][]): boolean {
  const blocks = contents.flat();
  if (blocks.some((block) => block.kind === "row" || (block.kind === "code" && block.text.includes("\n"))))
    return false;
  const longest = table.isData ? 4000 : 500;
  if (contents.some((cell) => cell.reduce((size, block) => size + block.text.length, 0) > longest)) return false;
  if (table.isData) return true;
  return (
    contents.length + table.spanning.size > 1 &&
    contents.every((cell) => cell.length <= 3) &&
    blocks.every((block) => block.kind !== "heading")
  );
}

function cellOf(blocks: HtmlBlock[]): Inline {
  const { text, spans } = joinInlines(blocks, (before) => (/[\p{L}\p{N})]$/u.test(before.slice(-2)) ? "; " : " "));
  return { text: text.replaceAll("\n", " "), spans };
}
