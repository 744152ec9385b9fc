import { CorkboardError } from "../../errors.ts";
import { MIB } from "../limits.ts";

/** Each keeps the work under a 512 MiB heap. */
export const TABLE_LIMITS = {
  fileBytes: 32 * MIB,
  /** The sheets and strings of an xlsx, once unpacked. */
  unpackedBytes: 64 * MIB,
  rows: 200_000,
  columns: 1000,
  cells: 3_000_000,
  "characters in one cell or line": 1_000_000,
};

/** Rows past the limit that a reader lets through, since the header and any title above it do not count. */
export const HEADER_WITHIN_ROWS = 50;

/** Text as someone typed it, or a value whose type the file states. */
export type Cell = string | { value: unknown };

export interface Row {
  /** The row number as the file's author sees it, from 1. */
  number: number;
  cells: Cell[];
}

export function textOf(cell: Cell | undefined): string {
  if (typeof cell !== "object") return cell ?? "";
  return typeof cell.value === "object" ? JSON.stringify(cell.value) : String(cell.value);
}

/** Without the spaces and invisible marks that pasting leaves at its ends, and with one kind of line end. */
export function cleanText(text: string): string {
  checkTableSize(text.length, "characters in one cell or line");
  const isBlank = (at: number): boolean => /[\s\u200b\u200e\u200f\u2060]/.test(text.charAt(at));
  let [start, end] = [0, text.length];
  while (start < end && isBlank(start)) start++;
  while (end > start && isBlank(end - 1)) end--;
  return text.slice(start, end).replace(/\r\n?/g, "\n").replaceAll("\u00a0", " ").normalize("NFC");
}

export function checkTableSize(count: number, what: Exclude<keyof typeof TABLE_LIMITS, `${string}Bytes`>): void {
  if (count <= TABLE_LIMITS[what]) return;
  const limit = TABLE_LIMITS[what].toLocaleString("en-US");
  throw new CorkboardError("too_large", `It has more than ${limit} ${what}, the limit of one import. Split it.`);
}

/** Counts before anything is parsed, so that a huge table is refused before it fills the memory. */
export function checkMarks(text: string, marks: string[]): void {
  let count = 0;
  for (const mark of marks) {
    for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) checkTableSize(++count, "cells");
  }
}

/** The lines that hold something, each with its number. */
export function linesOf(text: string): { number: number; text: string }[] {
  checkMarks(text, ["\n"]);
  const lines = text.split("\n").flatMap((line, at) => (line.trim() ? { number: at + 1, text: cleanText(line) } : []));
  checkTableSize(lines.length - HEADER_WITHIN_ROWS, "rows");
  return lines;
}
