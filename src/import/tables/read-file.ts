import { readFileSync, statSync } from "node:fs";
import { extname } from "node:path";
import { CorkboardError, codeOf, messageOf } from "../../errors.ts";
import { MIB } from "../../read/limits.ts";
import { addressOf, type BibliographyEntry, readBibtex, readRis } from "../../read/tables/citations.ts";
import { findDelimiter, readDelimited } from "../../read/tables/delimited.ts";
import { readJson } from "../../read/tables/json.ts";
import { linesOf, type Row, TABLE_LIMITS, textOf } from "../../read/tables/table.ts";
import { readXlsx } from "../../read/tables/xlsx.ts";
import { isZip } from "../../read/zip.ts";
import { oneLine, plural } from "../../text/printable.ts";
import { type Column, checkColumns, columnsOf, findHeader, lettersOf } from "./columns.ts";
import { decodeFile } from "./decode-file.ts";
import type { ImportOptions } from "./options.ts";

export interface Table {
  columns: Column[];
  rows: Row[];
  /** How messages label a position in this file. */
  unit: "Row" | "Line" | "Item";
  isJson?: boolean;
  /** The decimal mark, where the kind of file settles it. */
  decimal?: ".";
}

/** The import options, plus `notes`, which collects messages about how the file was read. */
type ReadFileOptions = ImportOptions & { notes: string[] };

function readBytes(path: string): Buffer {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new CorkboardError("unreadable", "It is not a file. Add a folder with `ingest`.");
    if (stats.size <= TABLE_LIMITS.fileBytes) return readFileSync(path);
    throw new CorkboardError(
      "too_large",
      `It is over ${TABLE_LIMITS.fileBytes / MIB} MiB, the limit of one import. Split it.`,
    );
  } catch (error) {
    if (error instanceof CorkboardError) throw error;
    if (codeOf(error) === "ENOENT") throw new CorkboardError("not_found", "There is no such file.");
    throw new CorkboardError("unreadable", `It cannot be read (${messageOf(error)}).`);
  }
}

function isComment({ cells }: Row): boolean {
  return /^#(\s|$)/.test(textOf(cells[0])) && textOf(cells[0]) !== "#";
}

/** A single column with no header is a list of names or of addresses. */
function headerOfList(rows: Row[]): Row {
  const [first] = rows;
  if (!first) throw new CorkboardError("unreadable", "It is empty.");
  if (rows.some(({ cells }) => cells.length > 1)) {
    const widest = rows.slice(0, 10).reduce((a, b) => (b.cells.length > a.cells.length ? b : a));
    const cells = oneLine(widest.cells.map(textOf).join(", "), 300);
    const advice = 'Add a header row, or say which column holds the names with `map`, as "COLUMN=name"';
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

function tableOf(all: Row[], unit: Table["unit"], options: ReadFileOptions): Table {
  const { at, score } = findHeader(all, options);
  const below = all.slice(score > 0 ? at + 1 : 0).filter((row) => !isComment(row));
  const header = (score > 0 && all[at]) || headerOfList(below);
  const columns = columnsOf(header, options);
  checkColumns(columns, options);
  const keyOf = ({ cells }: Row): string => cells.map((cell) => lettersOf(textOf(cell))).join();
  const repeatsHeader = (row: Row): boolean => row.cells[0] === header.cells[0] && keyOf(row) === keyOf(header);
  const body = below.filter((row) => !repeatsHeader(row));
  const footer = unit === "Row" ? footerOf(body, columns.length) : [];
  const rows = body.slice(0, body.length - footer.length);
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

function readWorkbook(bytes: Buffer, options: ReadFileOptions): Table {
  const all = readXlsx(bytes);
  const { sheet: wanted } = options;
  const named = all.find(({ name }) => name.toLowerCase() === wanted?.toLowerCase()) ?? all[Number(wanted) - 1];
  if (wanted !== undefined && !named) {
    const names = oneLine(all.map(({ name }) => name).join(", "), 300);
    throw new CorkboardError("invalid_input", `It has no sheet "${oneLine(wanted, 60)}". Its sheets are: ${names}.`);
  }
  const sheets = named ? [named] : all.filter(({ hidden }) => !hidden);
  let chosen: { name: string; rows: Row[] } | undefined;
  for (const sheet of sheets) {
    const rows = sheet.rows();
    const hasHeader = findHeader(rows, options).score > 0;
    if (hasHeader || (!chosen && rows.length > 0)) chosen = { name: sheet.name, rows };
    if (hasHeader) break;
  }
  const others = oneLine(sheets.flatMap(({ name }) => (name === chosen?.name ? [] : name)).join(", "), 300);
  if (others) options.notes.push(`Read the sheet "${chosen?.name}". Import another with \`sheet\`: ${others}.`);
  return tableOf(chosen?.rows ?? [], "Row", options);
}

/** One name or address per line, which may be quoted or have a bullet. Commas do not split it. */
function listRows(text: string): Row[] {
  return linesOf(text).flatMap(({ number, text: line }) => {
    const item = line.replace(/^([-*•]|\d{1,4}[.)])\s+/, "").replace(/[,;]{1,50}$/, "");
    const unquoted = /^"((?:[^"]|"")*)"$/.exec(item.slice(0, 10_000))?.[1]?.replaceAll('""', '"') ?? item;
    return unquoted ? [{ number, cells: [unquoted] }] : [];
  });
}

function readText(text: string, extension: string, options: ReadFileOptions): Table {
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

/** Reads a file, detecting its format from its content and extension. */
export function readImportFile(path: string, options: ReadFileOptions): Table | BibliographyEntry[] {
  const bytes = readBytes(path);
  if (isZip(bytes)) return readWorkbook(bytes, options);
  const text = decodeFile(bytes, options.encoding, options.notes);
  const extension = extname(path).toLowerCase();
  const head = text.slice(0, 65_536);
  if (/^\.(json|jsonl|ndjson)$/.test(extension) || /^\s*(\{\s*"|\[\s*[{["])/.test(head)) {
    if (!text.trim()) throw new CorkboardError("unreadable", "It is empty.");
    const { rows, unit } = readJson(text);
    return { ...tableOf(rows, unit, options), isJson: true, decimal: "." };
  }
  if (extension === ".bib" || /^[ \t]*@\w+\s*\{[^\s,]*,/m.test(head)) return readBibtex(text);
  if (extension === ".ris" || /^TY {1,2}- /m.test(head)) return readRis(text);
  return readText(text, extension, options);
}
