import { join } from "node:path";
import { migrate } from "./format/migrate.ts";
import { DATABASE_FILE } from "./locate.ts";
import { Database } from "./sqlite.ts";

/** Opens a board's database in the current format, and makes it if it is missing. */
export function openBoardDatabase(dir: string): Database {
  const db = new Database(join(dir, DATABASE_FILE));
  try {
    migrate(db);
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}
