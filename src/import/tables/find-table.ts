import { CorkboardError } from "../../errors.ts";
import { addressOf } from "../../read/tables/citations.ts";
import { findDelimiter, readDelimited } from "../../read/tables/delimited.ts";
import { checkTableSize, linesOf, type Row, textOf } from "../../read/tables/table.ts";
import { oneLine, plural } from "../../text/printable.ts";
import { type Column, checkColumns, columnsOf, findHeader, lettersOf } from "./columns.ts";
import type { ImportOptions } from "./options.ts";

export interface Table {
  columns: Column[];
  rows: Row[];
  /** How messages label a position in this file. */
  unit: "Row" | "Line" | "Item";
  isJson?: boolean;
  sheet?: string;
  /** The decimal mark, where the kind of file settles it. */
  decimal?: ".";
}

/** The import options, plus `notes`, which collects messages about how the file was read. */
export type ReadFileOptions = ImportOptions & { notes: string[] };

function isComment({ cells }: Row): boolean {
  return /^#(\s|$)/.test(textOf(cells[0])) && textOf(cells[0]) !== "#";
}

function isMatrix([header, ...rows]: Row[]): boolean {
  return (
    rows.length > 1 && rows.slice(0, 10).every(({ cells }, at) => textOf(cells[0]) === textOf(header?.cells[at + 1]))
  );
}

/** A single column with no header is a list of names or of addresses. */
function headerOfList(rows: Row[]): Row {
  const [first] = rows;
  if (!first) throw new CorkboardError("unreadable", "It is empty.");
  if (rows.some(({ cells }) => cells.length > 1)) {
    const widest = rows.slice(0, 10).reduce((a, b) => (b.cells.length > a.cells.length ? b : a));
    const cells = oneLine(widest.cells.map(textOf).join(", "), 300);
    const advice = isMatrix(rows)
      ? "It seems to be an adjacency matrix. Save it as an edge list with the columns source and target"
      : 'Add a header row, or `map` its columns: "COLUMN=name" for nodes, or "COLUMN=source" and "COLUMN=target" for links';
    throw new CorkboardError("invalid_input", `No column is called "name" (it starts: ${cells}). ${advice}.`);
  }
  const addresses = rows.filter(({ cells }) => addressOf(textOf(cells[0]))).length;
  return { number: 0, cells: [addresses * 2 >= rows.length ? "url" : "name"] };
}

/** The rows that a report adds below its table: a total, or one-cell notes after a blank row. */
function footerOf(rows: Row[], width: number): Row[] {
  const last = rows.at(-1);
  if (last && rows.length > 1 && /^(grand )?totals?:?$/i.test(textOf(last.cells.find(Boolean)))) return [last];
  const start = rows.findLastIndex(({ cells }) => cells.length > 1) + 1;
  const [before, first] = [rows[start - 1], rows[start]];
  const isApart = width > 1 && before && first && first.number > before.number + 1;
  const readsAsRemark = ({ cells }: Row): boolean => /[\d:]/.test(textOf(cells[0]));
  return isApart && rows.slice(start).every(readsAsRemark) ? rows.slice(start) : [];
}

export function tableOf(all: Row[], unit: Table["unit"], options: ReadFileOptions): Table {
  const { at, score } = findHeader(all, options);
  const below = all.slice(score > 0 ? at + 1 : 0).filter((row) => !isComment(row));
  const header = (score > 0 && all[at]) || headerOfList(below);
  const columns = columnsOf(header, options);
  checkColumns(columns);
  const keyOf = ({ cells }: Row): string => cells.map((cell) => lettersOf(textOf(cell))).join();
  const repeatsHeader = (row: Row): boolean => row.cells[0] === header.cells[0] && keyOf(row) === keyOf(header);
  const body = below.filter((row) => !repeatsHeader(row));
  const footer = unit === "Row" ? footerOf(body, columns.length) : [];
  const rows = body.slice(0, body.length - footer.length);
  checkTableSize(rows.length, "rows");
  // Data frames are saved with their row numbers in a first column that has no header.
  const [first] = columns;
  if (first?.header === "" && rows.every(({ cells }) => /^\d*$/.test(textOf(cells[0])))) first.role = "skipped";
  const remarks = all.slice(score > 0 ? at + 1 : 0).filter(isComment);
  const leftOut = [...all.slice(0, at), ...remarks, ...footer];
  if (leftOut[0]) {
    const sample = oneLine(leftOut[0].cells.map(textOf).join(" "), 60);
    options.notes.push(`Left out ${plural(leftOut.length, "row")} of titles and remarks, such as "${sample}".`);
  }
  return { columns, rows, unit };
}

/** One name or address per line, which may be quoted or have a bullet. Commas do not split it. */
function listRows(text: string): Row[] {
  return linesOf(text).flatMap(({ number, text: line }) => {
    const item = line.replace(/^([-*•]|\d{1,4}[.)])\s+/, "").replace(/[,;]{1,50}$/, "");
    const unquoted = /^"((?:[^"]|"")*)"$/.exec(item.slice(0, 10_000))?.[1]?.replaceAll('""', '"') ?? item;
    return unquoted ? [{ number, cells: [unquoted] }] : [];
  });
}

export function readText(text: string, extension: string, options: ReadFileOptions): Table {
  const isTable = /^\.(csv|tsv|tab)$/.test(extension);
  const list = (): Row[] => listRows(text);
  const widths = (rows: Row[]): number =>
    rows.slice(0, 50).filter(({ cells }) => cells.filter(Boolean).length > 1).length;
  const withHeader = findDelimiter(text, (rows) => findHeader(rows, options).score);
  const mayLackHeader = !withHeader && (isTable || /\S\t+\S/.test(text)) && findHeader(list(), options).score === 0;
  const delimiter = mayLackHeader ? findDelimiter(text, widths) : withHeader;
  if (delimiter === undefined) return tableOf(list(), isTable ? "Row" : "Line", options);
  const table = tableOf(readDelimited(text, delimiter), "Row", options);
  return delimiter === "," ? { ...table, decimal: "." } : table;
}
