import { words } from "../../text/word-lists.ts";
import { cleanLine } from "../clean.ts";
import type { Block, Document } from "../document.ts";
import { checkCount, LIMITS } from "../limits.ts";

interface SheetRow {
  /** As the spreadsheet shows it, from 1. */
  number: number;
  cells: string[];
}

export interface Sheet {
  /** Empty for a CSV file. */
  name: string;
  rows: SheetRow[];
}

const ROWS_ABOVE_HEADINGS = 12;
const ROWS_SAMPLED = 50;
const LONGEST_HEADING = 80;
const NUMERIC = /^[^\p{L}\d]*\d[^\p{L}]*$/u;
const YEAR = /^(?:19|20)\d\d$/;
const HEADING_WORDS = words(`
  id name names surname date year amount sum total from to source target type kind role title position address email
  phone country city company organization organisation person description notes status payer payee sender recipient
  employer donor owner director relation relationship nom nombre nome datum fecha naam 名前 氏名 姓名 имя
`);

const filled = (cells: string[]): string[] => cells.filter(Boolean);

/** A row of data taken for headings would put its names into every other row, so there must be a sign that it is not. */
function isHeadingRow(cells: string[], below: SheetRow[]): boolean {
  const headings = filled(cells);
  if (below.length === 0 || headings.some((cell) => NUMERIC.test(cell) && !YEAR.test(cell))) return false;
  const isRepeat = (row: SheetRow): boolean =>
    cells.filter((cell, at) => cell && cell === row.cells[at]).length > headings.length / 2;
  const others = below.filter((row) => !isRepeat(row));
  const column = (at: number): string[] => filled(others.map((row) => row.cells[at] ?? ""));
  if (cells.some((cell, at) => cell && column(at).includes(cell))) return false;
  const namesNumbers = (cell: string, at: number): boolean => {
    const values = cell && !YEAR.test(cell) ? column(at) : [];
    return values.length > 0 && values.filter((value) => NUMERIC.test(value)).length >= values.length * 0.8;
  };
  const isUsual = (cell: string): boolean => HEADING_WORDS.has(cell.toLowerCase().split(/[\s_]/).at(-1) ?? "");
  const years = headings.filter((cell) => YEAR.test(cell));
  if (new Set(years).size > 1 && years.length >= headings.length - 1 && isCounting(years)) return true;
  return cells.some(namesNumbers) || headings.filter(isUsual).length > headings.length / 3;
}

const isCounting = (years: string[]): boolean =>
  years.length > 2 && years.every((year, at) => at === 0 || Math.abs(Number(year) - Number(years[at - 1])) === 1);

/** The place of the row of headings: the first that is about as wide as the table, if it looks like one. */
function headingRowOf(sample: SheetRow[]): number {
  const widest = Math.max(2, ...sample.map(({ cells }) => filled(cells).length));
  const at = sample.slice(0, ROWS_ABOVE_HEADINGS).findIndex(({ cells }) => {
    return filled(cells).length >= Math.max(2, widest * 0.7);
  });
  return at >= 0 && isHeadingRow(sample[at]?.cells ?? [], sample.slice(at + 1)) ? at : -1;
}

/** A sheet may hold several tables, with empty rows between. Rows after a gap keep their headings unless they have new ones. */
function* withHeadings(rows: SheetRow[]): Generator<SheetRow & { headings: string[] }> {
  let headings: string[] = [];
  for (let start = 0, end = 1; start < rows.length; start = end++) {
    while (rows[end]?.number === (rows[end - 1]?.number ?? 0) + 1) end++;
    const found = headingRowOf(rows.slice(start, start + ROWS_SAMPLED));
    const headingRow = found < end - start ? found : -1;
    for (const [at, row] of rows.slice(start, end).entries()) {
      yield { ...row, headings: at > headingRow ? headings : [] };
      if (at === headingRow) headings = row.cells.map((cell) => cell.slice(0, LONGEST_HEADING).replace(/:$/, ""));
    }
  }
}

/** Each row is a line with its headings, such as "Name: Byron | Born: 1788", so that it can be quoted alone. */
export function sheetsAsDocument(sheets: Sheet[]): Document {
  const blocks: Block[] = [];
  let [cellCount, length] = [0, 0];
  for (const [group, sheet] of sheets.entries()) {
    const rows = sheet.rows.map(({ number, cells }) => {
      cellCount += cells.length;
      checkCount(cellCount, LIMITS.lines, "cells");
      return { number, cells: cells.map(cleanLine) };
    });
    for (const { number, cells, headings } of withHeadings(rows)) {
      const labelled = cells.map((cell, column) => (cell && headings[column] ? `${headings[column]}: ${cell}` : cell));
      const text = filled(labelled).join(" | ");
      length += text.length;
      checkCount(length, LIMITS.textBytes, "characters, with the headings of each row");
      const marks: Block["marks"] = [{ start: 0, unit: "row", label: `${number}` }];
      if (sheet.name && blocks.at(-1)?.group !== group) marks.unshift({ start: 0, unit: "sheet", label: sheet.name });
      if (text) blocks.push({ kind: "row", text, cells: cells.map((cell) => ({ text: cell })), group, marks });
    }
  }
  return { blocks };
}
