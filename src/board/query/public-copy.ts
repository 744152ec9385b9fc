import { WITHHOLDS_NOTHING, type Withholder } from "../../text/withhold.ts";
import { withholderOfDatabase } from "../privacy/gate.ts";
import { Database, type SqlValue } from "../sqlite.ts";
import { RECORD_TABLES, SUMMARY_TABLES, selectRows, tableColumns } from "./tables.ts";

/** In the copy, and not in the result, because a query can disguise a name. */
function withholdNames(db: Database, table: string, withholder: Withholder): void {
  if (withholder === WITHHOLDS_NOTHING) return;
  for (const rowId of db.column<number>(`SELECT rowid FROM ${table}`)) {
    const row = db.get<Record<string, SqlValue>>(`SELECT * FROM ${table} WHERE rowid = ?`, rowId) ?? {};
    for (const [column, value] of Object.entries(withholder.deep(row))) {
      if (typeof value !== "string" || value === row[column] || !(column in row)) continue;
      db.run(`UPDATE ${table} SET "${column}" = ? WHERE rowid = ?`, value, rowId);
    }
  }
}

/**
 * Copies the public rows of the tables that a query names into a temporary database. Views are not enough, because a
 * query can bypass them. A table missed in the query's text stays empty, so a wrong guess leaks nothing.
 */
export function copyPublicTables(path: string, query: string): Database {
  const words = new Set(query.toLowerCase().match(/\w+/g));
  const wantsText = words.has("text") || /(?<!\()\*/.test(query);
  const tables = [...RECORD_TABLES, ...SUMMARY_TABLES];
  const db = new Database("");
  db.run("ATTACH ? AS board", path);
  db.exec("BEGIN");
  const withholder = withholderOfDatabase(db);
  for (const table of tables) {
    const columns = tableColumns(db, table);
    const names = columns.map(({ name }) => name);
    db.exec(
      `CREATE TABLE main.copy_${table.name} (${columns.map(({ name, type }) => `"${name}" ${type}`).join(", ")})`,
    );
    if (table.dumpOnly || !words.has(table.name)) continue;
    const lean = wantsText ? table : { ...table, masked: { ...table.masked, text: "NULL" } };
    db.run(
      `INSERT INTO main.copy_${table.name} (${names.map((name) => `"${name}"`)}) ${selectRows(db, lean, names, false)}`,
    );
    withholdNames(db, `main.copy_${table.name}`, withholder);
    for (const name of names.filter((column) => /^\w+_id$|^node_[ab]$/.test(column) && words.has(column))) {
      db.exec(`CREATE INDEX main.${table.name}_${name} ON copy_${table.name} (${name})`);
    }
  }
  db.exec("COMMIT; DETACH board");
  for (const { name } of tables) db.exec(`ALTER TABLE copy_${name} RENAME TO ${name}`);
  return db;
}
