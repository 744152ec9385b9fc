import { CorkboardError } from "../errors.ts";
import { decodeText } from "./decode.ts";
import { isImage } from "./image/signature.ts";
import { startsAsMbox } from "./mail/mbox.ts";
import type { ReadOptions } from "./page.ts";
import { isZip } from "./zip.ts";

/** "code" is text whose lines must not change. */
type TextFormat = "html" | "markdown" | "text" | "code" | "csv" | "subtitles" | "mail" | "mbox" | "mhtml" | "rtf";
export type Format = TextFormat | "zip" | "pdf" | "image" | "compound" | "gzip";

export const HEAD_BYTES = 8192;
/** Up to these sizes, reading takes less time than a frame or two of the interface. */
const QUICK_BYTES: Partial<Record<Format, number>> = { html: 262_144, text: 262_144, code: 262_144, markdown: 8192 };
const CONVERT_ADVICE = "`ingest` reads it where LibreOffice is installed. Or save it as DOCX, XLSX or PDF.";
const REFUSED: [RegExp, string][] = [
  [/^....ftyp(?:hei|hev|mif1|msf1|avi[fs])/s, "a HEIC or AVIF picture. Save it as JPEG"],
  [
    /^(?:....ftyp|ID3[\0-\t]|OggS\0|fLaC\0|RIFF....(?:WAVE|AVI )|.E\xdf\xa3)/s,
    "sound or video. Add its transcript or subtitles",
  ],
  [/^!BDN/, "an Outlook data file (PST or OST). Convert it to mbox, as `readpst` does"],
  [/^x\x9f>"/, "Outlook's winmail.dat. Unpack it, as `tnef` does"],
  [/^(?:\p{Cc}\x8b|7z\xbc\xaf|Rar!\p{Cc}|\xfd7zXZ|BZh\d1AY|.{257}ustar[\0 ][0 ])/su, "an archive. Unpack it first"],
];
/** WordPerfect, Write, Lotus 1-2-3, early Excel, and office files that are one XML document. */
const CONVERTIBLE =
  /^(?:\xffWPC|[12]\xbe\0\0\0\xab|\0\0\p{Cc}\0\p{Cc}\p{Cc}|\t\p{Cc}\p{Cc}\0)|^.{0,200}(?:<office:document |<\?mso-application )/su;
const HEADER_LINES =
  /^(?:\d{1,10} *\r?\n)?(?:From [^\n]*\n)?(?:[!-9;-~]{1,80}:[^\r\n]*(?:[\r\n]+[ \t]+\S[^\r\n]*)*(?:\r{0,2}\n|\r|$))+/;
const SUBTITLES = /^\s*(?:WEBVTT\b|\d{1,5}\s+\d\d?:\d\d:\d\d[,.]\d{1,3} *-->)/;
const STARTS_AS_HTML = /^\s*(?:<\?xml[^>]*>\s*)?(?:<!--|<(?:!doctype\s+html|html|head|body|meta|title)[\s>])/i;
const STARTS_WITH_TAG =
  /^\s*<(?:p|div|h[1-6]|article|main|section|table|ul|ol|script|style|a|b|span|br|link|nav|header)[\s/>]/i;
/** Controls, private use and undecodable bytes, but not the start of a colour code. */
const NOT_TEXT = /[^\t-\r -~\xa0-\udfff\uf900-\ufffc](?!\[[\d;]*m)/g;
const CODE_EXTENSIONS = /^(?:json|jsonl|xml|ya?ml|toml|[cm]?[jt]sx?|py|rb|rs|go|java|c|h|cpp|css|sh|sql)$/;

function start(bytes: Uint8Array, length: number): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1", 0, length);
}

/** Some servers send a few stray bytes before the header. */
export function isPdf(bytes: Uint8Array): boolean {
  const head = start(bytes, 1024);
  return head.includes("%PDF-") && /(?:^|[\r\n])[\s\xef\xbb\xbf]{0,8}%PDF-\d\.\d\s/.test(head);
}

export function needsLibreOffice(what: string): CorkboardError {
  return new CorkboardError("unreadable", `This is ${what}. ${CONVERT_ADVICE}`);
}

/** An error that has crossed from another thread has only its code and its message. */
export function isForLibreOffice(error: unknown): boolean {
  return error instanceof CorkboardError && error.message.endsWith(CONVERT_ADVICE);
}

export function refuseKnownBinary(bytes: Uint8Array): void {
  const head = start(bytes, 300);
  const known = REFUSED.find(([signature]) => signature.test(head));
  if (known) throw new CorkboardError("unreadable", `This is ${known[1]}.`);
  if (CONVERTIBLE.test(head)) throw needsLibreOffice("a less common kind of office file");
}

export function refuseBinaryText(text: string): void {
  const sample = text.slice(0, 8192);
  const odd = sample.match(NOT_TEXT)?.length ?? 0;
  if ((odd > 8 && odd > sample.length / 25) || (odd > sample.length / 10 && sample.includes("\0"))) {
    throw new CorkboardError(
      "unreadable",
      "This is a binary file of a kind that corkboard does not read. Save it as PDF or text.",
    );
  }
}

export function extensionOf(url: string): string {
  const path = /^https?:/i.test(url) ? url.replace(/[?#].*/s, "").replace(/^https?:\/\/[^/]*/i, "") : url;
  return /\.(\w+)$/.exec(path)?.[1]?.toLowerCase() ?? "";
}

/** A typed memo also starts with From and To, so mail must be named as such or have a header that only programs write. */
function mailFormat(head: string, extension: string, type: string): TextFormat | undefined {
  if (extension !== "eml" && startsAsMbox(head)) return "mbox";
  const headers = HEADER_LINES.exec(head)?.[0];
  if (!headers) return undefined;
  const has = (pattern: string): boolean => new RegExp(`^(?:${pattern})`, "im").test(headers);
  const isSaved = /^mht(?:ml)?$/.test(extension) || has("Content-Type:\\s*multipart/related");
  if (isSaved && !has("To:|Cc:|Received:|From:.*\\S@")) return "mhtml";
  if (/^(?:emlx?|mbox|msg|mht|mhtml)$/.test(extension) || type === "message/rfc822") return "mail";
  const isSent = has("Message-ID:|Received:|Return-Path:|Delivered-To:|MIME-Version:");
  return isSent || (extension !== "txt" && has("From:.*\\S@") && has("Date:")) ? "mail" : undefined;
}

function textFormat(text: string, { url = "", contentType = "" }: ReadOptions): TextFormat {
  const extension = extensionOf(url);
  const type = contentType.split(";")[0]?.trim().toLowerCase() ?? "";
  const head = text.slice(0, 2048);
  if (/^\s*\{\\rtf/.test(head)) return "rtf";
  if (type.includes("html")) return "html";
  const isMarkdown = type.includes("markdown") || /^(?:md|markdown|mdown|mdx)$/.test(extension);
  if (isMarkdown) return /^\s*<!doctype\s+html/i.test(head) ? "html" : "markdown";
  const mail = mailFormat(text.trimStart(), extension, type);
  if (mail) return mail;
  if (SUBTITLES.test(head) || (/^(?:srt|vtt)$/.test(extension) && head.includes("-->"))) return "subtitles";
  if (STARTS_AS_HTML.test(head) || (/^(?:x?html?|shtml)$/.test(extension) && type !== "text/plain")) return "html";
  if (/^[ct]sv$/.test(extension) || /csv|tab-separated/.test(type)) return "csv";
  if (CODE_EXTENSIONS.test(extension) || /json|xml|javascript/.test(type)) return "code";
  if (type === "text/plain" || extension === "txt") return "text";
  if (STARTS_WITH_TAG.test(head)) return "html";
  return /^\s*(?:#{1,3} \S|---\r?\n\w+:)/.test(head) ? "markdown" : "text";
}

/** Detects the format from the first bytes, trusting them over the name and the type. */
export function formatOf(bytes: Uint8Array, options: ReadOptions): Format {
  if (isZip(bytes)) return "zip";
  if (isImage(bytes)) return "image";
  const head = Buffer.from(bytes.buffer, bytes.byteOffset, Math.min(bytes.length, HEAD_BYTES));
  if (head.toString("hex", 0, 6) === "d0cf11e0a1b1") return "compound";
  if (head[0] === 0x1f && head[1] === 0x8b) return "gzip";
  const isWide = head.includes(0) || head[0] === 0xef;
  const format = textFormat(isWide ? decodeText(head).text : head.toString("latin1"), options);
  // A message may have a PDF in it, not encoded.
  return format !== "mail" && format !== "mbox" && isPdf(bytes) ? "pdf" : format;
}

/** Whether a host can read it on its own thread, with no pause that a user would see. */
export function isQuickToRead(bytes: Uint8Array, options: ReadOptions): boolean {
  return bytes.length <= (QUICK_BYTES[formatOf(bytes, options)] ?? -1);
}
