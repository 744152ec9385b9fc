import { segment } from "../../text/segment.ts";
import { cleanLine } from "../clean.ts";
import { type Block, type Inline, joinInlines, rowOf, type TextRun } from "../document.ts";
import { checkCount, LIMITS } from "../limits.ts";

/** The formatting that changes what a run of text says. */
export interface Look {
  struck?: boolean;
  hidden?: boolean;
  raised?: boolean;
}

/** Text that stands outside the main flow: a footnote, a comment, a page header. */
export interface Note {
  label: string;
  blocks: Block[];
}

export type ParagraphStyle = Pick<Block, "kind" | "level">;

interface Paragraph {
  block: Block & { spans: TextRun[] };
  notes: (Note & { at: number })[];
  /** Superscript that has not been written yet, because it may turn out to be a reference mark. */
  raised: string;
  /** The end of the text. Slicing the text itself would copy all of it at each run. */
  tail: string;
  hasTab?: boolean;
  link?: TextRun;
}

const REFERENCE_MARK = /^[\d*†‡][\d*†‡,– -]{0,20}$/;
/** A power follows a number or a unit, and a reference mark follows a word or punctuation. */
const BEFORE_POWER = /(?:\d|(?<!\p{L})(?:[kcm]?m|ft|yd|[a-z]))$/u;
const PAGE_NUMBER = /^[-–— ]*(?:page ?)?\d*(?: ?(?:of|\/) ?\d*)?[-–— ]*$/i;
const TAIL = 12;
const LEFT_OUT_SHOWN = 200;

/** Turns the paragraphs, tables and notes of any word processor's file into blocks. */
export class Flow {
  private readonly blocks: Block[] = [];
  /** Shared with the flows of the same document's notes. */
  private readonly whole: { parts: number; leftOut: string; isLeavingOut: boolean };
  /** A text box puts paragraphs inside a paragraph. */
  private readonly paragraphs: Paragraph[] = [];
  private cells: Inline[] = [];
  private rowNotes: Note[] = [];
  private cellStart = 0;
  private cellDepth = 0;
  private table = 0;
  private isAfterNote = false;

  constructor(parent?: Flow) {
    this.whole = parent?.whole ?? { parts: 0, leftOut: "", isLeavingOut: false };
  }

  get isInCell(): boolean {
    return this.cellDepth > 0;
  }

  get warnings(): string[] {
    const leftOut = cleanLine(this.whole.leftOut);
    const shown = leftOut.length > LEFT_OUT_SHOWN ? `${leftOut.slice(0, LEFT_OUT_SHOWN)}…` : leftOut;
    return shown ? [`Struck-out or hidden text was left out: ${shown}`] : [];
  }

  openParagraph(): Paragraph {
    this.count();
    const paragraph: Paragraph = { block: { kind: "paragraph", text: "", spans: [] }, notes: [], raised: "", tail: "" };
    this.paragraphs.push(paragraph);
    return paragraph;
  }

  /** A numbered heading stays a heading. */
  style(style: Partial<ParagraphStyle> | undefined): void {
    const { block } = this.current();
    if (block.kind !== "heading") Object.assign(block, style);
  }

  write(text: string, look: Look = {}): void {
    const { whole } = this;
    if (look.struck || look.hidden) {
      if (whole.leftOut.length > 2 * LEFT_OUT_SHOWN || !(whole.isLeavingOut || text.trim())) return;
      whole.leftOut += whole.leftOut && !whole.isLeavingOut ? ` … ${text}` : text;
      whole.isLeavingOut = true;
      return;
    }
    whole.isLeavingOut = false;
    if (look.raised) {
      this.current().raised += text;
      return;
    }
    const paragraph = this.settled();
    if (text === "\t") paragraph.hasTab = true;
    else if (text.trim() || !paragraph.hasTab || text === "\n") {
      const gap = paragraph.hasTab && text !== "\n" ? gapAfter(paragraph.tail, text) : "";
      paragraph.block.text += gap + text;
      paragraph.tail = (paragraph.tail + gap + text).slice(-TAIL);
      paragraph.hasTab = false;
    }
  }

  openLink(href: string | undefined): void {
    const paragraph = this.settled();
    paragraph.link = href ? { start: paragraph.block.text.length, end: 0, href } : undefined;
  }

  closeLink(): void {
    const paragraph = this.settled();
    if (paragraph.link) paragraph.block.spans.push({ ...paragraph.link, end: paragraph.block.text.length });
    paragraph.link = undefined;
  }

  /** Puts a note after the sentence that is being written, so that a pronoun in it follows the right person. */
  note(note: Note | undefined): void {
    if (!note?.blocks.length) return;
    const paragraph = this.paragraphs.at(-1);
    if (paragraph) paragraph.notes.push({ ...note, at: paragraph.block.text.length });
    else this.addNote(note);
  }

  closeParagraph(): void {
    const { block, notes } = this.settled();
    this.paragraphs.pop();
    const canSplit = notes.length > 0 && block.kind === "paragraph" && !this.isInCell;
    const ends = canSplit ? segment(block.text).sentences.map(({ end }) => end) : [];
    let [done, sentence] = [0, 0];
    for (const note of notes) {
      const at = block.text[note.at - 1] === " " ? note.at - 1 : note.at;
      while ((ends[sentence] ?? at) < at) sentence++;
      const end = ends[sentence] ?? block.text.length;
      this.add(sliceOf(block, done, end));
      done = end;
      this.addNote(note);
    }
    this.add(done === 0 ? block : sliceOf(block, done, block.text.length));
  }

  openTable(): void {
    if (!this.isInCell) this.table++;
  }

  openCell(): void {
    this.count();
    if (this.cellDepth++ === 0) this.cellStart = this.blocks.length;
  }

  /** A table inside a cell becomes part of that cell's text. */
  closeCell(): void {
    if (this.isInCell && --this.cellDepth === 0) {
      this.cells.push(joinInlines(this.blocks.splice(this.cellStart), () => " "));
    }
  }

  closeRow(): void {
    if (this.isInCell) return;
    if (this.cells.some(({ text }) => text)) this.add(rowOf(this.cells, this.table));
    for (const note of this.rowNotes) this.addNote(note);
    [this.cells, this.rowNotes] = [[], []];
  }

  add(block: Block): void {
    if (!block.text.trim()) return;
    const endsNote = this.isAfterNote && !this.isInCell;
    if (endsNote) this.isAfterNote = false;
    this.blocks.push(endsNote ? marked(block, "") : block);
  }

  /** Closes whatever is still open, and gives the blocks. */
  finish(): Block[] {
    while (this.paragraphs.length > 0) this.closeParagraph();
    while (this.isInCell) this.closeCell();
    this.closeRow();
    return this.blocks;
  }

  private addNote(note: Note): void {
    if (this.isInCell) {
      this.rowNotes.push(note);
      return;
    }
    for (const [index, block] of note.blocks.entries()) this.blocks.push(index ? block : marked(block, note.label));
    this.isAfterNote = true;
  }

  private count(): void {
    checkCount(++this.whole.parts, LIMITS.lines, "paragraphs and cells");
  }

  private current(): Paragraph {
    return this.paragraphs.at(-1) ?? this.openParagraph();
  }

  /** The current paragraph, with its superscript written. */
  private settled(): Paragraph {
    const paragraph = this.current();
    if (paragraph.raised) paragraph.block.text += superscript(paragraph.raised, paragraph.tail);
    paragraph.raised = "";
    return paragraph;
  }
}

function superscript(raised: string, before: string): string {
  if (!REFERENCE_MARK.test(raised.trim())) return raised;
  if (BEFORE_POWER.test(before)) return raised.replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(Number(digit)));
  return raised.endsWith(" ") ? " " : "";
}

/** A tab between two names sets columns, and a space would make one name of them. */
function gapAfter(before: string, next: string): string {
  return /\p{L}{3} *$/u.test(before) && /^\s*[\p{Lu}\d]/u.test(next) ? " | " : " ";
}

function marked(block: Block, label: string): Block {
  return { ...block, marks: [{ start: 0, unit: "note", label }, ...(block.marks ?? [])] };
}

function sliceOf(block: Paragraph["block"], from: number, to: number): Block {
  const spans = block.spans
    .filter(({ start }) => start >= from && start < to)
    .map(({ start, end, href }) => ({ start: start - from, end: Math.min(end, to) - from, href }));
  return { ...block, text: block.text.slice(from, to), spans };
}

/** A comment is its writer's words, and says so, or it would read as part of the document. */
export function commentNote(author: string, blocks: Block[]): Note {
  const name = cleanLine(author);
  const { text } = joinInlines(blocks, () => "\n");
  const by = name && ` by ${name}`;
  const block: Block = { kind: "paragraph", text: `Comment${by}: ${text.trim()}`, speaker: { name } };
  return { label: `comment${by}`, blocks: text.trim() ? [block] : [] };
}

/** The body between its page headers and footers. Each line of those stands once, and page numbers not at all. */
export function withMargins(headers: Block[], body: Block[], footers: Block[]): Block[] {
  const seen = new Set<string>();
  const isNew = (block: Block): boolean => {
    const text = cleanLine(block.text);
    return !PAGE_NUMBER.test(text.slice(0, 40)) && seen.size < seen.add(text).size;
  };
  const flow = new Flow();
  flow.note({ label: "page header", blocks: headers.filter(isNew) });
  for (const block of body) flow.add(block);
  flow.note({ label: "page footer", blocks: footers.filter(isNew) });
  return flow.finish();
}

export function firstHeading(blocks: Block[]): string | undefined {
  return blocks.find(({ kind }) => kind === "heading")?.text;
}

/** A style's id is in the writer's language, but its name is always in English. */
export function styleNamed(name: string): ParagraphStyle | undefined {
  const heading = /^(?:title|heading ?(\d))$/i.exec(name);
  if (heading) return { kind: "heading", level: Math.min(6, Number(heading[1]) || 1) };
  return /^list ?(?:bullet|number)/i.test(name) ? { kind: "item", level: 1 } : undefined;
}
