import type { Selection } from "./selection.ts";

export type Piece = string | Uint8Array;
/** A pattern for the start of a file, or a test of the file at a path. */
export type Signature = RegExp | ((path: string) => boolean);

interface BaseFormat {
  /** The format always holds the whole board, including rejected memos, and cannot be filtered. */
  wholeBoard?: boolean;
  /** How many times it reads each memo, for the time left. Default 1. */
  passes?: number;
}

export interface FileFormat extends BaseFormat {
  /** Recognises a file that this format wrote, which a new export may replace. */
  signature: Signature;
  /** The file, piece by piece. */
  write(selection: Selection): Iterable<Piece> | Promise<Iterable<Piece>>;
}

export interface OutputFile {
  /** Within the folder, with forward slashes. */
  name: string;
  text: Iterable<string>;
}

export interface FolderFormat extends BaseFormat {
  files(selection: Selection): Iterable<OutputFile>;
}
