import { CorkboardError } from "../../errors.ts";
import { orDamaged } from "../damaged.ts";
import type { Block, Document } from "../document.ts";
import { needsLibreOffice } from "../format.ts";
import type { CompoundFile } from "./compound-file.ts";
import { docText, IS, listOf, TABLE, type Tables } from "./doc-text.ts";
import { commentNote, Flow, firstHeading, type Note, withMargins } from "./flow.ts";

const FIRST_VERSION = 0xc0;
const ENCRYPTED = 0x100;
const SECOND_TABLE_STREAM = 0x200;
/** The kinds of text, in the order in which they are stored. The header gives their lengths from byte 0x4c. */
const STORIES = ["body", "footnotes", "headers", "macros", "comments", "endnotes", "boxes", "headerBoxes"] as const;
const [FIELD_START, FIELD_RESULT, FIELD_END, CELL_END] = ["\x13", "\x14", "\x15", "\x07"];
const CHARACTERS: Record<string, string> = { "\v": "\n", "\t": "\t", "\x1e": "-" };
/** The list of headers starts with six separators. Then each section has six entries, of which these are headers. */
const HEADERS_OF_SECTION = [0, 1, 4];

/** Reads a .doc file of Word 97 or later. */
export function readDoc(file: CompoundFile): Document {
  return orDamaged(() => {
    const stream = file.read("WordDocument") ?? Buffer.alloc(0);
    const options = stream.readUInt16LE(0x0a);
    if (options & ENCRYPTED)
      throw new CorkboardError("unreadable", "The file is encrypted. Save a copy with no password.");
    if (stream.readUInt16LE(2) < FIRST_VERSION) throw needsLibreOffice("a file of Word 95 or earlier");
    const tableStream = file.read(options & SECOND_TABLE_STREAM ? "1Table" : "0Table") ?? Buffer.alloc(0);
    const tables: Tables = (place) =>
      tableStream.subarray(stream.readUInt32LE(0x9a + place * 8)).subarray(0, stream.readUInt32LE(0x9e + place * 8));
    return new DocReader(stream, tables).read();
  });
}

class DocReader {
  private readonly root = new Flow();
  private readonly tables: Tables;
  private readonly text: string;
  private readonly flags: Uint8Array;
  private readonly starts = [0];
  /** By the position that refers to them. */
  private readonly notes = new Map<number, Note>();

  constructor(stream: Buffer, tables: Tables) {
    this.tables = tables;
    ({ text: this.text, flags: this.flags } = docText(stream, tables));
    for (const at of STORIES.keys()) this.starts.push((this.starts[at] ?? 0) + stream.readUInt32LE(0x4c + at * 4));
  }

  read(): Document {
    this.readNotes("footnotes", TABLE.footnoteReferences, 2, (blocks, at) => ({ label: `${at + 1}`, blocks }));
    this.readNotes("endnotes", TABLE.endnoteReferences, 2, (blocks, at) => ({ label: `endnote ${at + 1}`, blocks }));
    const commenters = namesIn(this.tables(TABLE.commenters));
    this.readNotes("comments", TABLE.commentReferences, 30, (blocks, _at, record) => {
      return commentNote(commenters[record.readUInt16LE(20)] ?? "", blocks);
    });
    const body = this.blocksOf("body");
    const boxes = new Flow(this.root);
    boxes.note({ label: "text box", blocks: this.blocksOf("boxes") });
    const margins = this.partsOf("headers").slice(6);
    const margin = (isHeader: boolean): Block[] =>
      margins.filter((_, at) => HEADERS_OF_SECTION.includes(at % 6) === isHeader).flat();
    const headers = margin(true).concat(this.blocksOf("headerBoxes"));
    const hasChoices = /FORM(?:DROPDOWN|CHECKBOX)/.test(this.text);
    const warnings = hasChoices ? ["Its drop-down lists and check boxes were not read. Save it as DOCX."] : [];
    const blocks = withMargins(headers, body.concat(boxes.finish()), margin(false));
    return { title: firstHeading(body), blocks, warnings: [...warnings, ...this.root.warnings] };
  }

  private readNotes(
    story: "footnotes" | "endnotes" | "comments",
    references: number,
    recordBytes: number,
    noteOf: (blocks: Block[], index: number, record: Buffer) => Note,
  ): void {
    const parts = this.partsOf(story);
    const { positions, records } = listOf(this.tables(references), recordBytes);
    for (const [at, record] of records.entries())
      this.notes.set(positions[at] ?? 0, noteOf(parts[at] ?? [], at, record));
  }

  private partsOf(story: "footnotes" | "endnotes" | "comments" | "headers"): Block[][] {
    const { positions } = listOf(this.tables(TABLE[story]), 0);
    let done = 0;
    return positions.slice(1).map((end) => {
      const from = done;
      done = Math.max(done, end);
      return this.blocksOf(story, from, end);
    });
  }

  private blocksOf(story: (typeof STORIES)[number], from = 0, to = this.text.length): Block[] {
    const [start = 0, end = 0] = this.starts.slice(STORIES.indexOf(story));
    const flow = new Flow(this.root);
    // A field holds its code, then its result, and either may hold other fields.
    const inCode: boolean[] = [];
    let codes = 0;
    for (let at = start + from; at < Math.min(end, start + to, this.text.length); at++) {
      const [character, flags] = [this.text.charAt(at), this.flags[at] ?? 0];
      if (character === FIELD_START) {
        inCode.push(true);
        codes++;
      } else if (character === FIELD_RESULT || character === FIELD_END) {
        if (inCode.pop()) codes--;
        if (character === FIELD_RESULT) inCode.push(false);
      } else if (character === "\r" || character === "\f" || character === CELL_END)
        endParagraph(flow, character, flags);
      else if (codes === 0 && !(flags & IS.deleted)) {
        flow.note(this.notes.get(at));
        const look = { struck: !!(flags & IS.struck), hidden: !!(flags & IS.hidden), raised: !!(flags & IS.raised) };
        if (character >= " " || character in CHARACTERS) flow.write(CHARACTERS[character] ?? character, look);
      }
    }
    return flow.finish();
  }
}

function endParagraph(flow: Flow, character: string, flags: number): void {
  if (character === CELL_END && flags & IS.rowEnd) {
    flow.closeRow();
    return;
  }
  if ((character === CELL_END || flags & IS.inTable) && !flow.isInCell) flow.openCell();
  if (flags & IS.heading) flow.style({ kind: "heading", level: 1 });
  flow.closeParagraph();
  if (character === CELL_END) flow.closeCell();
}

function namesIn(table: Buffer): string[] {
  const names: string[] = [];
  for (let at = 0; at + 2 <= table.length; at += 2 + table.readUInt16LE(at) * 2) {
    names.push(table.toString("utf16le", at + 2, at + 2 + table.readUInt16LE(at) * 2));
  }
  return names;
}
