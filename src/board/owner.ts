import { readFileSync } from "node:fs";
import { hostname } from "node:os";
import { codeOf } from "../errors.ts";
import { sha256 } from "../text/hash.ts";

// We cannot check whether a process on another machine is alive, so its work is taken over after this long.
const REMOTE_OWNER_TIMEOUT_MS = 15 * 60_000;

/** When a process started, which tells it from a later one with the same id. Empty where /proc does not say. */
function startOf(pid: number): string {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1)?.split(" ") ?? [];
    return fields[0] === "Z" ? "ended" : (fields[19] ?? "");
  } catch {
    return "";
  }
}

function machine(): string {
  return sha256(hostname()).slice(0, 12);
}

/** Names this process in leases and reservations. */
export function thisOwner(): string {
  return `${machine()}:${process.pid}:${startOf(process.pid)}`;
}

export function isAlive(owner: string, takenAt: string): boolean {
  const [ownerMachine, pid, start] = owner.split(":");
  if (ownerMachine !== machine()) return Date.now() - Date.parse(takenAt) < REMOTE_OWNER_TIMEOUT_MS;
  try {
    process.kill(Number(pid), 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
  return startOf(Number(pid)) === start;
}
