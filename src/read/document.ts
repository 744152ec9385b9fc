import type { Mark, Speaker, Structure } from "../text/structure.ts";
import type { Page } from "./page.ts";

/** A link or, with no `href`, inline code. Runs are in order and never overlap. */
export interface TextRun {
  start: number;
  end: number;
  href?: string;
}

export interface Inline {
  text: string;
  spans?: TextRun[];
}

export interface Block extends Inline {
  kind: "paragraph" | "heading" | "item" | "row" | "code";
  /** A heading's rank or an item's depth, from 1. */
  level?: number;
  /** An item's place in a numbered list. */
  number?: number;
  /** Shared by the items of one list, or the rows of one table. */
  group?: number;
  cells?: Inline[];
  quoted?: boolean;
  /** The offsets in `text`, which must already be clean, at which a new page starts. */
  pageStarts?: number[];
  /** Points that a citation can name, by their offsets in `text`. A heading needs none. */
  marks?: Mark[];
  /** Whose words these are, if not the author's. */
  speaker?: Pick<Speaker, "name" | "quoted">;
}

/** What each format's reader gives. Dates and languages are as the document writes them. */
export interface Document {
  blocks: Block[];
  title?: string;
  author?: string;
  publisher?: string;
  date?: string;
  language?: string;
  /** What relative links are relative to. */
  base?: string;
  /** Blocks that were left out. Only their links are reported. */
  surroundings?: Block[];
  ocr?: Structure["ocr"];
  warnings?: Page["warnings"];
}

export function rowOf(cells: Inline[], group: number): Block {
  const texts = cells.map((cell) => cell.text);
  const text = texts.slice(texts.findIndex(Boolean), texts.findLastIndex(Boolean) + 1).join(" | ");
  return { kind: "row", text, cells, group };
}

/** Concatenates texts, keeping their links. */
export function joinInlines(parts: Inline[], separator: (before: string) => string): Inline {
  let text = "";
  let before = "";
  const spans: TextRun[] = [];
  for (const part of parts) {
    if (text) text += separator(before);
    for (const { start, end, href } of part.spans ?? []) {
      spans.push({ start: start + text.length, end: end + text.length, href });
    }
    text += part.text;
    before = part.text;
  }
  return { text, spans };
}
