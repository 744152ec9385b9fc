import { Parser } from "htmlparser2";
import { CorkboardError } from "../errors.ts";
import { decodeText } from "./decode.ts";

/** Changes whenever the same bytes may give other text. */
export const READER_VERSION: string = "1";

export interface Page {
  format: "html" | "pdf" | "docx" | "epub" | "text" | "markdown";
  title: string;
  author?: string;
  date?: string;
  language?: string;
  text: string;
  markdown: string;
  pages?: number[];
  links: { url: string; text: string }[];
  warnings: string[];
}

export interface ReadOptions {
  url?: string;
  contentType?: string;
}

export async function readPage(bytes: Uint8Array, options: ReadOptions = {}): Promise<Page> {
  let source = decodeText(bytes, { charset: /charset="?([\w-]+)/i.exec(options.contentType ?? "")?.[1] }).text;
  if (source.includes("\0")) throw new CorkboardError("unreadable", "This is a binary file, not a document.");
  const isHtml = /html/i.test(options.contentType ?? "") || /^\s*<[!a-z]/i.test(source);
  const links: Page["links"] = [];
  let title = /^(?:Title:|#) (.+)/m.exec(source)?.[1]?.trim() ?? "";
  if (isHtml) {
    let body = "";
    let skipped = 0;
    let inTitle = false;
    const skip = /^(script|style|nav|footer|title|noscript|template)$/;
    const inline = /^(a|b|i|em|strong|span|sup|sub|code)$/;
    title = "";
    new Parser({
      onopentag(name, { href }): void {
        inTitle = name === "title";
        if (skip.test(name)) skipped++;
        if (!inline.test(name)) body += "\n\n";
        if (name === "a" && href && URL.canParse(href, options.url))
          links.push({ url: new URL(href, options.url).href, text: "" });
      },
      ontext(text): void {
        if (inTitle) title += text;
        if (!skipped) body += text.replace(/\s+/g, " ");
      },
      onclosetag(name): void {
        inTitle = false;
        if (skip.test(name)) skipped--;
        if (!inline.test(name)) body += "\n\n";
      },
    }).end(source);
    source = body;
  }
  const text = source
    .normalize("NFC")
    .split(/\n\s*\n/)
    .map((paragraph) => paragraph.replace(/[\s\p{Cc}]+/gu, " ").trim())
    .filter(Boolean)
    .join("\n\n");
  const format = isHtml ? "html" : /\.md$/i.test(options.url ?? "") ? "markdown" : "text";
  return { format, title: title.trim(), text, markdown: text, links, warnings: [] };
}
