import type { Mark } from "../../text/structure.ts";
import { type Block, rowOf } from "../document.ts";
import { renderText } from "../to-text.ts";
import { Unwrapper } from "../unwrap.ts";
import { labelOf } from "./footnotes.ts";
import type { Line } from "./line.ts";
import type { PageLines } from "./pages.ts";
import { isUnfinished, paragraphsOf, TURN } from "./paragraphs.ts";
import { runsOf, shareOf, usualSize } from "./word.ts";
import { NUMBERS_A_WORD } from "./word-boxes.ts";

/** The lines of one block. A note has the label that it is cited by, which may be empty. */
interface Passage {
  lines: Line[];
  note?: string;
  isAside?: boolean;
}

/** A block, and where each of its lines starts in it. */
interface Placed {
  block: Block;
  starts: [line: Line, offset: number][];
}

/** Joins the pages' lines into blocks, with their page starts and marks, and says where each word of the text lies. */
export function blocksOf(pages: PageLines[]): { blocks: Block[]; wordBoxes: Uint32Array[] } {
  const body = pages.flatMap((page) => page.body);
  const bodySize = usualSize(body);
  const everyLine = pages
    .flatMap((page) => [...page.body, ...page.notes])
    .flatMap((line) => line.cells?.flat() ?? line);
  const unwrapper = new Unwrapper(everyLine.map(({ text }) => text).join("\n"), true);
  const passages = interleaved(paragraphsOf(body, bodySize), pages);
  const placed = passages.map((passage) => place(passage, unwrapper, bodySize));
  const pagesLeft = markPlaces(passages, placed, pages.length);
  markSpeakers(placed.map(({ block }) => block));
  const blocks: Block[] = [
    ...placed.map(({ block }) => block),
    { kind: "paragraph", text: "", pageStarts: new Array(pagesLeft).fill(0) },
  ];
  return { blocks, wordBoxes: wordBoxesOf(placed, renderText(blocks).text, pages.length) };
}

function notesOf(pages: PageLines[]): Passage[] {
  const notes: Passage[] = [];
  for (const { notes: lines, body } of pages) {
    const called = new Set(body.flatMap(({ references }) => references ?? []));
    const startsNote = (line: Line, before?: Line): boolean =>
      line.label !== undefined ||
      (labelOf(line) !== undefined && (called.has(labelOf(line) ?? "") || !before || !isUnfinished(before)));
    for (const run of runsOf(lines, startsNote)) {
      const first = run[0] as Line;
      const earlier = notes.at(-1);
      const last = earlier?.lines.at(-1);
      const carriesOn =
        earlier?.note &&
        last?.page === first.page - 1 &&
        first.label === undefined &&
        !called.has(labelOf(first) ?? "") &&
        (labelOf(first) === undefined || isUnfinished(last));
      if (carriesOn) earlier.lines.push(...run);
      else notes.push({ lines: run, note: labelOf(first) ?? "" });
    }
  }
  return notes.flatMap(({ lines, note }) =>
    paragraphsOf(lines, Infinity).map((paragraph) => ({ lines: paragraph, note })),
  );
}

/** A note follows the paragraph that refers to it, or else the last of its page. An aside comes before its page's first. */
function interleaved(paragraphs: Line[][], pages: PageLines[]): Passage[] {
  const lastOf = new Array<number>(pages.length).fill(-1);
  const callers = new Map<string, number>();
  for (const [index, lines] of paragraphs.entries()) {
    for (const { page, references = [] } of lines) {
      lastOf[page] = index;
      for (const label of references) callers.set(`${page} ${label}`, index);
    }
  }
  for (let page = 1; page < pages.length; page++) lastOf[page] = Math.max(lastOf[page] ?? -1, lastOf[page - 1] ?? -1);
  const after = Array.from({ length: paragraphs.length + 1 }, (): Passage[] => []);
  let least = -1;
  for (const note of notesOf(pages)) {
    const page = note.lines[0]?.page ?? 0;
    const isSameNote =
      after[least + 1]?.at(-1)?.note === note.note && note.lines[0] && labelOf(note.lines[0]) !== note.note;
    let at = isSameNote ? least : Math.max(least, callers.get(`${page} ${note.note}`) ?? lastOf[page] ?? -1);
    while (paragraphs[at]?.[0]?.cells && paragraphs[at + 1]?.[0]?.cells && at < (lastOf[page] ?? 0)) at++;
    after[at + 1]?.push(note);
    least = at;
  }
  for (const [page, { asides }] of pages.entries()) {
    for (const lines of asides) after[(lastOf[page - 1] ?? -1) + 1]?.push({ lines, isAside: true });
  }
  return after.flatMap((extra, index) => [
    ...(index > 0 ? [{ lines: paragraphs[index - 1] as Line[] }] : []),
    ...extra,
  ]);
}

function joined(lines: Line[], unwrapper: Unwrapper): { text: string; starts: Placed["starts"] } {
  let text = "";
  const starts = lines.map((line, index): Placed["starts"][number] => {
    const start = text.length;
    const next = lines[index + 1];
    text += next ? unwrapper.leadInto(line.text, next.text) : line.text;
    return [line, start];
  });
  return { text, starts };
}

function place({ lines, note, isAside }: Passage, unwrapper: Unwrapper, bodySize: number): Placed {
  const first = lines[0] as Line;
  if (first.cells) {
    const cells = first.cells.map((cell) => joined(cell, unwrapper));
    const block = rowOf(
      cells.map(({ text }) => ({ text })),
      0,
    );
    let end = 0;
    const starts = cells.flatMap((cell) => {
      const start = block.text.indexOf(cell.text, end);
      end = start + cell.text.length;
      return cell.starts.map(([line, offset]): Placed["starts"][number] => [line, start + offset]);
    });
    return { block, starts };
  }
  const { text, starts } = joined(lines, unwrapper);
  if (note !== undefined || isAside) return { block: { kind: "paragraph", text }, starts };
  if (first.startsItem || (first.unit && !/^\(?\w{1,4}[.)] /.test(text)))
    return { block: { kind: "item", text, level: first.unit?.level }, starts };
  const isHeading =
    first.size > bodySize * (first.isScanned ? 1.4 : 1.15) && text.length < 200 && /\p{L}{2}/u.test(text);
  return {
    block: isHeading
      ? { kind: "heading", text, level: first.size > bodySize * 1.6 ? 1 : 2 }
      : { kind: "paragraph", text },
    starts,
  };
}

/** Marks where pages, numbered lines and notes start. Returns how many pages at the end have not started. */
function markPlaces(passages: Passage[], placed: Placed[], pageCount: number): number {
  let [started, openLine, openNote] = [0, "", ""];
  for (const [index, { block, starts }] of placed.entries()) {
    const { lines, note = "" } = passages[index] as Passage;
    const marks: Mark[] = [];
    const first = lines[0] as Line;
    const isLate = first.page < started - 1;
    if (note || openNote)
      marks.push({ start: 0, unit: "note", label: note, ...(note && isLate && { page: first.page + 1 }) });
    openNote = note;
    block.pageStarts = [];
    for (const [line, start] of first.cells ? [[first, 0] as const] : starts) {
      // A note that runs on to the next page must not start that page before its text does.
      if (line === first || passages[index]?.note === undefined)
        for (; started <= line.page; started++) block.pageStarts.push(start);
      const label = line.number ?? "";
      if (label !== openLine) marks.push({ start, unit: "line", label });
      openLine = label;
    }
    if (marks.length > 0) block.marks = marks;
  }
  return pageCount - started;
}

/** In a transcript, "I" is whoever has the turn, and never the author of the file. */
function markSpeakers(blocks: Block[]): void {
  const isTurn = ({ text }: Block): boolean => TURN.test(text);
  if (blocks.filter((block) => isTurn(block) && !block.text.startsWith("A.")).length < 2) return;
  // Where a brief only quotes some turns, the paragraphs after one are not the speaker's.
  const isTranscript = shareOf(blocks, isTurn) > 0.4;
  let speaker: Block["speaker"];
  for (const block of blocks) {
    if (isTurn(block))
      speaker = { name: /^(?!THE |BY )([^:]{4,40}):/.exec(/^[QA][.:]/.test(block.text) ? "" : block.text)?.[1] ?? "" };
    block.speaker = speaker && (isTranscript || isTurn(block) ? speaker : { name: "" });
  }
}

function wordBoxesOf(placed: Placed[], text: string, pageCount: number): Uint32Array[] {
  const pages = Array.from({ length: pageCount }, (): number[] => []);
  let end = 0;
  for (const { block, starts } of placed) {
    const gap = text.slice(end, end + block.text.length + 4).indexOf(block.text);
    const start = end + (gap < 0 ? 2 : gap);
    end = start + block.text.length;
    for (const [{ boxes, page }, offset] of starts) {
      for (const [at, number] of boxes.entries())
        pages[page]?.push(at % NUMBERS_A_WORD < 2 ? Math.min(end, start + offset + number) : number);
    }
  }
  return pages.map((numbers) => Uint32Array.from(numbers));
}
