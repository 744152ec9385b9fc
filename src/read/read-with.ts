import { CorkboardError } from "../errors.ts";
import { cleanLine } from "./clean.ts";
import { isoDate } from "./dates.ts";
import { withoutGutenbergFrame } from "./gutenberg.ts";
import type { HtmlTools } from "./html/read-html.ts";
import { languageOf } from "./language.ts";
import { linksOf, resolverFor } from "./links.ts";
import type { Page, ReadOptions } from "./page.ts";
import { readByFormat } from "./readers.ts";
import { renderMarkdown } from "./to-markdown.ts";
import { renderText } from "./to-text.ts";

const LONGEST_FIELD = 500;

/** `readPage`, with a replaceable HTML classifier and fallback. */
export async function readWith(bytes: Uint8Array, options: ReadOptions, tools: HtmlTools): Promise<Page> {
  if (!(bytes instanceof Uint8Array)) {
    throw new CorkboardError("invalid_input", "readPage takes bytes. For a string, pass Buffer.from(text).");
  }
  const [format, whole] = await readByFormat(bytes, options, tools);
  const hasPages = format === "pdf" || format === "image";
  const { wordBoxes, envelope, attachments } = whole;
  const document = hasPages || envelope ? whole : withoutGutenbergFrame(whole);
  const { text, pages, marks, speakers } = renderText(document.blocks);
  const resolve = resolverFor(options.url, document.base);
  // Cloned, because a string slice keeps the whole document in memory while a batch result holds the title.
  const field = (value = ""): string => value && structuredClone(cleanLine(value.slice(0, LONGEST_FIELD)));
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
    ...(hasPages && { pages, wordBoxes }),
    ...(envelope && { envelope, attachments }),
    structure: { marks, speakers, ocr: document.ocr },
    links: linksOf(document, resolve),
    warnings: (document.warnings ?? []).map(field),
  };
}
