import { chapterOf, isProse, sectionNameOf } from "../text/chapters.ts";
import type { Block, Document } from "./document.ts";

const FIRM =
  /\b(?:press|publishers?|publishing|verlag|brothers|bros|(?:and|&) (?:co|company|sons?)|['’]s sons|limited|ltd)\b/i;
const YEAR = String.raw`(1[4-9]\d\d|20\d\d)`;
const YEAR_ALONE = new RegExp(String.raw`^(?:\p{L}+[,:] )?\[?${YEAR}\]?\.?$`, "u");
const YEAR_STATED = new RegExp(
  String.raw`^(?:first (?:published|edition)|published|copyright|©)\D{0,15}${YEAR}\b`,
  "i",
);
const MOST_BLOCKS = 40;

/** The publisher and year on a book's title page: those of this printing, or else of the first. */
export function imprintOf(blocks: Block[]): Pick<Document, "publisher" | "date"> {
  const lines: string[] = [];
  for (const { text } of blocks.slice(0, MOST_BLOCKS)) {
    if (/^(?:produced|e-?text prepared|transcribed) /i.test(text)) continue;
    if (sectionNameOf(text) || chapterOf({ start: 0, end: 0, text }) || (text.length > 200 && isProse(text))) break;
    lines.push(...text.split("\n").map((line) => line.trim()));
  }
  // Above the author's name stands the title, which may hold a firm or a year of its own.
  const byline = lines.findIndex((line) => /^by\b/i.test(line));
  const imprint = byline < 0 ? [] : lines.slice(byline + 1);
  const year = (pattern: RegExp): string | undefined => imprint.map((line) => pattern.exec(line)?.[1]).find(Boolean);
  const isPublisher = (line: string): boolean =>
    line.length < 80 && FIRM.test(line) && !/\b(?:print|author of|copyright)|:$/i.test(line);
  const publisher = imprint.find(isPublisher)?.replace(/^(?:\p{L}+(?: \p{L}+)?: |(?:published )?by )/iu, "");
  return { publisher: publisher?.replace(/(?<=\p{L}{4})\.$|,$/u, ""), date: year(YEAR_ALONE) ?? year(YEAR_STATED) };
}
