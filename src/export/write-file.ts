import { createHash, randomUUID } from "node:crypto";
import { closeSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { firstBytes, makeFolder } from "../config/files.ts";
import { CorkboardError } from "../errors.ts";
import type { LongCallOptions } from "../progress.ts";
import type { Piece, Signature } from "./format.ts";

const BUFFER_CHARS = 256 * 1024;
const TURN_MS = 50;
const HEAD_BYTES = 256;

export interface WriteOptions extends LongCallOptions {
  overwrite?: boolean;
  /** Kept up to date by whatever makes the text. */
  progress: { done: number; total: number };
}

/** Streams text to new files, yielding to the event loop at intervals. */
export class Writer {
  bytes = 0;
  readonly #options: WriteOptions;
  #turnEnds = 0;

  constructor(options: WriteOptions) {
    this.#options = options;
  }

  /** Returns the file's SHA-256. */
  async write(path: string, text: Iterable<Piece>): Promise<string> {
    makeFolder(dirname(path));
    const file = openSync(path, "wx");
    const hash = createHash("sha256");
    let buffer = "";
    const flush = (raw: Uint8Array = new Uint8Array()): void => {
      const bytes = Buffer.concat([Buffer.from(buffer), raw]);
      buffer = "";
      writeFileSync(file, bytes);
      hash.update(bytes);
      this.bytes += bytes.length;
    };
    try {
      for (const piece of text) {
        if (typeof piece === "string") buffer += piece;
        else flush(piece);
        if (buffer.length > BUFFER_CHARS) flush();
        if (performance.now() > this.#turnEnds) await this.#pause();
      }
      flush();
    } finally {
      closeSync(file);
    }
    return hash.digest("hex");
  }

  async #pause(): Promise<void> {
    const { done, total } = this.#options.progress;
    this.#options.onProgress?.({ step: "export", done: Math.min(done, total), total });
    await nextTurn();
    if (this.#options.signal?.aborted) throw new CorkboardError("cancelled", "Cancelled. Nothing was written.");
    this.#turnEnds = performance.now() + TURN_MS;
  }
}

/** The path to write, with symlinks resolved. Throws rather than replace a file that is not an earlier export. */
function destination(path: string, signature: Signature, overwrite = false): string {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (!existing) return path;
  if (!existing.isFile()) {
    throw new CorkboardError("conflict", `${path} is not a file, and this format is one. Name a file.`);
  }
  const isOurs = (): boolean =>
    signature instanceof RegExp ? signature.test(firstBytes(path, HEAD_BYTES).toString()) : signature(path);
  if (overwrite || existing.size === 0 || isOurs()) {
    return realpathSync(path);
  }
  throw new CorkboardError(
    "conflict",
    `${path} exists, and is not an earlier export in this format. Choose another path, or pass overwrite.`,
  );
}

/** Writes atomically, through a temporary file. */
export async function writeExportFile(
  out: string,
  text: Iterable<Piece>,
  options: WriteOptions & { signature: Signature },
): Promise<{ files: number; bytes: number }> {
  const path = destination(out, options.signature, options.overwrite);
  const temporary = `${path}.${randomUUID().slice(0, 8)}.tmp`;
  const writer = new Writer(options);
  try {
    await writer.write(temporary, text);
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
  return { files: 1, bytes: writer.bytes };
}
