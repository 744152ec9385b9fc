import type { LongCallOptions } from "../progress.ts";
import type { Structure } from "../text/structure.ts";

/** A document as `readPage` returns it: its main content, metadata and links. */
export interface Page {
  format:
    | "html"
    | "pdf"
    | "image"
    | "docx"
    | "doc"
    | "rtf"
    | "odt"
    | "slides"
    | "spreadsheet"
    | "subtitles"
    | "mail"
    | "epub"
    | "text"
    | "markdown";
  /** Empty when the document states none. */
  title: string;
  author?: string;
  /** ISO 8601, as exact as the document is: "1818", "1818-01" or "1818-01-01". */
  date?: string;
  /** A BCP 47 tag, such as "en" or "de-AT". */
  language?: string;
  /** What a board stores and quotes: no markup, and one blank line between paragraphs. */
  text: string;
  markdown: string;
  /** For a PDF or a picture, the offset in `text` at which each page starts. */
  pages?: number[];
  /** Absolute addresses, each once, those of the main content first. */
  links: { url: string; text: string }[];
  /** Problems that did not stop the reading, such as a guessed encoding or PDF pages with no text. */
  warnings: string[];
  publisher?: string;
  /** @internal */
  structure?: Structure;
  /** @internal */
  wordBoxes?: Uint32Array[];
  /** @internal */
  envelope?: Envelope;
  /** @internal */
  attachments?: Attachment[];
}

/** Who sent a message to whom. A name or an address is empty where the headers give none. */
export interface Envelope {
  from?: { name: string; address: string };
  to: { name: string; address: string }[];
  copied: { name: string; address: string }[];
  subject: string;
  isAutomatic: boolean;
  isDraft: boolean;
}

export interface Attachment {
  name: string;
  bytes: Uint8Array;
}

/** Options of `readPage`. With no `url` or `contentType`, the format and encoding are detected from the bytes. */
export interface ReadOptions extends LongCallOptions {
  /** The base for relative links. A bare file name also works: its extension helps to detect the format. */
  url?: string;
  /** The Content-Type header, with its charset if it has one. */
  contentType?: string;
  /** Opens an encrypted PDF. */
  password?: string;
  /** Tesseract's codes, such as `["deu", "fra"]`. Default: chosen among the languages that are installed. */
  ocrLanguages?: string[];
}
