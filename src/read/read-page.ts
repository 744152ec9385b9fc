import type { Page, ReadOptions } from "./page.ts";
import { readWith } from "./read-with.ts";

export type { Page, ReadOptions } from "./page.ts";

/** Changes whenever the same bytes may give other text. */
export const READER_VERSION: string = "2";

/**
 * Reads a web page, PDF, scan, office file, message, book, subtitles or text. It runs no script and loads nothing.
 * Throws `unreadable` for an unknown, encrypted or damaged file, `too_large` past a limit, and
 * `invalid_input` if `bytes` is not a Uint8Array.
 */
export function readPage(bytes: Uint8Array, options: ReadOptions = {}): Promise<Page> {
  return readWith(bytes, options, {});
}
