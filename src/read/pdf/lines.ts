import { cleanLine } from "../clean.ts";
import type { StructurePosition } from "./structure.ts";

/** What PDF.js finds on a page: runs of text, and the starts and ends of marked content. */
type Item = { str: string; dir: string; transform: number[]; width: number } | { type: string; id?: string };

/** Coordinates follow the writing direction, so that rotated pages read the same. */
interface Run {
  text: string;
  left: number;
  right: number;
  /** The baseline, which is higher up the page the greater it is. */
  y: number;
  size: number;
  place: StructurePosition | undefined;
  isAfterSpace: boolean;
  isRightToLeft: boolean;
}

export interface PdfLine extends Pick<Run, "text" | "left" | "right" | "y" | "size" | "place"> {
  /** The parts that wide gaps set apart. */
  cells: string[];
}

const CELL_GAP = 1.2;
const WORD_GAP = 0.15;
const PAGE_NUMBER = /^(?:[-–—] ?)?(?:page )?(?:\d{1,4}|[ivx]{1,6})(?: ?(?:of|\/) ?\d{1,4})?(?: ?[-–—])?$/i;

/** Lines in the order in which they are drawn, which is how programs put columns in reading order. */
export function linesOf(items: Item[], places: Map<string, StructurePosition>): PdfLine[] {
  const lines: Run[][] = [];
  let main: Run | undefined;
  for (const run of runsOf(items, places)) {
    const isBeside = main && Math.abs(run.y - main.y) <= Math.max(run.size, main.size) * 0.6;
    if (!main || !isBeside || cellOf(run) !== cellOf(main)) {
      lines.push([]);
      main = run;
    } else if (run.size > main.size * 1.15 && run.text.length > main.text.length) main = run;
    lines.at(-1)?.push(run);
  }
  return lines.map((runs) => lineOf(inReadingOrder(runs))).filter(({ cells }) => cells.length > 0);
}

const cellOf = ({ place }: Run): StructurePosition | undefined => (place?.unit.kind === "row" ? place : undefined);

function runsOf(items: Item[], places: Map<string, StructurePosition>): Run[] {
  const runs: Run[] = [];
  const marks: (StructurePosition | undefined)[] = [];
  let isAfterSpace = false;
  for (const item of items) {
    if (!("str" in item)) {
      if (item.type === "endMarkedContent") marks.pop();
      else marks.push(places.get(item.id ?? "") ?? marks.at(-1));
    } else if (item.str.trim() === "") isAfterSpace ||= item.str !== "";
    else {
      const [a = 1, b = 0, c = 0, d = 1, e = 0, f = 0] = item.transform;
      const scale = Math.hypot(a, b) || 1;
      const left = (e * a + f * b) / scale;
      runs.push({
        text: item.str,
        left,
        right: left + item.width,
        y: (f * a - e * b) / scale,
        size: Math.hypot(c, d) || 1,
        place: marks.at(-1),
        isAfterSpace,
        isRightToLeft: item.dir === "rtl",
      });
      isAfterSpace = false;
    }
  }
  return runs;
}

/** Hebrew and Arabic are drawn from the left and read from the right, so such a line is mirrored. */
function inReadingOrder(runs: Run[]): Run[] {
  const balance = runs.reduce((sum, { text, isRightToLeft }) => sum + (isRightToLeft ? 1 : -1) * text.length, 0);
  if (balance <= 0) return runs;
  return runs
    .map((run) => ({ ...run, left: -run.right, right: -run.left, isAfterSpace: false }))
    .sort((a, b) => a.left - b.left);
}

function lineOf(runs: Run[]): PdfLine {
  const { y, size, place } = runs.reduce((main, run) => (run.text.length > main.text.length ? run : main));
  const { left } = runs[0] as Run;
  const parts: string[] = [];
  let right = left;
  let ending = "";
  for (const run of runs) {
    const gap = (run.left - right) / size;
    right = Math.max(right, run.right);
    const isRaisedNumber = run.size < size * 0.85 && run.y > y + size * 0.2 && /^[\d,*†]+$/.test(run.text.trim());
    const isFootnoteMark = isRaisedNumber && /(?:\p{L}{3}|[.,;:”’"])$/u.test(ending) && !/\d.$/.test(ending);
    if (isFootnoteMark) continue;
    const text = (run.isAfterSpace || gap > WORD_GAP ? " " : "") + run.text;
    parts.push(gap > CELL_GAP ? text : (parts.pop() ?? "") + text);
    ending = (ending + text).slice(-3);
  }
  const cells = parts.map(cleanLine).filter(Boolean);
  return { text: cells.join(" ") + (ending.endsWith("\u00ad") ? "-" : ""), cells, left, right, y, size, place };
}

/** Takes out page numbers, and headers and footers that repeat, which would otherwise cut into sentences. */
export function withoutRunningLines(pages: PdfLine[][]): PdfLine[][] {
  const keyOf = ({ text, y }: PdfLine): string => `${Math.round(y / 4)} ${text.replace(/\d+/g, "0")}`;
  const margins = pages.map(marginLines);
  const counts = new Map<string, number>();
  for (const line of margins.flat()) counts.set(keyOf(line), (counts.get(keyOf(line)) ?? 0) + 1);
  const repeats = (line: PdfLine): boolean => (counts.get(keyOf(line)) ?? 0) >= (pages.length > 2 ? 3 : 2);
  return pages.map((lines, page) => {
    const isNumber = (line: PdfLine): boolean =>
      pages.length > 1 && !line.place && PAGE_NUMBER.test(line.text) && margins[page]?.includes(line) === true;
    const numberless = lines.filter((line) => !isNumber(line));
    const body = numberless.filter((line) => line.place || !repeats(line));
    // On a page with nothing else, what repeats is the content.
    return body.length > 0 ? body : numberless;
  });
}

/** Up to two lines at the top and at the foot, if a gap sets them off from the body. */
function marginLines(lines: PdfLine[]): PdfLine[] {
  const downward = lines.toSorted((a, b) => b.y - a.y);
  const setOff = (ordered: PdfLine[]): PdfLine[] => {
    const last = ordered
      .slice(0, 2)
      .findIndex((line, index) => Math.abs(line.y - (ordered[index + 1]?.y ?? -1e6)) > line.size * 1.8);
    return ordered.slice(0, last + 1);
  };
  return [...new Set([...setOff(downward), ...setOff(downward.toReversed())])];
}
