import { cleanLine } from "../clean.ts";

/** A run of text as PDF.js gives it. */
interface Run {
  str: string;
  transform: number[];
  width: number;
}

export interface Line {
  text: string;
  /** The parts that wide gaps set apart. */
  cells: string[];
  left: number;
  right: number;
  /** The baseline, which is higher up the page the greater it is. */
  y: number;
  size: number;
}

const CELL_GAP = 1.2;
const WORD_GAP = 0.15;
const PAGE_NUMBER = /^(?:[-–—] ?)?(?:page )?(?:\d{1,4}|[ivx]{1,6})(?: ?(?:of|\/) ?\d{1,4})?(?: ?[-–—])?$/i;

/** Lines in the order in which they are drawn, which is how programs put columns in reading order. */
export function linesOf(runs: Run[]): Line[] {
  const lines: Line[] = [];
  let hadSpace = false;
  for (const { str, transform, width } of runs) {
    if (str.trim() === "") {
      hadSpace ||= str !== "";
      continue;
    }
    const [a = 1, b = 0, c = 0, d = 1, e = 0, f = 0] = transform;
    // Measured along and across the writing, so that turned pages read the same.
    const scale = Math.hypot(a, b) || 1;
    const [left, y, size] = [(e * a + f * b) / scale, (f * a - e * b) / scale, Math.hypot(c, d) || 1];
    const line = lines.at(-1);
    if (!line || Math.abs(y - line.y) > Math.max(size, line.size) * 0.6) {
      lines.push({ text: "", cells: [str], left, right: left + width, y, size });
    } else {
      const gap = (left - line.right) / line.size;
      const before = line.cells.pop() ?? "";
      const isRaisedNumber = size < line.size * 0.85 && y > line.y + line.size * 0.2 && /^[\d,*†]+$/.test(str.trim());
      const isFootnoteMark =
        isRaisedNumber && /(?:\p{L}{3}|[.,;:”’"])$/u.test(before.slice(-3)) && !/\d.$/.test(before.slice(-2));
      if (isFootnoteMark) line.cells.push(before);
      else if (gap > CELL_GAP) line.cells.push(before, str);
      else line.cells.push(before + (hadSpace || gap > WORD_GAP ? " " : "") + str);
      if (line.cells.length === 1 && str.length > before.length && !isFootnoteMark) Object.assign(line, { y, size });
      line.right = Math.max(line.right, left + width);
    }
    hadSpace = false;
  }
  for (const line of lines) {
    const softHyphen = line.cells.at(-1)?.endsWith("\u00ad") ? "-" : "";
    line.cells = line.cells.map(cleanLine).filter(Boolean);
    line.text = line.cells.join(" ") + softHyphen;
  }
  return lines.filter(({ cells }) => cells.length > 0);
}

/** Takes out page numbers, and headers and footers that repeat, which would otherwise cut into sentences. */
export function withoutRunningLines(pages: Line[][]): Line[][] {
  const keyOf = ({ text, y }: Line): string => `${Math.round(y / 4)} ${text.replace(/\d+/g, "0")}`;
  const margins = pages.map(marginLines);
  const counts = new Map<string, number>();
  for (const line of margins.flat()) counts.set(keyOf(line), (counts.get(keyOf(line)) ?? 0) + 1);
  const repeats = (line: Line): boolean => (counts.get(keyOf(line)) ?? 0) >= (pages.length > 2 ? 3 : 2);
  return pages.map((lines, page) => {
    const isNumber = (line: Line): boolean =>
      pages.length > 1 && PAGE_NUMBER.test(line.text) && margins[page]?.includes(line) === true;
    const numberless = lines.filter((line) => !isNumber(line));
    const body = numberless.filter((line) => !repeats(line));
    // On a page with nothing else, what repeats is the content.
    return body.length > 0 ? body : numberless;
  });
}

/** Up to two lines at the top and at the foot, if a gap sets them off from the body. */
function marginLines(lines: Line[]): Line[] {
  const downward = lines.toSorted((a, b) => b.y - a.y);
  const setOff = (ordered: Line[]): Line[] => {
    const last = ordered
      .slice(0, 2)
      .findIndex((line, index) => Math.abs(line.y - (ordered[index + 1]?.y ?? -1e6)) > line.size * 1.8);
    return ordered.slice(0, last + 1);
  };
  return [...new Set([...setOff(downward), ...setOff(downward.toReversed())])];
}
