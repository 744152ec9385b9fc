import { type Block, rowOf } from "../document.ts";
import { quantile } from "../quantile.ts";
import { Unwrapper } from "../unwrap.ts";
import type { PdfLine } from "./lines.ts";
import { isTaggedRow, TaggedRows } from "./tagged-rows.ts";

const BULLET = /^[•◦▪‣●■\uf0b7\uf0a7] ?/;
const NUMBERED = /^(?:\d{1,3}[.)]|\[\d{1,3}\]|[-–*]) /;
const SENTENCE_END = /[.!?:。！？]["'”’)\]]*$/;
/** A title or an initial, whose full stop ends no sentence. */
const BEFORE_NAME = / (?:Mrs?|Ms|Dr|Prof|Rev|St|\p{Lu})\.$/u;

interface Layout {
  bodySize: number;
  /** The usual step from one line of a paragraph to the next, in font sizes. */
  leading: number;
}

/** Joins lines into paragraphs, across columns and pages too, and notes where each page starts. */
export function blocksOf(pages: PdfLine[][]): Block[] {
  const lines = pages.flat();
  const layout = layoutOf(lines);
  const unwrapper = new Unwrapper(lines.map(({ text }) => text).join("\n"), true);
  const pagesStartingAt = new Map<number, number>();
  let firstLine = 0;
  for (const page of pages) {
    pagesStartingAt.set(firstLine, (pagesStartingAt.get(firstLine) ?? 0) + 1);
    firstLine += page.length;
  }
  const startsAt = (index: number, offset: number): number[] => new Array(pagesStartingAt.get(index) ?? 0).fill(offset);

  const rows = new TaggedRows(lines, unwrapper);
  const blocks: Block[] = [];
  let open: Block | undefined;
  lines.forEach((line, index) => {
    if (isTaggedRow(line) && line.place?.unit === lines[index - 1]?.place?.unit) return;
    const block = open ?? (isTaggedRow(line) ? rows.startingAt(index) : startBlock(lines, index, layout));
    if (!open) blocks.push(block);
    block.pageStarts ??= [];
    block.pageStarts.push(...startsAt(index, open ? block.text.length : 0));
    if (block.kind === "row") return;
    const text = open ? line.text : line.text.replace(BULLET, "");
    const next = lines[index + 1];
    const isJoined = next && text && continues(lines, index, layout, pagesStartingAt.has(index + 1));
    block.text += isJoined ? unwrapper.leadInto(text, next.text) : text;
    open = isJoined ? block : undefined;
  });
  return [...blocks, { kind: "paragraph", text: "", pageStarts: startsAt(lines.length, 0) }];
}

function layoutOf(lines: PdfLine[]): Layout {
  const long = lines.filter(({ text }) => text.length > 40);
  const bodySize = quantile(
    (long.length > 2 ? long : lines).map(({ size }) => size),
    0.49,
  );
  const steps = lines.map((line, index) => (line.y - (lines[index + 1]?.y ?? line.y)) / line.size);
  return {
    bodySize,
    leading:
      quantile(
        steps.filter((step) => step > 0.8 && step < 2.6),
        0.25,
      ) || 1.2,
  };
}

/** Justified prose has wide gaps too, but not in the same number as the line beside it. */
function isRow(lines: PdfLine[], index: number): boolean {
  const cellsAt = (at: number): number => {
    const { cells = [], text = "" } = lines[at] ?? {};
    return cells.length === 2 && (BULLET.test(text) || /^[\d.()[\]a-z]{1,5}[.)\]]$/.test(cells[0] ?? ""))
      ? 1
      : cells.length;
  };
  if (lines[index]?.place) return false;
  return cellsAt(index) > 1 && (cellsAt(index - 1) === cellsAt(index) || cellsAt(index + 1) === cellsAt(index));
}

function startBlock(lines: PdfLine[], index: number, { bodySize }: Layout): Block {
  const { cells, text, size, place } = lines[index] as PdfLine;
  if (isRow(lines, index))
    return rowOf(
      cells.map((cell) => ({ text: cell })),
      0,
    );
  if (BULLET.test(text) || (place && !NUMBERED.test(text))) return { kind: "item", text: "", level: place?.unit.level };
  return size > bodySize * 1.15
    ? { kind: "heading", level: size > bodySize * 1.6 ? 1 : 2, text: "" }
    : { kind: "paragraph", text: "" };
}

/** Whether the line after `index` carries on its paragraph. */
function continues(lines: PdfLine[], index: number, { leading, bodySize }: Layout, turnsPage: boolean): boolean {
  const [line, next] = [lines[index] as PdfLine, lines[index + 1] as PdfLine];
  // Structure tags are read per page, so they cannot show that an item continues on the next page.
  if (isTaggedRow(next)) return false;
  if (!turnsPage && (line.place || next.place)) return line.place?.unit === next.place?.unit;
  if (Math.abs(line.size - next.size) > line.size * 0.1 || BULLET.test(next.text) || isRow(lines, index + 1))
    return false;
  const step = (line.y - next.y) / line.size;
  const changesColumn = turnsPage || step < 0;
  if (!changesColumn && step > leading * 1.25) return false;
  const endsSentence = SENTENCE_END.test(line.text.slice(-4)) && !BEFORE_NAME.test(line.text.slice(-7));
  if (!endsSentence && /^\p{Ll}/u.test(next.text)) return true;
  if (line.size > bodySize * 1.15) return !changesColumn;
  if (!isFull(lines, index) || (endsSentence && NUMBERED.test(next.text))) return false;
  if (!endsSentence) return true;
  const afterNext = lines[index + 2];
  const isIndented =
    afterNext !== undefined &&
    next.left - afterNext.left > next.size * 0.7 &&
    next.left - afterNext.left < next.size * 5;
  return !isIndented && !changesColumn;
}

/** Whether the next word would not have fitted, in a column as wide as the lines nearby. */
function isFull(lines: PdfLine[], index: number): boolean {
  const [line, next] = [lines[index] as PdfLine, lines[index + 1] as PdfLine];
  const column = lines
    .slice(Math.max(0, index - 4), index + 5)
    .filter(({ left }) => Math.abs(left - line.left) < line.size * 5);
  const margin = Math.max(...column.map(({ right }) => right), line.left + line.size * 14);
  const nextWord =
    ((next.text.indexOf(" ") + 1 || next.text.length) + 2) * ((next.right - next.left) / next.text.length);
  return line.right + nextWord > margin - line.size * 2;
}
