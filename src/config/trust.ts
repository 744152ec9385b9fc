import { existsSync, realpathSync } from "node:fs";
import { sha256 } from "../text/hash.ts";
import { writeFileAtomically } from "./files.ts";
import { homePath } from "./home.ts";

// The record names both the folder and the board, so another board unpacked in the same place is a stranger.
function recordPath(dir: string, boardId: string): string {
  return homePath("trusted", sha256(`${realpathSync(dir)}\n${boardId}`));
}

export function isTrusted(dir: string, boardId: string): boolean {
  return existsSync(recordPath(dir, boardId));
}

export function recordTrust(dir: string, boardId: string): void {
  writeFileAtomically(recordPath(dir, boardId), `${realpathSync(dir)}\n`);
}
