import { CorkboardError } from "../errors.ts";
import { mayBeMisread } from "../text/misread.ts";
import { decodeText, plainUtf8 } from "./decode.ts";
import type { Document } from "./document.ts";
import { type Format, formatOf, needsLibreOffice, refuseBinaryText, refuseKnownBinary } from "./format.ts";
import { declaredCharset } from "./html/charset.ts";
import type { HtmlTools } from "./html/read-html.ts";
import type { HtmlSource } from "./html/scan.ts";
import { checkCount, checkSize, LIMITS } from "./limits.ts";
import type { Page, ReadOptions } from "./page.ts";
import { readPlainText, withoutColourCodes } from "./plain-text.ts";
import { openZip } from "./zip.ts";
import { WORD_PART, zipFormat } from "./zip-format.ts";

type ReadResult = [format: Page["format"], document: Document & Pick<Page, "wordBoxes" | "envelope" | "attachments">];

// An import costs tens of microseconds even when the module is loaded, and these two read most files.
let htmlReader: typeof import("./html/read-html.ts") | undefined;
let mailReader: typeof import("./mail/read-mail.ts") | undefined;

/** Chooses the reader for a file's format. Each is loaded on first use. */
export async function readByFormat(bytes: Uint8Array, options: ReadOptions, tools: HtmlTools): Promise<ReadResult> {
  checkSize(bytes.length, LIMITS.packedBytes);
  const format = formatOf(bytes, options);
  switch (format) {
    case "pdf":
      return ["pdf", await (await import("./pdf/read-pdf.ts")).readPdf(bytes, options)];
    case "image":
      return ["image", await (await import("./image/read-image.ts")).readImage(bytes, options)];
    case "zip":
      return readZip(bytes, readEmbedded);
    case "compound":
      return readCompound(bytes);
    case "rtf":
      return ["rtf", (await import("./office/rtf.ts")).readRtf(bytes)];
    case "mail":
    case "mbox":
      mailReader ??= await import("./mail/read-mail.ts");
      return ["mail", await (format === "mail" ? mailReader.readMessage(bytes) : mailReader.readMailbox(bytes))];
    case "mhtml":
      return readSavedPage(bytes, tools);
    default:
      return readText(bytes, format, options, tools);
  }
}

/** A part that a DOCX shows in its text. All of it is content, so no classifier chooses among its blocks. */
async function readEmbedded(bytes: Uint8Array, name: string): Promise<Document> {
  const format = formatOf(bytes, { url: name });
  const refuse = (): Promise<never> => Promise.reject(new Error("it is not text"));
  if (format === "zip") return (await readZip(bytes, refuse))[1];
  if (format === "rtf" || format === "text") return (await readByFormat(bytes, {}, {}))[1];
  const { parseMime } = await import("./mail/mime.ts");
  const isMime = format === "mhtml" || format === "mail";
  if (!isMime && format !== "html") return refuse();
  const html = isMime ? (await parseMime(bytes)).html : decodeText(bytes, { charset: declaredCharset(bytes) }).text;
  return { blocks: (await import("./html/parse.ts")).parseHtml(html ?? "").blocks };
}

async function readZip(bytes: Uint8Array, embedded: typeof readEmbedded): Promise<ReadResult> {
  const zip = openZip(bytes, LIMITS.unpackedBytes);
  const format = zipFormat(zip);
  switch (format) {
    case "docx": {
      const mainPart = zip.names.find((name) => WORD_PART.test(name)) ?? "";
      return ["docx", await (await import("./office/docx.ts")).readDocx(zip, mainPart, embedded)];
    }
    case "pptx":
      return ["slides", (await import("./office/pptx.ts")).readPptx(zip)];
    case "xlsx":
      return ["spreadsheet", (await import("./office/spreadsheet.ts")).readWorkbook(bytes, zip)];
    case "epub":
      return ["epub", (await import("./epub.ts")).readEpub(zip)];
    case "other office file":
      throw needsLibreOffice("a less common kind of office file");
    case "archive":
      throw new CorkboardError(
        "unreadable",
        "This zip is an archive, not one document. `ingest` reads each file in it.",
      );
    default: {
      const kind = ({ odt: "odt", odp: "slides", ods: "spreadsheet" } as const)[format];
      return [kind, (await import("./office/open-document.ts")).readOpenDocument(zip, kind)];
    }
  }
}

async function readCompound(bytes: Uint8Array): Promise<ReadResult> {
  const file = (await import("./office/compound-file.ts")).openCompoundFile(bytes);
  if (file.names.includes("WordDocument")) return ["doc", (await import("./office/doc.ts")).readDoc(file)];
  if (file.names.includes("EncryptedPackage")) {
    throw new CorkboardError("unreadable", "This Office file is encrypted. Save a copy with no password.");
  }
  if (!file.names.some((name) => name.startsWith("__substg1.0_"))) throw needsLibreOffice("an old Office file");
  return ["mail", await (await import("./mail/outlook.ts")).readOutlook(bytes)];
}

async function readSavedPage(bytes: Uint8Array, tools: HtmlTools): Promise<ReadResult> {
  const { html, text = "", subject, headers, warnings } = await (await import("./mail/mime.ts")).parseMime(bytes);
  checkSize((html ?? text).length, LIMITS.textBytes);
  const page = html ? (await readHtml(html, tools))[1] : readPlainText(text);
  const base = page.base ?? headers.find(({ key }) => key.endsWith("content-location"))?.value;
  return ["html", { ...page, title: page.title || subject, base, warnings: [...warnings, ...(page.warnings ?? [])] }];
}

async function readText(
  bytes: Uint8Array,
  format: Format,
  options: ReadOptions,
  tools: HtmlTools,
): Promise<ReadResult> {
  refuseKnownBinary(bytes);
  checkSize(bytes.length, LIMITS.textBytes);
  // Most of a web page is never read, so it is not decoded whole.
  const utf8 = format === "html" ? plainUtf8(bytes) : undefined;
  if (utf8) {
    refuseBinaryText(utf8.toString("utf8", 0, 8192));
    return readHtml(utf8, tools);
  }
  const sent = /charset\s*=\s*["']?([\w:-]+)/i.exec(options.contentType ?? "")?.[1];
  // Servers send these two by default, so the page's own declaration takes priority.
  const isDefault = sent === undefined || /^(?:utf-?8|iso-8859-1)$/i.test(sent);
  const { text, encoding, guessed } = decodeText(bytes, {
    charset: isDefault ? (declaredCharset(bytes) ?? sent) : sent,
  });
  refuseBinaryText(text);
  const [read, document] = format === "html" ? await readHtml(text, tools) : await readDecoded(text, format);
  // Shift JIS starts its letters with bytes that the other code pages hardly use, so a few are enough to know it.
  const looksWrong = guessed && (encoding === "shift_jis" ? /[\uff61-\uff9f\ufffd]/.test(text) : mayBeMisread(text));
  const advice = looksWrong ? " Some letters look wrong: save it as UTF-8 and add it again." : "";
  const warnings = guessed
    ? [`The encoding is not stated, or stated wrongly. It was read as ${encoding}.${advice}`]
    : [];
  return [read, { ...document, warnings: [...warnings, ...(document.warnings ?? [])] }];
}

async function readHtml(source: HtmlSource, tools: HtmlTools): Promise<ReadResult> {
  htmlReader ??= await import("./html/read-html.ts");
  return ["html", await htmlReader.readHtml(source, tools)];
}

async function readDecoded(source: string, format: Format): Promise<ReadResult> {
  const text = withoutColourCodes(source);
  const lineEnd = /\r\n?|[\n\t]/g;
  for (let lines = 1; lineEnd.test(text); lines++) checkCount(lines, LIMITS.lines, "lines and cells");
  if (format === "markdown") return [format, (await import("./markdown.ts")).readMarkdown(text)];
  if (format === "subtitles") return [format, (await import("./subtitles.ts")).readSubtitles(text)];
  if (format === "csv") return ["spreadsheet", (await import("./office/spreadsheet.ts")).readCsv(text)];
  return ["text", format === "code" ? { blocks: [{ kind: "code", text }] } : readPlainText(text)];
}
