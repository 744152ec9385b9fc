import { mkdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Database } from "./sqlite.ts";

/** Copies the database as of one moment to `backups/`, while others go on using it. Gives the copy's path. */
export function backUpDatabase(db: Database, label: string): string {
  const stamp = new Date().toISOString().replace(/[:.]/g, "-");
  const path = join(dirname(db.path), "backups", `${stamp}-${label}.db`);
  const draft = `${path}.${process.pid}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    db.run("VACUUM INTO ?", draft);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
  return path;
}
