import { dirname } from "node:path";
import { CorkboardError } from "../../errors.ts";
import { backUpDatabase } from "../backup.ts";
import type { Database } from "../sqlite.ts";
import { MIGRATIONS } from "./migrations.ts";

function formatOf(db: Database): number {
  return db.value<number>("PRAGMA user_version") ?? 0;
}

/** Brings a database to the current format, all or nothing, after a backup. Writes nothing to a newer one. */
export function migrate(db: Database, migrations = MIGRATIONS): void {
  const format = formatOf(db);
  if (format > migrations.length) {
    throw new CorkboardError(
      "newer_format",
      `${db.path} is in format ${format}, and this corkboard reads up to ${migrations.length}. ` +
        "Update corkboard. The board was not changed.",
    );
  }
  if (db.value("SELECT 1 FROM sqlite_schema, pragma_user_version WHERE user_version = 0")) {
    throw new CorkboardError("damaged_board", `${db.path} is a database, but not a board. It was not changed.`);
  }
  db.useWriteAheadLog();
  if (format === migrations.length) return;
  if (format > 0) backUpDatabase(db, dirname(db.path), `format-${format}`);
  db.write(() => {
    // Read again under the lock: another process may have got here first.
    for (const sql of migrations.slice(formatOf(db))) db.exec(sql);
    db.exec(`PRAGMA user_version = ${migrations.length}`);
  });
}
