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

let lastTime = { ms: 0, text: "" };

export function now(): string {
  const ms = Date.now();
  // Formatting a date costs as much as a small query, and one write asks several times.
  if (ms !== lastTime.ms || !lastTime.text) lastTime = { ms, text: new Date(ms).toISOString() };
  return lastTime.text;
}
