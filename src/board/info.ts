import type { Database } from "./sqlite.ts";

type InfoKey =
  "sources_estimated" | `failed:${string}` | "board_id" | "node_schema" | "memo_schema" | "memo_schema_since";

export function readInfo(db: Database, key: InfoKey): string | undefined {
  return db.value<string>("SELECT value FROM board_info WHERE key = ?", key);
}

export function writeInfo(db: Database, key: InfoKey, value: string | undefined): void {
  if (value === undefined) db.run("DELETE FROM board_info WHERE key = ?", key);
  else db.run("INSERT OR REPLACE INTO board_info (key, value) VALUES (?, ?)", key, value);
}

/** Reads a count maintained by triggers: see `counter`. */
export function readCounter(db: Database, name: string): number {
  return db.value<number>("SELECT n FROM tallies WHERE name = ?", name) ?? 0;
}

export function now(): string {
  return new Date().toISOString();
}
