import { CorkboardError } from "../errors.ts";
import { mayBeMisread } from "../text/misread.ts";
import { cleanLine } from "./clean.ts";
import { isoDate } from "./dates.ts";
import { decodeText, plainUtf8 } from "./decode.ts";
import type { Document } from "./document.ts";
import { isPdf, refuseBinaryText, refuseKnownBinary, textFormat } from "./format.ts";
import { withoutGutenbergFrame } from "./gutenberg.ts";
import { declaredCharset } from "./html/charset.ts";
import type { HtmlTools } from "./html/read-html.ts";
import type { HtmlSource } from "./html/scan.ts";
import { languageOf } from "./language.ts";
import { checkCount, checkSize, LIMITS } from "./limits.ts";
import { linksOf, resolverFor } from "./links.ts";
import type { Page, ReadOptions } from "./page.ts";
import { readPlainText } from "./plain-text.ts";
import { renderMarkdown } from "./to-markdown.ts";
import { renderText } from "./to-text.ts";
import { isZip, openZip } from "./zip.ts";

type ReadResult = [format: Page["format"], document: Document];

const LONGEST_FIELD = 500;
/** As in a saved log. Cleaning would drop the escape and leave the rest. */
const COLOUR_CODE = /(?!\s)\p{Cc}\[[\d;]{0,40}[mK]/gu;

let htmlReader: typeof import("./html/read-html.ts") | undefined;

/** `readPage`, with a replaceable HTML classifier and fallback. */
export async function readWith(bytes: Uint8Array, options: ReadOptions, tools: HtmlTools): Promise<Page> {
  if (!(bytes instanceof Uint8Array)) {
    throw new CorkboardError("invalid_input", "readPage takes bytes. For a string, pass Buffer.from(text).");
  }
  const isPacked = isZip(bytes) || isPdf(bytes);
  checkSize(bytes.length, isPacked ? LIMITS.packedBytes : LIMITS.textBytes);
  const [format, whole] = isPacked ? await readPacked(bytes) : await readText(bytes, options, tools);
  const document = format === "pdf" ? whole : withoutGutenbergFrame(whole);
  const { text, pages, marks, speakers } = renderText(document.blocks);
  const resolve = resolverFor(options.url, document.base);
  // Cloned, because a string slice keeps the whole document in memory while a batch result holds the title.
  const field = (value = ""): string => structuredClone(cleanLine(value.slice(0, LONGEST_FIELD)));
  const [author, date, language] = [
    field(document.author),
    isoDate(document.date),
    languageOf(document.language, text),
  ];
  return {
    format,
    title: field(document.title),
    ...(author && { author }),
    ...(document.publisher && { publisher: field(document.publisher) }),
    ...(date && { date }),
    ...(language && { language }),
    text,
    markdown: renderMarkdown(document.blocks, resolve),
    ...(format === "pdf" && { pages }),
    structure: { marks, speakers, ocr: document.ocr },
    links: linksOf(document, resolve),
    warnings: (document.warnings ?? []).map(field),
  };
}

async function readPacked(bytes: Uint8Array): Promise<ReadResult> {
  if (!isZip(bytes)) return ["pdf", await (await import("./pdf/read-pdf.ts")).readPdf(bytes)];
  const zip = openZip(bytes, LIMITS.unpackedBytes);
  const wordPart = zip.names.find((name) => /^word[/\\]document\d*\.xml$/i.test(name));
  if (wordPart) return ["docx", (await import("./docx.ts")).readDocx(zip, wordPart)];
  const { EPUB_CONTAINER, readEpub } = await import("./epub.ts");
  if (zip.names.includes(EPUB_CONTAINER)) return ["epub", readEpub(zip)];
  throw new CorkboardError(
    "unreadable",
    "This zip is neither a DOCX nor an EPUB. Unpack it, or save the document as DOCX or PDF.",
  );
}

async function readText(bytes: Uint8Array, options: ReadOptions, tools: HtmlTools): Promise<ReadResult> {
  refuseKnownBinary(bytes);
  // Most of a web page is never read, so it is not decoded whole.
  const utf8 = plainUtf8(bytes);
  const head = utf8?.toString("utf8", 0, 8192) ?? "";
  refuseBinaryText(head);
  if (utf8 && textFormat(head, options) === "html") return readHtml(utf8, tools);
  const sent = /charset\s*=\s*["']?([\w:-]+)/i.exec(options.contentType ?? "")?.[1];
  // Servers send these two by default, so the page's own declaration takes priority.
  const isDefault = sent === undefined || /^(?:utf-?8|iso-8859-1)$/i.test(sent);
  const { text, encoding, guessed } = decodeText(bytes, {
    charset: isDefault ? (declaredCharset(bytes) ?? sent) : sent,
  });
  refuseBinaryText(text);
  const [format, document] = await readDecoded(text, options, tools);
  const advice = guessed && mayBeMisread(text) ? " Some letters look wrong: save it as UTF-8 and add it again." : "";
  const warnings = guessed
    ? [`The encoding is not stated, or stated wrongly. It was read as ${encoding}.${advice}`]
    : [];
  return [format, { ...document, warnings: [...warnings, ...(document.warnings ?? [])] }];
}

async function readHtml(source: HtmlSource, tools: HtmlTools): Promise<ReadResult> {
  htmlReader ??= await import("./html/read-html.ts");
  return ["html", await htmlReader.readHtml(source, tools)];
}

async function readDecoded(source: string, options: ReadOptions, tools: HtmlTools): Promise<ReadResult> {
  const format = textFormat(source, options);
  if (format === "html") return readHtml(source, tools);
  const text = source.replace(COLOUR_CODE, "");
  const lineEnd = /\r\n?|[\n\t]/g;
  for (let lines = 1; lineEnd.test(text); lines++) checkCount(lines, LIMITS.lines, "lines and cells");
  if (format === "markdown") return [format, (await import("./markdown.ts")).readMarkdown(text)];
  return ["text", format === "code" ? { blocks: [{ kind: "code", text }] } : readPlainText(text)];
}
