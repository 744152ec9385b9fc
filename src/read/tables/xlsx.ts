import { CorkboardError } from "../../errors.ts";
import { walkXml, type XmlVisitor } from "../xml.ts";
import { openZip } from "../zip.ts";
import { type Cell, checkTableSize, cleanText, HEADER_WITHIN_ROWS, type Row, TABLE_LIMITS } from "./table.ts";
import { dateText, numberCell, numberFormats } from "./xlsx-numbers.ts";

export interface Sheet {
  name: string;
  hidden: boolean;
  /** Unpacks the sheet. A formula gives the value that was saved with it, or an error such as "#N/A". */
  rows(): Row[];
}

/** Stands for a formula that was saved with no value, beside the spreadsheet's own error values. */
export const NOT_CALCULATED = "#UNCALCULATED!";

interface Workbook {
  strings: string[];
  formats: string[];
  countsFrom1904: boolean;
}

interface RawCell {
  column: number;
  type: string;
  style: number;
  hasFormula: boolean;
}

/** Gathers the text of `v` and `t` elements, but not the reading aids that Japanese text carries. */
function gatheringText(
  visitor: Pick<XmlVisitor, "open"> & { close(tag: string, take: () => string): void },
): XmlVisitor {
  let text = "";
  let [inText, inReadingAid] = [false, false];
  const take = (): string => {
    const taken = cleanText(text).replace(/_x([0-9a-f]{4})_/gi, (_all, code) =>
      String.fromCharCode(Number.parseInt(code, 16)),
    );
    text = "";
    return cleanText(taken);
  };
  return {
    open(tag, attribute): void {
      inText = tag === "t" || tag === "v";
      inReadingAid ||= tag === "rPh";
      visitor.open(tag, attribute);
    },
    text(part): void {
      if (inText && !inReadingAid) text += part;
    },
    close(tag): void {
      inText = false;
      inReadingAid &&= tag !== "rPh";
      visitor.close(tag, take);
    },
  };
}

function sharedStrings(bytes: Uint8Array | undefined): string[] {
  const strings: string[] = [];
  const close = (tag: string, take: () => string): void => {
    if (tag === "si") checkTableSize(strings.push(take()), "cells");
  };
  walkXml(bytes, gatheringText({ open(): void {}, close }));
  return strings;
}

function columnOf(reference: string): number {
  const letters = /^[A-Z]{0,3}/.exec(reference.toUpperCase())?.[0] ?? "";
  return [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

function cellOf({ type, style, hasFormula }: RawCell, text: string, workbook: Workbook): Cell {
  if (!text) return hasFormula && type !== "str" ? NOT_CALCULATED : "";
  if (type === "s") return workbook.strings[Number(text)] ?? "";
  if (type === "b") return { value: text === "1" || text === "true" };
  if (type === "d") return dateText(text);
  if (type !== "n" || !Number.isFinite(Number(text))) return text;
  return numberCell(Number(text), workbook.formats[style] ?? "", workbook.countsFrom1904);
}

function sheetRows(bytes: Uint8Array | undefined, workbook: Workbook): Row[] {
  const rows: Row[] = [];
  let row: Row = { number: 0, cells: [] };
  let raw: RawCell = { column: -1, type: "n", style: 0, hasFormula: false };
  let cellCount = 0;
  const open: XmlVisitor["open"] = (tag, attribute) => {
    if (tag === "row") {
      row = { number: Number(attribute("r")) || row.number + 1, cells: [] };
      raw.column = -1;
    } else if (tag === "c") {
      const column = Math.max(columnOf(attribute("r") ?? ""), raw.column + 1);
      raw = { column, type: attribute("t") ?? "n", style: Number(attribute("s") ?? 0), hasFormula: false };
    } else if (tag === "f") raw.hasFormula = true;
  };
  const close = (tag: string, take: () => string): void => {
    if (tag === "row" && row.cells.length > 0) checkTableSize(rows.push(row) - HEADER_WITHIN_ROWS, "rows");
    const cell = tag === "c" ? cellOf(raw, take(), workbook) : "";
    if (cell === "") return;
    checkTableSize(raw.column + 1, "columns");
    cellCount += raw.column + 1 - row.cells.length;
    checkTableSize(cellCount, "cells");
    while (row.cells.length < raw.column) row.cells.push("");
    row.cells.push(cell);
  };
  walkXml(bytes, gatheringText({ open, close }));
  return rows;
}

/** The sheets of an Excel workbook, in their order. */
export function readXlsx(bytes: Uint8Array): Sheet[] {
  const zip = openZip(bytes, TABLE_LIMITS.unpackedBytes);
  const index = zip.read("xl/workbook.xml");
  if (!index) {
    const advice = "Save a table as xlsx or CSV; add a document with `ingest`";
    throw new CorkboardError("unreadable", `It is a zip archive, but not an xlsx workbook. ${advice}.`);
  }
  const parts = new Map<string | undefined, string>();
  walkXml(zip.read("xl/_rels/workbook.xml.rels"), {
    open(_tag, attribute): void {
      const target = attribute("Target") ?? "";
      const path = target.startsWith("/") ? target : `xl/${target}`;
      parts.set(attribute("Id"), path).set(attribute("Type")?.split("/").at(-1), path);
    },
  });
  const workbook: Workbook = {
    strings: sharedStrings(zip.read(parts.get("sharedStrings") ?? "xl/sharedStrings.xml")),
    formats: numberFormats(zip.read(parts.get("styles") ?? "xl/styles.xml")),
    countsFrom1904: false,
  };
  const sheets: Sheet[] = [];
  walkXml(index, {
    open(tag, attribute): void {
      if (tag === "workbookPr") workbook.countsFrom1904 ||= /^(1|true)$/.test(attribute("date1904") ?? "");
      if (tag !== "sheet") return;
      const path = parts.get(attribute("id")) ?? "";
      const hidden = /hidden/i.test(attribute("state") ?? "");
      sheets.push({ name: attribute("name") ?? "", hidden, rows: () => sheetRows(zip.read(path), workbook) });
    },
  });
  return sheets;
}
