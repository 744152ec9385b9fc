import { walkXml } from "../xml.ts";
import { type Cell, checkTableSize } from "./table.ts";

const DAY_MS = 86_400_000;
/** The formats that a workbook may use without spelling them out, as far as they show a date or a time. */
const BUILT_IN: [from: number, to: number, code: string][] = [
  [14, 17, "yyyy-mm-dd"],
  [18, 21, "hh:mm"],
  [22, 22, "yyyy-mm-dd hh:mm"],
  [27, 36, "yyyy-mm-dd"],
  [45, 47, "mm:ss"],
  [50, 58, "yyyy-mm-dd"],
];

/** The number format of each style, less its literal text, colours and locale. */
export function numberFormats(styles: Uint8Array | undefined): string[] {
  const custom = new Map<number, string>();
  const formats: string[] = [];
  let inCellStyles = false;
  walkXml(styles, {
    open(tag, attribute): void {
      const id = Number(attribute("numFmtId"));
      if (tag === "cellXfs") inCellStyles = true;
      const code = (attribute("formatCode") ?? "").slice(0, 255);
      if (tag === "numFmt" && !custom.has(id)) custom.set(id, code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, ""));
      if (tag !== "xf" || !inCellStyles) return;
      const format = custom.get(id) ?? BUILT_IN.find(([from, to]) => id >= from && id <= to)?.[2] ?? "";
      checkTableSize(formats.push(format), "cells");
    },
    close(tag): void {
      if (tag === "cellXfs") inCellStyles = false;
    },
  });
  return formats;
}

/** An ISO date, with its time unless that is midnight. */
export function dateText(iso: string): string {
  return iso.replace(/(\.\d+)?Z?$/, "").replace(/T00:00(:00)?$/, "");
}

/** A number as its format means it: a date or time in ISO form, a code with its leading zeros, or just the number. */
export function numberCell(value: number, format: string, countsFrom1904: boolean): Cell {
  if (/^0{2,}$/.test(format) && Number.isInteger(value) && value >= 0)
    return String(value).padStart(format.length, "0");
  // Spreadsheets show 15 digits, and store the noise of binary arithmetic beyond them.
  if (!/[dmyhs]/i.test(format) || Math.abs(value) > 3e6) {
    return { value: Number.isSafeInteger(value) ? value : Number(value.toPrecision(15)) };
  }
  // Excel wrongly treats 1900 as a leap year.
  const start = countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, value >= 1 && value < 60 ? 31 : 30);
  const iso = new Date(start + Math.round((value * DAY_MS) / 1000) * 1000).toISOString();
  return !/[dy]/i.test(format) && /[hs]/i.test(format) ? iso.slice(11, 19) : dateText(iso);
}
