import { getDocumentProxy, getResolvedPDFJS } from "unpdf";
import { z } from "zod";
import { CorkboardError, messageOf } from "../../errors.ts";
import type { Block, Document } from "../document.ts";
import { checkCount, LIMITS } from "../limits.ts";
import { linesOf, type PdfLine, withoutRunningLines } from "./lines.ts";
import { blocksOf } from "./paragraphs.ts";
import { refuseBomb } from "./streams.ts";
import { placesIn } from "./structure.ts";

type Pdf = Awaited<ReturnType<typeof getDocumentProxy>>;

const Field = z.string().trim().min(1).optional().catch(undefined);
const Info = z.object({ Title: Field, Author: Field, CreationDate: Field, Language: Field });
const Link = z.object({ url: z.string() });
/** What programs put there when the writer gave no title. */
const NOT_A_TITLE = /^(?:untitled|about:blank|Microsoft Word - .*)$|\.(?:docx?|pdf|dvi|tex|indd|qxd|html?)$/i;

export async function readPdf(bytes: Uint8Array): Promise<Document> {
  await refuseBomb(bytes);
  // Loaded first, so that a failure to load is not blamed on the file.
  await getResolvedPDFJS();
  let pdf: Pdf | undefined;
  try {
    // PDF.js takes the buffer away from its caller, so it gets a copy.
    pdf = await getDocumentProxy(new Uint8Array(bytes), { verbosity: 0, useSystemFonts: false, useWasm: false });
    return await documentOf(pdf);
  } catch (cause) {
    if (cause instanceof CorkboardError) throw cause;
    const isLocked = cause instanceof Error && cause.name === "PasswordException";
    const message = isLocked
      ? "The PDF is encrypted. Save a copy with no password."
      : `The PDF is damaged (${messageOf(cause)}). Save or download it again.`;
    throw new CorkboardError("unreadable", message, { cause });
  } finally {
    await pdf?.loadingTask.destroy();
  }
}

async function documentOf(pdf: Pdf): Promise<Document> {
  checkCount(pdf.numPages, LIMITS.pdfPages, "pages");
  const pages: PdfLine[][] = [];
  const surroundings: Block[] = [];
  let lineCount = 0;
  for (let number = 1; number <= pdf.numPages; number++) {
    const page = await pdf.getPage(number);
    const { items } = await page.getTextContent({ includeMarkedContent: true });
    // A broken structure does not make the text unreadable.
    const lines = linesOf(items, placesIn(await page.getStructTree().catch(() => null)));
    pages.push(lines);
    lineCount += lines.length;
    checkCount(lineCount, LIMITS.lines, "lines");
    for (const annotation of await page.getAnnotations()) {
      const href = Link.safeParse(annotation).data?.url;
      if (href) surroundings.push({ kind: "paragraph", text: "", spans: [{ start: 0, end: 0, href }] });
    }
    page.cleanup();
  }
  const body = withoutRunningLines(pages);
  const sizes = body.map((lines) => lines.reduce((sum, { text }) => sum + text.length, 0));
  const isScan = sizes.every((size) => size === 0);
  if (isScan)
    throw new CorkboardError(
      "unreadable",
      "The PDF is a scan: its pages hold no text. Run text recognition (OCR) on it first.",
    );
  const blocks = blocksOf(body);
  const info = Info.parse((await pdf.getMetadata()).info);
  const title =
    info.Title && !NOT_A_TITLE.test(info.Title)
      ? info.Title
      : blocks.slice(0, 5).find(({ kind }) => kind === "heading")?.text;
  return {
    blocks,
    surroundings,
    title,
    author: info.Author,
    date: info.CreationDate,
    language: info.Language,
    warnings: emptyPageWarning(sizes),
  };
}

function emptyPageWarning(sizes: number[]): string[] {
  const empty = sizes.flatMap((size, index) => (size === 0 ? index + 1 : []));
  const listed = `${empty.slice(0, 20).join(", ")}${empty.length > 20 ? ", …" : ""}`;
  return empty.length > 0
    ? [`No text on ${empty.length} of ${sizes.length} pages, which are blank or scanned: ${listed}.`]
    : [];
}
