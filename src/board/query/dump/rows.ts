import { z } from "zod";
import { Structure } from "../../../text/structure.ts";
import { Target } from "../../claims/held.ts";
import type { Corkboard } from "../../corkboard.ts";
import { Meta } from "../../records.ts";
import type { SqlValue } from "../../sqlite.ts";
import { MAX_TARGETS } from "../../statements.ts";
import { type BoardTable, type ColumnInfo, selectRows, tableColumns } from "../tables.ts";

/** A row as the database holds it, without its nulls. */
export type DumpRow = Record<string, SqlValue>;

const Id = z.string().regex(/^\P{Cc}{1,500}$/u, "expected one line of 1 to 500 characters");
const Flag = z.literal([0, 1]);
const Count = z.int().nonnegative();
const Hash = z.string().regex(/^[0-9a-f]{64}$/, "expected a SHA-256");
const Time = z.iso.datetime();

/** Columns that the database keeps as JSON text, and a dump as JSON. */
const JSON_COLUMNS: Record<string, z.ZodType> = {
  meta: Meta.refine((meta) => JSON.stringify(meta).length <= 100_000, "expected at most 100,000 characters"),
  detail: Meta,
  target_node_ids: z.array(Id).min(1).max(MAX_TARGETS),
  node_ids: z.array(Id),
  near_node_ids: z.array(Id),
  missed_node_ids: z.array(Id),
  targets: z.array(Target).min(1).max(MAX_TARGETS),
  keys: Meta,
  quotes: z
    .array(z.strictObject({ start: Count, end: Count, quote: z.string().min(1), context: z.boolean().optional() }))
    .min(1),
  structure: Structure,
  page_starts: z.array(Count),
};

/** Columns with stricter rules than their SQL type. */
const KNOWN_COLUMNS: Record<string, z.ZodType> = {
  ...Object.fromEntries(["node_id", "old_id", "node_a", "name", "alias"].map((name) => [name, Id])),
  ...Object.fromEntries(
    ["private", "symmetric", "lead", "failed", "web", "context", "repeated"].map((name) => [name, Flag]),
  ),
  ...Object.fromEntries(
    ["at", "created_at", "reviewed_at", "searched_at", "decided_at", "checked_at"].map((name) => [name, Time]),
  ),
  sha256: Hash,
  text_sha256: Hash,
  version: z.int().positive(),
  // A negative cost would increase the board's remaining budget.
  usd: z.number().nonnegative(),
};

function dumpedColumns(board: Corkboard, table: BoardTable): ColumnInfo[] {
  return tableColumns(board.db, table).filter(({ name }) => !table.derived?.includes(name));
}

/** Private ones too. */
export function countRows(board: Corkboard, tables: BoardTable[]): number {
  return tables.reduce((sum, { name }) => sum + (board.db.value<number>(`SELECT count(*) FROM ${name}`) ?? 0), 0);
}

/** A table's rows as a dump holds them. */
export function* dumpRows(
  board: Corkboard,
  table: BoardTable,
  includePrivate: boolean,
): Generator<Record<string, unknown>> {
  const names = dumpedColumns(board, table).map(({ name }) => name);
  for (const row of board.db.iterate<DumpRow>(selectRows(board.db, table, names, includePrivate))) {
    const present = Object.entries(row).filter(([, value]) => value !== null);
    yield Object.fromEntries(
      present.map(([name, value]) => [name, name in JSON_COLUMNS ? JSON.parse(String(value)) : value]),
    );
  }
}

/** Checks a row of a dump, and gives it as the database holds it. */
export function rowSchema(board: Corkboard, table: BoardTable): z.ZodType<DumpRow> {
  const fields = dumpedColumns(board, table).map(({ name, type, required }) => {
    const bySqlType = type === "INTEGER" ? Count : type === "REAL" ? z.number() : z.string();
    const schema = JSON_COLUMNS[name]?.transform((value) => JSON.stringify(value)) ?? KNOWN_COLUMNS[name] ?? bySqlType;
    return [name, required ? schema : schema.optional()];
  });
  return z.strictObject(Object.fromEntries(fields)) as z.ZodType<DumpRow>;
}
