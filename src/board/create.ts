import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { storageError, writeFileAtomically } from "../config/files.ts";
import { packagePath } from "../config/package.ts";
import { recordTrust } from "../config/trust.ts";
import { CorkboardError } from "../errors.ts";
import { openBoardDatabase } from "./database.ts";
import { readInfo } from "./info.ts";
import { DATABASE_FILE } from "./locate.ts";

const PLAIN_TEMPLATE = "board";

export interface BoardFolder {
  /** False when the folder already held a board. */
  created: boolean;
  /** Files that were already there, and were left alone. */
  kept: string[];
}

/** A template's files, by name, over those of the plain one. */
function templateFiles(template: string): Map<string, string> {
  const known = readdirSync(packagePath("templates"));
  if (!known.includes(template)) {
    const choices = known.filter((name) => name !== PLAIN_TEMPLATE).join(", ");
    throw new CorkboardError("invalid_input", `There is no template "${template}". Choose from: ${choices}.`);
  }
  const folders = [PLAIN_TEMPLATE, template].map((name) => packagePath("templates", name));
  return new Map(folders.flatMap((folder) => readdirSync(folder).map((name) => [name, join(folder, name)])));
}

/**
 * Writes whatever is missing of a board's folder. Only a new board becomes trusted, and one that takes over a
 * config.toml or schemas.ts from elsewhere only with `trustExistingFiles`.
 */
export function createBoardFolder(
  dir: string,
  options: { template?: string; trustExistingFiles: boolean },
): BoardFolder {
  const files = templateFiles(options.template ?? PLAIN_TEMPLATE);
  const created = !existsSync(join(dir, DATABASE_FILE));
  const kept = [...files.keys()].filter((name) => existsSync(join(dir, name)));
  try {
    mkdirSync(dir, { recursive: true });
  } catch (error) {
    throw storageError(error, dir);
  }
  const db = openBoardDatabase(dir);
  try {
    const inheritsCode = kept.includes("config.toml") || kept.includes("schemas.ts");
    if (created && (options.trustExistingFiles || !inheritsCode)) recordTrust(dir, readInfo(db, "board_id") ?? "");
  } finally {
    db.close();
  }
  for (const folder of ["blobs", "caches"]) mkdirSync(join(dir, folder), { recursive: true });
  for (const [name, source] of files) {
    if (!kept.includes(name)) writeFileAtomically(join(dir, name), readFileSync(source));
  }
  return { created, kept };
}
