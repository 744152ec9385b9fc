import { lstatSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { codeOf } from "../../errors.ts";

const PREFIX = "corkboard-browser-";
// A process in another container may share the folder, and look dead from here.
const LEFT_FOR_MS = 60 * 60_000;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}

export function removeProfile(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // A later launch removes it.
  }
}

/** An empty folder for one browser. Old ones that killed processes left behind are removed first. */
export function newProfile(): string {
  for (const name of readdirSync(tmpdir()).filter((each) => each.startsWith(PREFIX))) {
    const folder = join(tmpdir(), name);
    const age = Date.now() - (lstatSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? 0);
    if (age > LEFT_FOR_MS && !isRunning(Number.parseInt(name.slice(PREFIX.length), 10))) removeProfile(folder);
  }
  return mkdtempSync(join(tmpdir(), `${PREFIX}${process.pid}-`));
}
