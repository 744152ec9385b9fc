import type { Selection } from "./selection.ts";

interface BaseFormat {
  /** The format always holds the whole board, including rejected memos, and cannot be filtered. */
  wholeBoard?: boolean;
}

export interface FileFormat extends BaseFormat {
  /** Matches the start of a file that this format wrote, which a new export may replace. */
  signature: RegExp;
  /** The file's text, piece by piece. */
  write(selection: Selection): Iterable<string>;
}

export interface OutputFile {
  /** Within the folder, with forward slashes. */
  name: string;
  text: Iterable<string>;
}

export interface FolderFormat extends BaseFormat {
  files(selection: Selection): Iterable<OutputFile>;
}
