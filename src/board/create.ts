import { randomUUID } from "node:crypto";
import { existsSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { makeFolder, storageError, writeFileAtomically } from "../config/files.ts";
import { packagePath } from "../config/package.ts";
import { recordTrust } from "../config/trust.ts";
import { CorkboardError } from "../errors.ts";
import { openBoardDatabase } from "./database.ts";
import { migrate } from "./format/migrate.ts";
import { readInfo } from "./info.ts";
import { DATABASE_FILE } from "./locate.ts";
import { Database } from "./sqlite.ts";

const PLAIN_TEMPLATE = "board";

interface BoardFolder {
  /** False when the folder already held a board. */
  created: boolean;
  /** The user's own files that stand in place of the template's. */
  kept: string[];
}

/** A template's files, by name, over those of the plain one. */
function templateFiles(template: string): Map<string, string> {
  const folders = [PLAIN_TEMPLATE, template].map((name) => packagePath("templates", name));
  return new Map(folders.flatMap((folder) => readdirSync(folder).map((name) => [name, join(folder, name)])));
}

/** The database appears under its own name only when it is whole, and trusted if it is to be. */
function createDatabase(dir: string, trusted: boolean): void {
  const draft = join(dir, "caches", `new-${randomUUID()}.db`);
  const db = new Database(draft);
  try {
    migrate(db);
    if (trusted) recordTrust(dir, readInfo(db, "board_id") ?? "");
  } finally {
    db.close();
  }
  if (existsSync(join(dir, DATABASE_FILE))) rmSync(draft);
  else renameSync(draft, join(dir, DATABASE_FILE));
}

/**
 * Writes whatever is missing of a board's folder. Only a new board becomes trusted, and one that takes over settings or
 * code from elsewhere only with `trustExistingFiles`.
 */
export function createBoardFolder(
  dir: string,
  options: { template?: string; trustExistingFiles: boolean },
): BoardFolder {
  const files = templateFiles(options.template ?? PLAIN_TEMPLATE);
  const created = !existsSync(join(dir, DATABASE_FILE));
  // Refuses a board from a later version before anything is written beside it.
  if (!created) openBoardDatabase(dir).close();
  const kept: string[] = [];
  try {
    for (const folder of ["blobs", "caches"]) makeFolder(join(dir, folder));
    for (const [name, source] of files) {
      const content = readFileSync(source);
      if (!existsSync(join(dir, name))) writeFileAtomically(join(dir, name), content);
      else if (!readFileSync(join(dir, name)).equals(content)) kept.push(name);
    }
    const inheritsCode = kept.includes("config.toml") || kept.includes("schemas.ts") || existsSync(join(dir, "hooks"));
    if (created) createDatabase(dir, options.trustExistingFiles || !inheritsCode);
  } catch (error) {
    throw error instanceof CorkboardError ? error : storageError(error, dir);
  }
  return { created, kept };
}
