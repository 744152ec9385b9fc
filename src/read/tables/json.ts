import { CorkboardError, messageOf } from "../../errors.ts";
import { isPlainObject } from "../../text/hash.ts";
import { oneLine } from "../../text/printable.ts";
import { type Cell, checkMarks, checkTableSize, cleanText, linesOf, type Row } from "./table.ts";

export interface JsonItem {
  number: number;
  value: unknown;
}

export type JsonFile = { whole: unknown } | { lines: JsonItem[] };

const MAX_DEPTH = 100;
const STRING = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"/.source;
const COMMENT = new RegExp(`(${STRING})|//.*|/\\*[^]*?(?:\\*/|$)`, "g");
const LAST_COMMA = new RegExp(`(${STRING})|,(?=\\s*[\\]}])`, "g");
const NOT_A_NUMBER = new RegExp(`(${STRING})|\\bNaN\\b`, "g");
const blank = (found: string, string?: string): string => string ?? found.replace(/[^\n]/g, " ");

/** Also accepts comments, trailing commas, and the NaN that Python writes for a missing value. */
function parseJson(text: string): { value: unknown } | { error: unknown } {
  try {
    return { value: JSON.parse(text) };
  } catch {
    try {
      const tidied = text.replace(COMMENT, blank).replace(LAST_COMMA, blank);
      return { value: JSON.parse(tidied.replace(NOT_A_NUMBER, (_all, string?: string) => string ?? "null")) };
    } catch (error) {
      return { error };
    }
  }
}

function notJson(error: unknown, text: string, firstLine: number): CorkboardError {
  const position = /position (\d+)/.exec(messageOf(error))?.[1];
  const known = position !== undefined || !text.includes("\n");
  const where = known ? `Line ${firstLine + text.slice(0, Number(position ?? 0)).split("\n").length - 1}` : "It";
  const cause = oneLine(messageOf(error).replace(/( in JSON)? at position.*/s, ""), 160);
  return new CorkboardError("invalid_input", `${where} is not valid JSON: ${cause}.`);
}

export function numbered(list: unknown[]): JsonItem[] {
  return list.map((value, at) => ({ number: at + 1, value }));
}

/** The list itself, or the one that an object such as {"nodes": […]} wraps. Other lists are named in `notes`. */
export function itemsOf(value: unknown, notes: string[]): unknown[] {
  if (Array.isArray(value)) return value;
  if (!isPlainObject(value)) return [value];
  const lists = Object.keys(value).filter((key) => Array.isArray(value[key]));
  const named = lists.find((key) => /^(nodes|items|elements)$/i.test(key));
  if (named) {
    noteOtherLists(value, [named], notes);
    return value[named] as unknown[];
  }
  if (lists.length === 0 || Object.keys(value).some((key) => /^(name|url|doi|title)$/i.test(key))) return [value];
  if (lists.length === 1) return value[lists[0] ?? ""] as unknown[];
  throw new CorkboardError("ambiguous", `It holds several lists (${oneLine(lists.join(", "), 200)}). Keep just one.`);
}

export function noteOtherLists(value: Record<string, unknown>, read: string[], notes: string[]): void {
  const others = Object.keys(value).filter(
    (key) => !read.includes(key) && Array.isArray(value[key]) && value[key].length > 0,
  );
  if (others.length > 0) notes.push(`Left out its other lists: ${oneLine(others.join(", "), 200)}.`);
}

function isTooDeep(value: unknown, room: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return room === 0 || Object.values(value).some((inner) => isTooDeep(inner, room - 1));
}

function cellOf(value: unknown): Cell {
  if (isTooDeep(value, MAX_DEPTH)) throw new CorkboardError("too_large", `A value is nested over ${MAX_DEPTH} deep.`);
  return typeof value === "string" ? cleanText(value) : value === null ? "" : { value };
}

/** The keys of the objects as row 0, then one row for each. */
export function jsonRows(items: JsonItem[], unit: string): Row[] {
  checkTableSize(items.length, "rows");
  if (items.every(({ value }) => Array.isArray(value))) {
    return items.map(({ number, value }) => ({ number, cells: (value as unknown[]).map(cellOf) }));
  }
  const columns = new Map<string, number>();
  const rows = items.map(({ number, value }): Row => {
    const record = typeof value === "string" ? { [/^https?:/.test(value) ? "url" : "name"]: value } : value;
    if (!isPlainObject(record)) {
      throw new CorkboardError("invalid_input", `${unit} ${number} is neither a name nor an object with one.`);
    }
    const cells: Cell[] = [];
    for (const [key, inner] of Object.entries(record)) {
      const column = columns.get(key) ?? columns.size;
      checkTableSize(columns.set(key, column).size, "columns");
      cells[column] = cellOf(inner);
    }
    checkTableSize(columns.size * items.length, "cells");
    return { number, cells: Array.from(cells, (cell) => cell ?? "") };
  });
  return [{ number: 0, cells: [...columns.keys()] }, ...rows];
}

/** JSON or JSON Lines, whatever the file is called. */
export function readJson(text: string): JsonFile {
  checkMarks(text, [",", "{", "["]);
  const whole = parseJson(text);
  if ("value" in whole) return { whole: whole.value };
  const lines = linesOf(text).filter((line) => !/^(\/\/|#)/.test(line.text));
  const items = lines.map((line, at) => {
    const parsed = parseJson(line.text.replace(/,$/, ""));
    if ("value" in parsed) return { number: line.number, value: parsed.value };
    throw at === 0 ? notJson(whole.error, text, 1) : notJson(parsed.error, line.text, line.number);
  });
  return { lines: items };
}
