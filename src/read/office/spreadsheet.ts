import type { Document } from "../document.ts";
import { findDelimiter, readDelimited } from "../tables/delimited.ts";
import { type Row, textOf } from "../tables/table.ts";
import { NOT_CALCULATED, readXlsx } from "../tables/xlsx.ts";
import { dublinCore } from "../xml.ts";
import type { Zip } from "../zip.ts";
import { type Sheet, sheetsAsDocument } from "./sheets.ts";

const asText = (rows: Row[]): Sheet["rows"] => rows.map(({ number, cells }) => ({ number, cells: cells.map(textOf) }));

export function readWorkbook(bytes: Uint8Array, zip: Zip): Document {
  const sheets = readXlsx(bytes).map(({ name, hidden, rows }) => {
    return { name: hidden ? `${name} (hidden)` : name, rows: asText(rows()) };
  });
  const lacksValues = sheets.some(({ rows }) => rows.some(({ cells }) => cells.includes(NOT_CALCULATED)));
  const warnings = lacksValues ? ["Some formulas have no saved value. Open the file, save it and add it again."] : [];
  return { ...dublinCore(zip.read("docProps/core.xml")), ...sheetsAsDocument(sheets), warnings };
}

/** The right delimiter splits the most rows into one number of cells. Of two that do, the one that gives more cells. */
function regularity(rows: Row[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return Math.max(0, ...[...counts].map(([width, count]) => (count + rows.length) * 1000 + Math.min(width, 999)));
}

export function readCsv(source: string): Document {
  const text = source.replace(/\r+\n?/g, "\n").replaceAll("\0", "");
  const rows = readDelimited(text, findDelimiter(text, regularity) ?? ",");
  return sheetsAsDocument([{ name: "", rows: asText(rows) }]);
}
