import { CorkboardError } from "../../errors.ts";
import { turnedBox } from "../../ocr/raster.ts";
import type { Block } from "../document.ts";
import { listOfPages, type PagedDocument, type ReadSheet, readPages } from "../layout/read-pages.ts";
import { type ScanOptions, scanPage } from "../layout/scanned-page.ts";
import { type Layer, overlapAcross, overlapDown, REDACTED, type Word, widthOf } from "../layout/word.ts";
import { checkCount, LIMITS } from "../limits.ts";
import { infoOf } from "./info.ts";
import { type Pdf, withPdf } from "./pdfium.ts";
import { refuseBomb } from "./streams.ts";
import { textLayerOf } from "./text-layer.ts";

/** What programs put there when the writer gave no title. */
const NOT_A_TITLE = /^(?:untitled|about:blank|Microsoft Word - .*)$|\.(?:docx?|pdf|dvi|tex|indd|qxd|html?)$/i;
const OCR_SCALE = 300 / 72;
const OCR_PIXELS = 25_000_000;
const DYNAMIC_FORM = 2;

/** What the pages showed besides their words. Pages are counted from 1. */
interface Findings {
  links: Set<string>;
  hiding: number[];
  damaged: number[];
}

export async function readPdf(bytes: Uint8Array, options: ScanOptions = {}): Promise<PagedDocument> {
  await refuseBomb(bytes);
  return withPdf(bytes, options.password, (pdf) => documentOf(pdf, bytes, options));
}

async function documentOf(pdf: Pdf, bytes: Uint8Array, options: ScanOptions): Promise<PagedDocument> {
  const { api, handle } = pdf;
  const count = api.FPDF_GetPageCount(handle);
  checkCount(count, LIMITS.pdfPages, "pages");
  if (count === 1 && api.FPDF_GetFormType(handle) === DYNAMIC_FORM) {
    throw new CorkboardError(
      "unreadable",
      "The PDF is an XFA form, whose pages only Adobe Reader draws. Print it to a new PDF there.",
    );
  }
  const findings: Findings = { links: new Set(), hiding: [], damaged: [] };
  const document = await readPages(count, (index) => readSheet(pdf, index, findings, options), options).catch(
    (error: unknown) => {
      throw findings.damaged.length === count
        ? new CorkboardError("unreadable", "The PDF is damaged: no page of it opens. Save or download it again.")
        : error;
    },
  );
  const { links, hiding, damaged } = findings;
  const attached = api.FPDFDoc_GetAttachmentCount(handle);
  const warnings = [
    hiding.length > 0 &&
      `Text is hidden under black boxes on ${listOfPages(hiding)}. It was left out, but the file still holds it.`,
    pdf.isRepaired && "The PDF is cut short, so pages or parts of them may be missing. Download it again.",
    damaged.length > 0 && `The PDF is damaged: ${listOfPages(damaged)} did not open.`,
    attached > 0 &&
      `Files are attached to the PDF (${attached}), and were not read. Save them from a PDF viewer, and add them.`,
  ].filter((warning) => warning !== false);
  const field = (name: string): string | undefined => infoOf(pdf, bytes, name);
  const stated = field("Title");
  return {
    ...document,
    surroundings: [...links].map(
      (href): Block => ({ kind: "paragraph", text: "", spans: [{ start: 0, end: 0, href }] }),
    ),
    title:
      stated && !NOT_A_TITLE.test(stated)
        ? stated
        : document.blocks.slice(0, 5).find(({ kind }) => kind === "heading")?.text,
    author: field("Author"),
    date: field("CreationDate"),
    language: pdf.text((buffer, length) => api.EPDFCatalog_GetLanguage(handle, buffer, length)) || undefined,
    warnings: [...warnings, ...(document.warnings ?? [])],
  };
}

async function readSheet(pdf: Pdf, index: number, findings: Findings, options: ScanOptions): Promise<ReadSheet> {
  const read = pdf.withPage(index, (page) => {
    const text = textLayerOf(page);
    return { text, picture: text.lack && page.draw(OCR_SCALE, OCR_PIXELS) };
  });
  if (!read) {
    findings.damaged.push(index + 1);
    return { layers: [], comments: [] };
  }
  const { text, picture } = read;
  for (const link of text.links) findings.links.add(link);
  if (text.hidesText) findings.hiding.push(index + 1);
  if (!picture) return text;
  const { layer, quality } = await scanPage(picture.raster, picture.scale, options);
  // The PDF's own words are exact, so OCR only adds to them. It finds the black boxes again.
  const known = text.layers.map((own) => ({
    ...own,
    words: own.words.filter((word) => layer.words.length === 0 || word.text !== REDACTED),
  }));
  layer.words = withoutKnown(layer, known);
  if (layer.words.length > 0) return { ...text, layers: [...known, layer], scan: quality };
  return { ...text, scan: quality === "illegible" || text.lack === "letters" ? "illegible" : "blank" };
}

function withoutKnown(scanned: Layer, known: Layer[]): Word[] {
  const boxes = known.flatMap(({ words, turns, width, height }) =>
    words.map((word) => turnedBox(word, (scanned.turns - turns) & 3, width, height)),
  );
  return scanned.words.filter((word) => {
    const covered = boxes.reduce(
      (sum, box) => sum + (overlapDown(box, word) > word.size * 0.3 ? Math.max(0, overlapAcross(box, word)) : 0),
      0,
    );
    return covered < widthOf(word) * 0.4;
  });
}
