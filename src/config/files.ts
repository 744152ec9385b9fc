import { randomUUID } from "node:crypto";
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statfsSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { CorkboardError, codeOf, messageOf } from "../errors.ts";

export function freeMebibytes(folder: string): number {
  if (!existsSync(folder)) return freeMebibytes(dirname(folder));
  const { bavail, bsize } = statfsSync(folder);
  return Math.floor((bavail * bsize) / 2 ** 20);
}

/** Turns a failed write into an error that says what to do. */
export function storageError(error: unknown, path: string): CorkboardError {
  const code = codeOf(error) ?? "";
  let cause = messageOf(error);
  // SQLite reports some full disks as a plain I/O error.
  const isFull =
    /ENOSPC|EDQUOT|SQLITE_FULL/.test(code) ||
    (/SQLITE_(IOERR|CANTOPEN)/.test(code) && freeMebibytes(dirname(path)) === 0);
  if (isFull) cause = "the disk is full. Free some space and run this again";
  if (/EACCES|EPERM|EROFS|SQLITE_READONLY/.test(code)) cause = "it is read-only. Copy it somewhere you can write";
  return new CorkboardError("storage_failed", `Could not write ${path}: ${cause}.`, { cause: error });
}

/**
 * Makes a folder and its parents. Node's `recursive` option hangs on file systems that refuse folders, such as /proc.
 */
export function makeFolder(path: string): void {
  if (existsSync(path)) return;
  if (dirname(path) !== path) makeFolder(dirname(path));
  try {
    mkdirSync(path);
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
  }
}

/** Readers see the old file or the whole new one, also when the process is killed. */
export function writeFileAtomically(
  path: string,
  content: string | Uint8Array | (string | Uint8Array)[],
  options: { mode?: number; flush?: boolean } = {},
): void {
  const draft = `${path}.${randomUUID()}.tmp`;
  try {
    makeFolder(dirname(path));
    const file = openSync(draft, "w", options.mode);
    try {
      for (const piece of Array.isArray(content) ? content : [content]) writeFileSync(file, piece);
      if (options.flush) fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(draft, path);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    throw storageError(error, path);
  }
}

/** Where a path really leads, through links, even if its last parts do not exist yet. */
export function realLocation(path: string): string {
  if (existsSync(path) || dirname(path) === path) return realpathSync(path);
  return join(realLocation(dirname(path)), basename(path));
}

export function isInside(folder: string, path: string): boolean {
  const route = relative(realLocation(resolve(folder)), realLocation(resolve(folder, path)));
  return route !== ".." && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}

/** Whether this user can write a path or, if it does not exist yet, make it. */
export function isWritable(path: string): boolean {
  if (!existsSync(path) && dirname(path) !== path) return isWritable(dirname(path));
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

export function firstBytes(path: string, count: number): Buffer {
  const file = openSync(path, "r");
  try {
    const head = Buffer.alloc(count);
    return head.subarray(0, readSync(file, head));
  } finally {
    closeSync(file);
  }
}
