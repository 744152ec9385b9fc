import { z } from "zod";
import { CorkboardError } from "../errors.ts";
import { oneLine } from "../text/printable.ts";
import { validate } from "../text/validate.ts";
import { currentMemoId } from "./claims/memo-ids.ts";
import type { Corkboard } from "./corkboard.ts";
import { type MemoRow, type MemoView, toMemo } from "./memo-record.ts";
import { getNodeByPartialName } from "./node-list.ts";
import { PredicateCompiler } from "./query/compile.ts";
import { statementsSql } from "./query/fields.ts";
import { type ListFilter, predicateOf, timeOf } from "./query/filter.ts";
import { leftOutByTime, type TimeOptions } from "./query/time.ts";
import type { Memo } from "./records.ts";

/** The filter of `listMemos`. `since` also matches older memos that have gained a statement since then. */
export interface MemoFilter extends ListFilter, TimeOptions {
  /** Only memos on all of these nodes, given by id, name or alias. */
  nodeIds?: string[];
  /** Default false, unless a predicate asks for `review: "rejected"`. */
  includeRejected?: boolean;
  /** The most statements to give with each memo. One that has more gets `statementCount`. Default: all. */
  statementLimit?: number;
}

export type MemoHead = Pick<Memo, "memoId" | "targetNodeIds" | "symmetric">;

/** The WHERE clause of a filter. Its parameters are bound in `sql`. */
function conditionsOf(board: Corkboard, filter: MemoFilter): { where: string; sql: PredicateCompiler } {
  const predicate = predicateOf(filter, ["nodeIds", "includeRejected", "asOf", "undated", "statementLimit"]);
  validate(z.int().min(1).optional(), filter.statementLimit, "The statementLimit");
  const includePrivate = filter.includePrivate ?? true;
  const sql = new PredicateCompiler(includePrivate);
  const conditions = [`memo_id > ${sql.bind(filter.after ?? "")}`, sql.compile("memo", predicate)];
  if (!includePrivate) conditions.push("private = 0");
  if (!(filter.includeRejected ?? sql.namesRejected)) conditions.push("review <> 'rejected'");
  for (const reference of filter.nodeIds ?? []) {
    const { nodeId } = getNodeByPartialName(board, reference, filter);
    conditions.push(`memo_id IN (SELECT memo_id FROM memo_targets WHERE node_id = ${sql.bind(nodeId)})`);
  }
  const leftOut = JSON.stringify([...leftOutByTime(board, filter)]);
  if (filter.asOf !== undefined) conditions.push(`memo_id NOT IN (SELECT value FROM json_each(${sql.bind(leftOut)}))`);
  if (filter.since !== undefined) {
    const since = sql.bind(timeOf(filter.since));
    conditions.push(`EXISTS (SELECT 1 ${statementsSql(includePrivate)} AND s.created_at >= ${since})`);
  }
  return { where: conditions.join(" AND "), sql };
}

/**
 * Lists the memos that match a filter, ordered by id. Default: all but the rejected ones. Throws `invalid_input` for an
 * invalid filter, and `not_found` or `ambiguous` for a bad entry in `nodeIds`.
 */
export function listMemos(board: Corkboard, filter: MemoFilter = {}): Memo[] {
  const { where, sql } = conditionsOf(board, filter);
  const select = `SELECT * FROM memos WHERE ${where} ORDER BY memo_id LIMIT ${sql.bind(filter.limit ?? -1)}`;
  return board.db.all<MemoRow>(select, sql.values).map((row) => toMemo(board, row, filter));
}

/** The ids and targets of all that a filter finds, in the order of their targets. Far cheaper than the memos. */
export function listMemoHeads(board: Corkboard, filter: MemoFilter): MemoHead[] {
  const { where, sql } = conditionsOf(board, filter);
  const select = `SELECT memo_id, target_node_ids, symmetric FROM memos WHERE ${where} ORDER BY target_node_ids, kind, memo_id`;
  // Memos on the same targets share one list, which saves a large board much memory.
  let last = { json: "", targetNodeIds: [] as string[] };
  return Array.from(
    board.db.iterate<Pick<MemoRow, "memo_id" | "target_node_ids" | "symmetric">>(select, sql.values),
    (row) => {
      if (row.target_node_ids !== last.json)
        last = { json: row.target_node_ids, targetNodeIds: JSON.parse(row.target_node_ids) };
      return { memoId: row.memo_id, targetNodeIds: last.targetNodeIds, symmetric: row.symmetric === 1 };
    },
  );
}

/** The statements of these memos, private ones too. A lead counts as one. */
export function countStatementsOf(board: Corkboard, heads: MemoHead[]): number {
  const sql = `SELECT total(iif(lead, 1, (SELECT count(*) FROM statements s WHERE s.memo_id = memos.memo_id)))
    FROM memos WHERE memo_id IN (SELECT value FROM json_each(?))`;
  return board.db.value(sql, JSON.stringify(heads.map(({ memoId }) => memoId))) ?? 0;
}

/** Follows an id that the memo had before. Throws `not_found` if there is none that the caller may see. */
export function getMemoRow(board: Corkboard, memoId: string, { includePrivate = true }: MemoView): MemoRow {
  const rowOf = (id: string): MemoRow | undefined => board.db.get("SELECT * FROM memos WHERE memo_id = ?", id);
  const row = rowOf(memoId) ?? rowOf(currentMemoId(board, memoId));
  if (row && (includePrivate || !row.private)) return row;
  throw new CorkboardError("not_found", `There is no memo "${oneLine(memoId, 100)}". \`memos\` lists their ids.`);
}

export function getMemo(board: Corkboard, memoId: string, view: MemoView = {}): Memo {
  return toMemo(board, getMemoRow(board, memoId, view), view);
}
