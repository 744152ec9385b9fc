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

const DEFAULT_TEMPLATE = "board";

interface BoardFolder {
  /** False when the folder already held a board. */
  created: boolean;
  /** Existing files that differ from the template's and were left unchanged. */
  kept: string[];
}

/** Paths of a template's files by name. The default template supplies any that it lacks. */
function templateFiles(template: string): Map<string, string> {
  const folders = [DEFAULT_TEMPLATE, template].map((name) => packagePath("templates", name));
  return new Map(folders.flatMap((folder) => readdirSync(folder).map((name) => [name, join(folder, name)])));
}

/** Builds the database under a temporary name, and renames it once it is complete and any trust is recorded. */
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
 * Creates any missing files of a board's folder. Only a new board is marked trusted. If the folder already has its own
 * settings or code, that also needs `trustExistingFiles`.
 */
export function createBoardFolder(
  dir: string,
  options: { template?: string; without?: string; trustExistingFiles: boolean },
): BoardFolder {
  const files = templateFiles(options.template ?? DEFAULT_TEMPLATE);
  if (options.without) files.delete(options.without);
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
