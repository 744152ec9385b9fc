import { type Row, rowsOf, segmentsOf, textOf } from "./rows.ts";
import { type Layer, usualSize, type Word } from "./word.ts";

/** A line at the head or foot of a page, or along its side. */
export interface Edge {
  words: Word[];
  text: string;
  /** As a share of the page's height. */
  height: number;
  isScanned: boolean;
  /** Nothing but a stamp lies between it and the edge of the paper. */
  isFirst?: boolean;
}

const PAGE_NUMBER =
  /^(?:[-–—[(] ?)?(?:(?:page|seite|p\.) ?)?(?:\d{1,4}|[ivx]{1,6})(?: ?(?:of|\/|de|von|sur) ?\d{1,4})?(?: ?[-–—\])])?$/i;
/** What a court's filing system prints on each page, and a Bates number. */
const STAMP =
  /^(?:USCA\w* )?(?:Appellate )?(?:Case|Appeal)\b.{5,120}\b(?:Page|Pg)(?: ?ID)?\b[:# ]*\d|^[A-Z]{2,}(?:[-_][A-Z]+)*[-_ ]?0\d{4,}$/;
const MOST_ROWS = 4;

export const isStamp = (text: string): boolean => STAMP.test(text);

/** The rows at the top and at the foot that a gap sets off from the body. A numbered line is always body. */
export function edgesOf(layer: Layer, words: Word[], isNumbered: (row: Row) => boolean): Edge[] {
  const downward = rowsOf(words);
  const bodySize = usualSize(words);
  const isProse = (row: Row): boolean => row.size > bodySize * 0.95 && /^\p{Ll}+,? /u.test(textOf(row));
  const setOff = (rows: Row[], distance: (row: Row) => number): Row[] => {
    const inner = rows.findIndex(
      (row, at) => at === MOST_ROWS || isNumbered(row) || distance(row) > layer.height * 0.22,
    );
    const outer = inner < 0 ? rows : rows.slice(0, inner);
    const last = outer.findLastIndex(
      (row, at) => Math.abs(row.baseline - (rows[at + 1]?.baseline ?? -1e6)) > row.size * 1.7,
    );
    const prose = outer.findIndex(
      (row, at) =>
        isProse(row) &&
        outer.some((other) => other !== row && Math.abs(other.baseline - row.baseline) < row.size * 1.7) &&
        at <= last,
    );
    const body = outer.findIndex((row) => Math.abs(row.baseline - (outer[prose]?.baseline ?? -1e6)) < row.size * 1.7);
    return outer.filter(
      (row, at) =>
        (at <= last && (body < 0 || at < body)) || (distance(row) < layer.height * 0.08 && isStamp(textOf(row))),
    );
  };
  const top = setOff(downward, ({ baseline }) => baseline);
  const foot = setOff(downward.toReversed(), ({ baseline }) => layer.height - baseline);
  const firsts = [top, foot].map((rows) => rows.find((row) => !isStamp(textOf(row))));
  return [...new Set([...top, ...foot])].flatMap((row) => {
    const parts = isStamp(textOf(row)) ? [row] : segmentsOf(row, 2.5);
    // The first or last row of a table is not a running line.
    if (parts.length > 3 || row.words.some(({ place, isValue }) => place || isValue)) return [];
    return parts.map((part) => ({ ...edgeOf(part, layer), isFirst: parts.length < 3 && firsts.includes(row) }));
  });
}

export function edgeOf(row: Row, { height, isScanned = false }: Layer): Edge {
  return { words: row.words, text: textOf(row), height: row.baseline / height, isScanned };
}

/**
 * The edges that are page numbers or stamps, or that repeat on the pages around. `neighbours` holds their edges, by their
 * distance from this page.
 */
export function runningAmong(edges: Edge[], neighbours: Map<number, Edge[]>): Edge[] {
  const running = edges.filter((edge) => isRunning(edge, neighbours));
  // A head that changes with the chapter still stands beside the page's number.
  const numbers = running.filter(({ text }) => PAGE_NUMBER.test(text));
  return edges.filter(
    (edge) =>
      running.includes(edge) ||
      (edge.text.length < 80 && numbers.some(({ height }) => Math.abs(height - edge.height) < 0.004)),
  );
}

function isRunning(edge: Edge, neighbours: Map<number, Edge[]>): boolean {
  if (isStamp(edge.text)) return true;
  if (neighbours.size === 0) return false;
  const level = (other: Edge): boolean => Math.abs(other.height - edge.height) < (edge.isScanned ? 0.03 : 0.012);
  if (PAGE_NUMBER.test(edge.text)) {
    const isOutermost = Math.min(edge.height, 1 - edge.height) < 0.13 && Number(edge.text) < 1000 && edge.isFirst;
    if (isOutermost || /\D/.test(edge.text)) return true;
  }
  const repeats = [...neighbours].filter(([distance, edges]) =>
    edges.some((other) => level(other) && isSame(edge, other, distance)),
  );
  return repeats.length >= (neighbours.size > 3 || (neighbours.size > 1 && /[.!?]$/.test(edge.text)) ? 2 : 1);
}

/** Equal but for a number that counts the pages. */
function isSame(edge: Edge, other: Edge, distance: number): boolean {
  if (edge.isScanned && edge.text.length > 12) return likeness(edge.text, other.text) > 0.8;
  const [ours, theirs] = [edge.text.split(/(\d+)/), other.text.split(/(\d+)/)];
  return (
    ours.length === theirs.length &&
    ours.every((part, at) => part === theirs[at] || Number(part) + distance === Number(theirs[at]))
  );
}

/** The share of pairs of letters that two texts have in common. */
function likeness(a: string, b: string): number {
  const [ours, theirs] = [a, b].map((text) => {
    const letters = text.toLowerCase().replace(/\P{L}/gu, "");
    return new Set(Array.from(letters.slice(1), (letter, at) => letters[at] + letter));
  }) as [Set<string>, Set<string>];
  return [...ours].filter((pair) => theirs.has(pair)).length / Math.max(ours.size, theirs.size, 1);
}
