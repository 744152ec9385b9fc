import { CorkboardError } from "../errors.ts";

export const MIB = 1024 * 1024;

/** Each keeps the work under a 512 MiB heap. */
export const LIMITS = {
  /** HTML and text. */
  textBytes: 32 * MIB,
  markdownBytes: 16 * MIB,
  markdownParts: 250_000,
  /** PDF, office files, EPUB and mail, which are mostly pictures when they are large. */
  packedBytes: 128 * MIB,
  /** The parts of an office file or EPUB that hold text, once unpacked. */
  unpackedBytes: 64 * MIB,
  /** The same for a PDF, whose fonts and drawings count too. */
  pdfUnpackedBytes: 512 * MIB,
  xmlDepth: 200,
  htmlDepth: 5_000,
  htmlElements: 500_000,
  /** Lines of text or of a PDF; paragraphs and cells of an office file. */
  lines: 1_000_000,
  recipients: 10_000,
  attachments: 1_000,
  pdfPages: 5_000,
};

export function tooLarge(what: string): CorkboardError {
  return new CorkboardError("too_large", `${what}, which is past the reader's limit. Split it into smaller files.`);
}

export function checkSize(bytes: number, limit: number): void {
  if (bytes > limit) throw tooLarge(`The file is larger than ${limit / MIB} MiB`);
}

export function checkCount(count: number, limit: number, things: string): void {
  if (count > limit) throw tooLarge(`The document has more than ${limit.toLocaleString("en-US")} ${things}`);
}
