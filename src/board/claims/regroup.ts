import { canonicalJson } from "../../text/hash.ts";
import type { Corkboard } from "../corkboard.ts";
import { readInfo } from "../info.ts";
import { refreshMemo } from "../memo-groups.ts";
import type { Meta } from "../records.ts";
import type { JsonSchema } from "../schema-shape.ts";
import { groupingOf } from "./grouping.ts";
import { GROUPED_COLUMNS, type GroupedRow, keepMemoId, memoIdFor, partsOf } from "./memo-ids.ts";

export type PlacedRow = GroupedRow & { memo_id: string };
export const SELECT_PLACED = `SELECT memo_id, ${GROUPED_COLUMNS} FROM statements`;

/** Moves statements to the memos to which they now belong. Returns those memos' ids, statement by statement. */
export function regroup(board: Corkboard, rows: PlacedRow[]): string[] {
  const changed = new Set<string>();
  for (const row of rows) {
    const memoId = memoIdFor(board, row);
    board.db.run("UPDATE statements SET memo_id = ? WHERE statement_id = ?", memoId, row.statement_id);
    changed.add(memoId).add(partsOf(row.memo_id).main);
  }
  for (const memoId of changed) refreshMemo(board, memoId);
  const sql = "SELECT memo_id FROM statements WHERE statement_id = ?";
  return rows.flatMap((row) => board.db.value<string>(sql, row.statement_id) ?? []);
}

/** `regroup`, for when people may have cited the old ids: each goes on leading to a memo. */
export function regroupKeepingIds(board: Corkboard, rows: PlacedRow[]): string[] {
  const memoIds = regroup(board, rows);
  for (const [at, row] of rows.entries()) {
    if (memoIds[at] === row.memo_id) continue;
    const sql = "INSERT OR IGNORE INTO former_memo_ids (memo_id, statement_id) VALUES (?, ?)";
    board.db.run(sql, row.memo_id, row.statement_id);
  }
  return memoIds;
}

/** Format 1 kept one source's rejected statements apart with this key. Their reviews now do that. */
export function withoutApartKey(claim: string): string {
  const { keys, ...rest } = JSON.parse(claim) as { keys: Meta };
  return "$apart" in keys ? canonicalJson({ ...rest, keys: { ...keys, $apart: undefined } }) : claim;
}

function applyGrouping(board: Corkboard, rows: PlacedRow[], schema: JsonSchema | undefined): void {
  const grouped = rows.map((old) => {
    const row = { ...old, claim: withoutApartKey(old.claim), grouping: groupingOf(schema, JSON.parse(old.meta)) };
    const sql = "UPDATE statements SET claim = ?, grouping = ? WHERE statement_id = ?";
    board.db.run(sql, row.claim, row.grouping, row.statement_id);
    keepMemoId(board, row, row.memo_id);
    return row;
  });
  regroupKeepingIds(board, grouped);
}

/** Finishes the migration from format 1, all or nothing. Runs none of the board's code. */
export function groupOlderStatements(board: Corkboard): void {
  const { db } = board;
  if (!db.value("SELECT 1 FROM statements WHERE grouping IS NULL LIMIT 1")) return;
  const schema = JSON.parse(readInfo(db, "memo_schema") ?? "null") ?? undefined;
  db.write(() => applyGrouping(board, db.all(`${SELECT_PLACED} WHERE grouping IS NULL ORDER BY rowid`), schema));
}

/** Regroups the kinds that a new schema marks differently. */
export function followSchema(board: Corkboard, before: JsonSchema | undefined, after: JsonSchema | undefined): void {
  const { db } = board;
  for (const kind of db.column<string | null>("SELECT DISTINCT kind FROM memos WHERE NOT lead")) {
    if (groupingOf(before, { kind }) === groupingOf(after, { kind })) continue;
    const sql = `${SELECT_PLACED} WHERE memo_id IN (SELECT memo_id FROM memos WHERE kind IS ? AND NOT lead) ORDER BY rowid`;
    applyGrouping(board, db.all(sql, kind), after);
  }
}
