export interface Page {
  format: "html" | "pdf" | "docx" | "epub" | "text" | "markdown";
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
  /** For a PDF, the offset in `text` at which each page starts. */
  pages?: number[];
  /** Absolute addresses, each once, those of the main content first. */
  links: { url: string; text: string }[];
  warnings: string[];
}

export interface ReadOptions {
  /** Where the bytes came from. A bare file name will do: its extension helps to tell the format. */
  url?: string;
  /** The Content-Type header, with its charset if it has one. */
  contentType?: string;
}
