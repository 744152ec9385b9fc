import { existsSync, lstatSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { storageError } from "../../config/files.ts";
import { listBackups } from "../backup.ts";
import type { Corkboard } from "../corkboard.ts";
import { DATABASE_FILE } from "../locate.ts";
import { logRun } from "../runs.ts";
import { Database } from "../sqlite.ts";
import { forgetInRuns } from "./source.ts";
import { IDS } from "./statements.ts";

// Another process writes a blob a moment before the row that refers to it.
const BLOB_GRACE_MS = 60_000;
/** An entry of a cache, or the draft of one. */
const CACHE_ENTRY = /[0-9a-f]{64}\.json/;

export const Purge = z.object({
  cacheEntries: z.int().describe("How many were deleted."),
  logEmptied: z.boolean().describe("False if a reader kept the write-ahead log from being emptied."),
});
export type Purge = z.infer<typeof Purge>;

/** Links are not followed: a board from someone else could point them anywhere. */
function entriesOf(folder: string): string[] {
  const isFolder = lstatSync(folder, { throwIfNoEntry: false })?.isDirectory();
  return isFolder ? readdirSync(folder).map((name) => join(folder, name)) : [];
}

/** Empties every cache: entries are keyed by request hash, so those from one source cannot be picked out. */
function emptyCaches({ settings }: Corkboard): number {
  const shared = settings.llm.cache_path;
  const sharedFolders = shared && existsSync(shared) ? readdirSync(shared).map((name) => join(shared, name)) : [];
  const folders = [...entriesOf(settings.cacheDir).flatMap(entriesOf), ...sharedFolders];
  const entries = new Set(folders.flatMap(entriesOf).filter((path) => CACHE_ENTRY.test(path)));
  for (const path of entries) rmSync(path, { force: true });
  return entries.size;
}

/** Deletes blobs that no source refers to, which a killed process can leave behind. */
function deleteOrphanedBlobs(board: Corkboard): void {
  const folder = join(board.dir, "blobs");
  const used = new Set(board.db.column<string>("SELECT sha256 FROM fodder WHERE sha256 IS NOT NULL"));
  for (const path of entriesOf(folder).filter((each) => /[0-9a-f]{64}/.test(each.slice(folder.length)))) {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile() || used.has(path.slice(folder.length + 1))) continue;
    if (Date.now() - stats.mtimeMs > BLOB_GRACE_MS) rmSync(path, { force: true });
  }
}

/** Leaves no word of removed sources in the board's database, blobs or caches. Safe to repeat. */
export function purgeSources(board: Corkboard, sources: { fodderIds: string[]; url?: string }[]): Purge {
  const { db } = board;
  db.write(() => {
    for (const { fodderIds, url } of sources) forgetInRuns(board, fodderIds, url);
    // One request reads several sources, and a refusal or a failure can quote any of them.
    db.run("UPDATE runs SET error = '(purged)' WHERE error IS NOT NULL AND (step = 'extract' OR action = 'failed')");
    db.run("DELETE FROM candidates WHERE candidate_id NOT IN (SELECT candidate_id FROM sightings)");
    db.run("UPDATE search_wait SET pages = ''");
    // FTS5 only marks deleted rows; their words stay in the index until it is optimized.
    db.run("INSERT INTO fodder_fts (fodder_fts) VALUES ('optimize')");
    db.run(
      "UPDATE removed_sources SET purged = 1 WHERE fodder_id IN (SELECT value FROM json_each(?))",
      JSON.stringify(sources.flatMap(({ fodderIds }) => fodderIds)),
    );
    logRun(board, { step: "edit", action: "purge" });
  });
  let cacheEntries: number;
  try {
    cacheEntries = emptyCaches(board);
    deleteOrphanedBlobs(board);
  } catch (error) {
    throw storageError(error, board.dir);
  }
  vacuum(db.path);
  return { cacheEntries, logEmptied: db.emptyWriteAheadLog() };
}

/** The board's own connection keeps temporary data in memory, and VACUUM makes a temporary copy of everything. */
function vacuum(path: string): void {
  const db = new Database(path);
  try {
    db.exec("VACUUM");
  } finally {
    db.close();
  }
}

function mayHold(path: string, fodderIds: string[]): boolean {
  let db: Database | undefined;
  try {
    db = new Database(path, { readonly: true });
    const sql = `SELECT 1 FROM fodder WHERE fodder_id IN ${IDS}
      UNION ALL SELECT 1 FROM removed_sources WHERE fodder_id IN ${IDS} AND NOT purged`;
    return db.value(sql, { ids: JSON.stringify(fodderIds) }) === 1;
  } catch {
    return true;
  } finally {
    db?.close();
  }
}

/** The copies in the board's folder that hold these sources, or cannot be opened to tell. */
export function backupsHolding(board: Corkboard, fodderIds: string[]): string[] {
  const wholeBoards = readdirSync(board.dir).map((name) => `${name}/${DATABASE_FILE}`);
  const copies = [...listBackups(board.dir).map((name) => `backups/${name}`), ...wholeBoards];
  return copies.filter((name) => existsSync(join(board.dir, name)) && mayHold(join(board.dir, name), fodderIds));
}
