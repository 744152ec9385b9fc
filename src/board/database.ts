import { chmodSync, copyFileSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isWritable } from "../config/files.ts";
import { migrate } from "./format/migrate.ts";
import { DATABASE_FILE } from "./locate.ts";
import { Database, READ_ONLY_MARK } from "./sqlite.ts";

const CACHE_KIB = 96 * 1024;
/** 128 MiB. Ids are hashes, so a long step changes the same pages all over the file again and again. */
const PAGES_BETWEEN_CHECKPOINTS = 32_768;

// Every significant change or payment inserts into one of these tables, so blocking inserts blocks them all.
const GUARDED_TABLES = [
  "runs",
  "leases",
  "reservations",
  "aliases",
  "sightings",
  "fodder",
  "statements",
  "reviews",
  "hand_offs",
];

/**
 * SQLite needs write access to read a WAL database, and reading a board updates its indexes. So a read-only board is
 * opened as a temporary copy, which refuses changes because they would be lost.
 */
function openTemporaryCopy(path: string): Database {
  const folder = mkdtempSync(join(tmpdir(), "corkboard-"));
  for (const ending of ["", "-wal"].filter((each) => existsSync(path + each))) {
    copyFileSync(path + ending, join(folder, DATABASE_FILE + ending));
    chmodSync(join(folder, DATABASE_FILE + ending), 0o600);
  }
  return new Database(join(folder, DATABASE_FILE), { onClose: () => rmSync(folder, { recursive: true, force: true }) });
}

export function isReadOnlyBoard(dir: string): boolean {
  const path = join(dir, DATABASE_FILE);
  return existsSync(path) && !(isWritable(dir) && isWritable(path));
}

/** Opens a board's database in the current format. */
export function openBoardDatabase(dir: string): Database {
  const path = join(dir, DATABASE_FILE);
  const readOnly = isReadOnlyBoard(dir);
  const db = readOnly ? openTemporaryCopy(path) : new Database(path);
  try {
    migrate(db);
    // Otherwise every savepoint of a long transaction writes its pages to a temporary file.
    db.exec(`PRAGMA temp_store = MEMORY; PRAGMA cache_size = -${CACHE_KIB}`);
    db.exec(`PRAGMA wal_autocheckpoint = ${PAGES_BETWEEN_CHECKPOINTS}`);
    for (const table of readOnly ? GUARDED_TABLES : []) {
      db.exec(
        `CREATE TEMP TRIGGER guard_${table} BEFORE INSERT ON ${table} BEGIN SELECT raise(ABORT, '${READ_ONLY_MARK}'); END`,
      );
    }
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}
