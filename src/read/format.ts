import { CorkboardError } from "../errors.ts";
import type { Page, ReadOptions } from "./page.ts";

const SIGNATURES: [RegExp, string][] = [
  [
    /^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP)/s,
    "a picture. Run text recognition (OCR) on it first",
  ],
  [/^\xd0\xcf.\xe0\xa1\xb1/, "an old or password-protected Office file. Save it as DOCX or PDF, with no password"],
  [/^\{\\rtf/, "an RTF file. Save it as DOCX, PDF or text"],
  [/^\p{Cc}\x8b/u, "a gzip archive. Unpack it first"],
];
const STARTS_AS_HTML = /^\s*(?:<\?xml[^>]*>\s*)?(?:<!--|<(?:!doctype\s+html|html|head|body|meta|title)[\s>])/i;
const STARTS_WITH_TAG =
  /^\s*<(?:p|div|h[1-6]|article|main|section|table|ul|ol|script|style|a|b|span|br|link|nav|header)[\s/>]/i;
/** Controls, private use and undecodable bytes, but not the start of a colour code. */
const NOT_TEXT = /[^\t-\r -~\xa0-\udfff\uf900-\ufffc](?!\[[\d;]*m)/g;
const CODE_EXTENSIONS = /^(?:json|jsonl|xml|ya?ml|toml|[cm]?[jt]sx?|py|rb|rs|go|java|c|h|cpp|css|sh|sql|csv|tsv)$/;

function start(bytes: Uint8Array, length: number): string {
  return Buffer.from(bytes.subarray(0, length)).toString("latin1");
}

/** Some servers send a few stray bytes before the header. */
export function isPdf(bytes: Uint8Array): boolean {
  return /(?:^|[\r\n])[\s\xef\xbb\xbf]{0,8}%PDF-\d\.\d\s/.test(start(bytes, 1024));
}

export function refuseKnownBinary(bytes: Uint8Array): void {
  const head = start(bytes, 16);
  const known = SIGNATURES.find(([signature]) => signature.test(head));
  if (known) throw new CorkboardError("unreadable", `This is ${known[1]}.`);
}

export function refuseBinaryText(text: string): void {
  const sample = text.slice(0, 8192);
  const odd = sample.match(NOT_TEXT)?.length ?? 0;
  if ((odd > 8 && odd > sample.length / 25) || (odd > sample.length / 10 && sample.includes("\0"))) {
    throw new CorkboardError(
      "unreadable",
      "This is a binary file. corkboard reads HTML, PDF, DOCX, EPUB, Markdown and text.",
    );
  }
}

/** Detects the format, trusting the content over its name and type. "code" is text whose lines must not change. */
export function textFormat(text: string, { url = "", contentType = "" }: ReadOptions): Page["format"] | "code" {
  const path = /^https?:/i.test(url) ? url.replace(/[?#].*/s, "").replace(/^https?:\/\/[^/]*/i, "") : url;
  const extension = /\.(\w+)$/.exec(path)?.[1]?.toLowerCase() ?? "";
  const type = contentType.split(";")[0]?.trim().toLowerCase() ?? "";
  const head = text.slice(0, 2048);
  if (type.includes("html")) return "html";
  const isMarkdown = type.includes("markdown") || /^(?:md|markdown|mdown|mdx)$/.test(extension);
  if (isMarkdown) return /^\s*<!doctype\s+html/i.test(head) ? "html" : "markdown";
  if (STARTS_AS_HTML.test(head) || (/^(?:x?html?|shtml)$/.test(extension) && type !== "text/plain")) return "html";
  if (CODE_EXTENSIONS.test(extension) || /json|xml|javascript|csv/.test(type)) return "code";
  if (type === "text/plain" || extension === "txt") return "text";
  if (STARTS_WITH_TAG.test(head)) return "html";
  return /^\s*(?:#{1,3} \S|---\r?\n\w+:)/.test(head) ? "markdown" : "text";
}
