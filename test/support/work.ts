// Counts what SQLite is asked to do, so that a test of cost needs no clock.
import type { Corkboard } from "../../src/index.ts";

export interface Work {
  /** How many times each statement ran. */
  statements: Map<string, number>;
  calls: number;
  /** Rows that SQLite handed over. */
  rows: number;
}

export async function workOf(board: Corkboard, run: () => unknown): Promise<Work> {
  const work: Work = { statements: new Map(), calls: 0, rows: 0 };
  const db = board.db as unknown as Record<string, (sql: string, ...values: unknown[]) => unknown>;
  const methods = ["all", "get", "run"];
  for (const method of methods) {
    const original = Object.getPrototypeOf(db)[method];
    db[method] = (sql, ...values) => {
      const result = original.call(db, sql, ...values);
      work.statements.set(sql, (work.statements.get(sql) ?? 0) + 1);
      work.calls++;
      work.rows += Array.isArray(result) ? result.length : 1;
      return result;
    };
  }
  try {
    await run();
  } finally {
    for (const method of methods) delete db[method];
  }
  return work;
}

/** The tables and indexes that a statement, or a trigger or cascade that it sets off, reads from one end. */
export function scansOf(board: Pick<Corkboard, "db">, sql: string): string[] {
  type Step = { addr: number; opcode: string; p1: number; p2: number };
  const bare = sql.replace(/'[^']*'/g, "");
  const named = Object.fromEntries([...bare.matchAll(/\$(\w+)/g)].map(([, name]) => [name, null]));
  const values = Object.keys(named).length > 0 ? [named] : Array(bare.split("?").length - 1).fill(null);
  const cursors = new Map<number, number>();
  const scanned = new Set<string>();
  for (const { addr, opcode, p1, p2 } of board.db.all<Step>(`EXPLAIN ${sql}`, ...values)) {
    if (addr === 0) cursors.clear();
    if (/^(OpenRead|OpenWrite|ReopenIdx)$/.test(opcode)) cursors.set(p1, p2);
    if (!/^(Rewind|Last|Count)$/.test(opcode) || !cursors.has(p1)) continue;
    scanned.add(board.db.value("SELECT name FROM sqlite_schema WHERE rootpage = ?", cursors.get(p1) ?? 0) ?? "");
  }
  return [...scanned].filter((name) => name !== "" && name !== "sqlite_sequence");
}
