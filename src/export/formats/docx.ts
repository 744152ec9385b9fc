import { readFileSync } from "node:fs";
import type { IParagraphOptions, Paragraph, ParagraphChild } from "docx";
import { countStatementsOf } from "../../board/memo-list.ts";
import { CorkboardError } from "../../errors.ts";
import { isZip, openZip } from "../../read/zip.ts";
import { printable } from "../../text/printable.ts";
import type { FileFormat } from "../format.ts";
import type { Block, Run } from "../report/blocks.ts";
import { reportBlocks } from "../report/report.ts";

const AUTHOR = "corkboard";
const FONT = "Georgia";
/** The library builds the whole file in memory, at about 50 KB a footnote. */
const MAX_STATEMENTS = 20_000;
const MAX_PART_BYTES = 1 << 20;

// Sizes are in half points, and spacing in twentieths of a point.
const heading = (size: number, before: number): { run: object; paragraph: object } => ({
  run: { font: FONT, size, bold: true, color: "1F2937" },
  paragraph: { spacing: { before, after: 120 }, keepNext: true },
});
const STYLES = {
  document: { run: { font: FONT, size: 21 }, paragraph: { spacing: { after: 100, line: 264 } } },
  title: heading(40, 0),
  heading1: heading(30, 400),
  heading2: heading(23, 260),
  footnoteText: { run: { size: 16 }, paragraph: { spacing: { after: 50, line: 240 } } },
};
const LAYOUTS: Record<Block["kind"], IParagraphOptions> = {
  title: { heading: "Title" },
  section: { heading: "Heading1" },
  subsection: { heading: "Heading2" },
  paragraph: {},
  item: { bullet: { level: 0 } },
  subitem: { bullet: { level: 1 } },
};

/** XML cannot hold control characters or these two. */
function clean(text: string): string {
  return printable(text.replace(/\s+/g, " "))
    .toWellFormed()
    .replace(/[\ufffe\uffff]/g, "\ufffd");
}

/** Word names whoever saved a file last, so an export that someone has edited is not replaced. */
function isUneditedExport(path: string): boolean {
  const bytes = readFileSync(path);
  try {
    const properties = isZip(bytes) && openZip(bytes, MAX_PART_BYTES).read("docProps/core.xml");
    return Buffer.from(properties || "").includes(`<cp:lastModifiedBy>${AUTHOR}<`);
  } catch {
    return false;
  }
}

/** The report as a Word file, with real footnotes. */
export const docx: FileFormat = {
  signature: isUneditedExport,
  async write(selection) {
    if (countStatementsOf(selection.board, selection.heads) > MAX_STATEMENTS) {
      const advice = "Export some nodes or a path, or use the markdown format, which has no limit";
      throw new CorkboardError("too_large", `A Word report holds at most 20,000 statements. ${advice}.`);
    }
    const word = await import("docx");
    const footnotes: Record<number, { children: Paragraph[] }> = {};
    let noteCount = 0;
    const childOf = (run: Run): ParagraphChild => {
      if (typeof run === "string") return new word.TextRun(clean(run));
      if ("style" in run)
        return new word.TextRun({ text: clean(run.text), bold: run.style === "bold", italics: run.style === "italic" });
      if ("url" in run) return new word.TextRun(clean(run.url));
      footnotes[++noteCount] = {
        children: [new word.Paragraph({ style: "FootnoteText", children: [" ", ...run.footnote].map(childOf) })],
      };
      return new word.FootnoteReferenceRun(noteCount);
    };
    const blocks = [...reportBlocks(selection)].filter((block) => block !== undefined);
    const children = blocks.map(
      ({ kind, runs }) => new word.Paragraph({ ...LAYOUTS[kind], children: runs.map(childOf) }),
    );
    const pageNumber = new word.Paragraph({
      alignment: "center",
      children: [new word.TextRun({ children: [word.PageNumber.CURRENT], size: 18 })],
    });
    const document = new word.Document({
      title: clean(String(blocks[0]?.runs[0] ?? "")),
      creator: AUTHOR,
      lastModifiedBy: AUTHOR,
      styles: { default: STYLES },
      footnotes,
      sections: [{ children, footers: { default: new word.Footer({ children: [pageNumber] }) } }],
    });
    return [await word.Packer.toBuffer(document)];
  },
};
