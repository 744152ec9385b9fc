import { existsSync, realpathSync } from "node:fs";
import { sha256 } from "../text/hash.ts";
import { writeFileAtomically } from "./files.ts";
import { homePath } from "./home.ts";

// Keyed by both folder and board id, so another board unpacked in the same place is not trusted.
function recordPath(dir: string, boardId: string): string {
  return homePath("trusted", sha256(`${realpathSync(dir)}\n${boardId}`));
}

export function isTrusted(dir: string, boardId: string): boolean {
  return existsSync(recordPath(dir, boardId));
}

export function recordTrust(dir: string, boardId: string): void {
  writeFileAtomically(recordPath(dir, boardId), `${realpathSync(dir)}\n`);
}
