import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeFileAtomically } from "../config/files.ts";
import { sha256 } from "../text/hash.ts";
import type { Corkboard } from "./corkboard.ts";

export function blobPath(board: { dir: string }, hash: string): string {
  // The hash comes from a database that someone else may have written.
  return join(board.dir, "blobs", hash.replace(/[^0-9a-f]/g, "_"));
}

export function checkBlob(board: Corkboard, hash: string): "ok" | "missing" | "damaged" {
  try {
    return sha256(readFileSync(blobPath(board, hash))) === hash ? "ok" : "damaged";
  } catch {
    return "missing";
  }
}

/** Stores raw bytes under their hash, replacing a missing or damaged copy. */
export function storeBlob(board: Corkboard, bytes: Uint8Array, hash: string): void {
  try {
    // Most blobs are new. One that a kill leaves cut has no source yet, and is replaced when its bytes come again.
    writeFileSync(blobPath(board, hash), bytes, { flag: "wx" });
  } catch {
    if (checkBlob(board, hash) !== "ok") writeFileAtomically(blobPath(board, hash), bytes);
  }
}
