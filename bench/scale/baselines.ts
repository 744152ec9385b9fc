import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Database, type SqlValue } from "../../src/board/sqlite.ts";
import { type Cost, costOf } from "./cost.ts";

function openBare(path: string): Database {
  const db = new Database(path);
  db.useWriteAheadLog();
  return db;
}

/** The least that any ingest does: hash each file, and put its text into a full-text table, a commit each. */
export async function bareIndex(folder: string): Promise<Cost> {
  const db = openBare(join(folder, "bare-index.db"));
  db.exec("CREATE VIRTUAL TABLE files USING fts5 (path UNINDEXED, sha256 UNINDEXED, text)");
  const cost = await costOf(() => {
    const entries = readdirSync(join(folder, "documents"), { recursive: true, withFileTypes: true });
    const paths = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
    for (const path of paths) {
      const bytes = readFileSync(path);
      const sha256 = createHash("sha256").update(bytes).digest("hex");
      db.run("INSERT INTO files (path, sha256, text) VALUES (?, ?, ?)", path, sha256, bytes.toString());
    }
  });
  db.close();
  return cost;
}

/** Where a memo's rows are, each with its key. */
const MEMO_TABLES = {
  statements: "statement_id",
  quotes: "statement_id, start",
  memos: "memo_id",
  memo_targets: "memo_id, position",
  links: "memo_id, node_a, node_b",
};

/**
 * Inserts the rows of the memos that were added by hand into tables with a key, and no other index or trigger. Each
 * statement is a commit, as each call of `addMemo` is.
 */
export async function bareInsert(folder: string, board: Database): Promise<Cost> {
  const db = openBare(join(folder, "bare-memos.db"));
  const tables = Object.entries(MEMO_TABLES).map(([name, key]) => {
    const columns = board.column<string>("SELECT name FROM pragma_table_info(?)", name);
    const names = columns.map((column) => `"${column}"`).join(", ");
    db.exec(`CREATE TABLE ${name} (${names}, PRIMARY KEY (${key}))`);
    const insert = `INSERT INTO ${name} (${names}) VALUES (${columns.map(() => "?").join(", ")})`;
    return { name, by: key.startsWith("memo_id") ? "memo_id" : "statement_id", insert };
  });
  const seen = new Set<SqlValue | undefined>();
  const sql = "SELECT statement_id, memo_id FROM statements WHERE made_by = 'person' ORDER BY rowid";
  const commits = board.all<Record<string, string>>(sql).map((ids) => {
    const wanted = tables.filter(({ by }) => !seen.has(ids[by]));
    seen.add(ids.memo_id);
    return wanted.flatMap(({ name, by, insert }) => {
      const rows = board.all<Record<string, SqlValue>>(`SELECT * FROM ${name} WHERE ${by} = ?`, ids[by] ?? "");
      return rows.map((row) => ({ insert, values: Object.values(row) }));
    });
  });
  const cost = await costOf(() => {
    for (const rows of commits) {
      db.write(() => {
        for (const { insert, values } of rows) db.run(insert, ...values);
      });
    }
  });
  db.close();
  return cost;
}
