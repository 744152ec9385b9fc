import { copyFileSync, cpSync, existsSync, readdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { makeFolder, storageError } from "../config/files.ts";
import { CorkboardError } from "../errors.ts";
import { blobPath } from "./blobs.ts";
import type { Corkboard } from "./corkboard.ts";
import { DATABASE_FILE } from "./locate.ts";
import { Database } from "./sqlite.ts";

const SETUP_FILES = ["config.toml", "schemas.ts", "AGENTS.md", "hooks"];

/** Builds `path` under a temporary name and then renames it, so a failure leaves no partial copy. */
function createAtomically(path: string, make: (draft: string) => void): void {
  const draft = `${path}.${process.pid}.tmp`;
  try {
    makeFolder(dirname(path));
    make(draft);
    renameSync(draft, path);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft, { recursive: true });
    throw error instanceof CorkboardError ? error : storageError(error, path);
  }
}

/** Copies the database as of one moment to `backups/` in `dir`, while others go on using it. Gives the copy's path. */
export function backUpDatabase(db: Database, dir: string, label: string): string {
  const path = join(dir, "backups", `${new Date().toISOString().replace(/[:.]/g, "-")}-${label}.db`);
  createAtomically(path, (draft) => db.run("VACUUM INTO ?", draft));
  return path;
}

/** The copies in `backups/`, oldest first. */
export function listBackups(dir: string): string[] {
  const folder = join(dir, "backups");
  return existsSync(folder)
    ? readdirSync(folder)
        .filter((name) => name.endsWith(".db"))
        .sort()
    : [];
}

/** Copies the whole board as of one moment to a new folder. Gives the hashes of any blobs that were missing. */
export function backUpBoard(board: Corkboard, out: string): string[] {
  if (existsSync(out)) throw new CorkboardError("conflict", `${out} already exists. A backup goes in a new folder.`);
  const missing: string[] = [];
  createAtomically(out, (draft) => {
    makeFolder(join(draft, "blobs"));
    board.db.run("VACUUM INTO ?", join(draft, DATABASE_FILE));
    const copy = new Database(join(draft, DATABASE_FILE), { readonly: true });
    const hashes = copy.column<string>("SELECT DISTINCT sha256 FROM fodder WHERE sha256 IS NOT NULL");
    copy.close();
    for (const hash of hashes) {
      if (existsSync(blobPath(board, hash))) copyFileSync(blobPath(board, hash), blobPath({ dir: draft }, hash));
      else missing.push(hash);
    }
    for (const name of SETUP_FILES.filter((each) => existsSync(join(board.dir, each)))) {
      cpSync(join(board.dir, name), join(draft, name), { recursive: true });
    }
  });
  return missing;
}
