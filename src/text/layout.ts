import { type Span, trimSpan } from "./span.ts";

interface Line extends Span {
  afterBlank: boolean;
  indent: number;
}

const LIST_ITEM = /^(?:[-*+•◦▪‣·]|\d{1,3}[.)]|#{1,6})\s/;
const TABLE_ROW = /^\||\S \| |\S\t/;
const FINISHED = /[.!?…。！？][\p{Pe}\p{Pf}"'_*]*$/u;
const LOWER_CASE_START = /^[_*("“]?\p{Ll}/u;
const DANGLING = /\s(?:the|of|to|and|with|by|for|from|at|in|his|her|Mrs?\.|Dr\.)$/;
const SHORTEST_WRAP = 30;
const LONGEST_WRAP = 135;
const LONG_PROSE_LINE = 200;

/** The text's paragraphs, each as the runs of lines within which a sentence may continue. */
export function layOut(text: string): Span[][] {
  const lines = splitLines(text);
  const width = wrapWidth(text, lines);
  const usesBlankLines = lines.slice(1).some((line) => line.afterBlank);
  const paragraphs: Span[][] = [];
  for (const [at, line] of lines.entries()) {
    const above = lines[at - 1];
    const paragraph = paragraphs.at(-1);
    const run = paragraph?.at(-1);
    const edge = above && !line.afterBlank ? edgeBetween(text, above, line, width, usesBlankLines) : "paragraph";
    if (run && edge === "wrap") run.end = line.end;
    else if (paragraph && edge === "line") paragraph.push({ start: line.start, end: line.end });
    else paragraphs.push([{ start: line.start, end: line.end }]);
  }
  return paragraphs;
}

function splitLines(text: string): Line[] {
  const lines: Line[] = [];
  let afterBlank = false;
  for (const match of text.matchAll(/([^\r\n\u2028\u2029]*)(?:\r{0,2}\n|[\r\u2028\u2029]|$)/g)) {
    const { start, end } = trimSpan(text, { start: match.index, end: match.index + (match[1]?.length ?? 0) });
    if (start < end) lines.push({ start, end, afterBlank, indent: start - match.index });
    afterBlank = start === end || match[0].endsWith("\u2029");
  }
  return lines;
}

/** The column at which the text is hard-wrapped, if many of its lines stop in the middle of a sentence. */
function wrapWidth(text: string, lines: Line[]): number | undefined {
  const widths: number[] = [];
  let breaks = 0;
  for (const [at, line] of lines.entries()) {
    const next = lines[at + 1];
    if (!next || next.afterBlank) continue;
    breaks++;
    const width = line.end - line.start + line.indent;
    if (width < SHORTEST_WRAP || width > LONGEST_WRAP) continue;
    const [above, below] = [text.slice(line.start, line.end), text.slice(next.start, next.end)];
    const runsOn = LOWER_CASE_START.test(below) || (!LIST_ITEM.test(below) && breaksMidSentence(above, below));
    if (runsOn && !FINISHED.test(above) && !TABLE_ROW.test(above)) widths.push(width);
  }
  if (widths.length === 0 || widths.length < breaks / 4) return undefined;
  return widths.sort((a, b) => a - b)[widths.length >> 1];
}

/** "…was introduced to Lord" / "Byron at Geneva.": an unfinished line of prose, and the line that finishes it. */
function breaksMidSentence(above: string, below: string): boolean {
  const isProse = (above.match(/ \p{Ll}/gu)?.length ?? 0) >= 3 && !/[:;]$/.test(above) && !LIST_ITEM.test(above);
  return isProse && below.length <= LONGEST_WRAP && /\p{Ll}[.!?]/u.test(below);
}

function edgeBetween(
  text: string,
  first: Line,
  second: Line,
  width: number | undefined,
  usesBlankLines: boolean,
): "wrap" | "line" | "paragraph" {
  const [above, below] = [text.slice(first.start, first.end), text.slice(second.start, second.end)];
  if (LIST_ITEM.test(below) || TABLE_ROW.test(below) || TABLE_ROW.test(above) || above.startsWith("#")) return "line";
  const finished = FINISHED.test(above.slice(-8));
  if (width !== undefined && above.length <= LONGEST_WRAP) {
    const hadRoom = first.indent + above.length + below.search(/\s|$/) < width * 0.85;
    if (!hadRoom || LOWER_CASE_START.test(below)) return "wrap";
    if (!usesBlankLines) return /[,;]$/.test(above) ? "wrap" : "paragraph";
    // Verse runs on over short lines; a column of names does not.
    return above.length < SHORTEST_WRAP && !/[,;]$/.test(above) ? "line" : "wrap";
  }
  // With no known wrap width, lines are joined only where a sentence clearly continues.
  const goesOn = !finished && / \p{L}+,?$/u.test(above) && LOWER_CASE_START.test(below) && /[.!?]/.test(below);
  if (above.length <= LONGEST_WRAP && (goesOn || DANGLING.test(above))) return "wrap";
  if (LIST_ITEM.test(above) && usesBlankLines) return "line";
  return !usesBlankLines || (finished && above.length > LONG_PROSE_LINE) ? "paragraph" : "line";
}
