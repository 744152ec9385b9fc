import { chmodSync, copyFileSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isWritable } from "../config/files.ts";
import { migrate } from "./format/migrate.ts";
import { DATABASE_FILE } from "./locate.ts";
import { Database, READ_ONLY_MARK } from "./sqlite.ts";

// Every change that matters, and every payment, adds a row to one of these before it counts.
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
 * SQLite cannot read a write-ahead database without writing beside it, and looking at a board updates its indexes.
 * So a board on a read-only disk is read through a passing copy, which refuses any change that would be lost with it.
 */
function openStandIn(path: string): Database {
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
  const db = readOnly ? openStandIn(path) : new Database(path);
  try {
    migrate(db);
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
