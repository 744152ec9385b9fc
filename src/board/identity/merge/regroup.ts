import { foldName } from "../../../text/fold.ts";
import type { Corkboard } from "../../corkboard.ts";
import { memoIdFor, refreshMemo } from "../../memo-groups.ts";
import type { Node } from "../../records.ts";
import { idsOf } from "./merged-nodes.ts";

interface StatementRow {
  statement_id: string;
  memo_id: string;
  claim: string;
  target_node_ids: string;
  symmetric: number;
}

const TARGETS_ONE_OF =
  "EXISTS (SELECT 1 FROM json_each(target_node_ids) WHERE value IN (SELECT value FROM json_each(?)))";

/** Moves the statements about these ids to the memos they now belong to, and returns those memos' ids. */
export function regroupStatements(board: Corkboard, nodeIds: string[]): string[] {
  const statements = board.db.all<StatementRow>(
    `SELECT statement_id, memo_id, claim, target_node_ids, symmetric FROM statements WHERE ${TARGETS_ONE_OF}`,
    JSON.stringify(nodeIds),
  );
  const joined = new Set<string>();
  for (const { statement_id, claim, target_node_ids, symmetric } of statements) {
    const memoId = memoIdFor(board, claim, JSON.parse(target_node_ids), symmetric === 1);
    board.db.run("UPDATE statements SET memo_id = ? WHERE statement_id = ?", memoId, statement_id);
    joined.add(memoId);
  }
  for (const memoId of new Set([...joined, ...statements.map((row) => row.memo_id)])) refreshMemo(board, memoId);
  return [...joined];
}

/** Those of these memos that exist and may be shown. */
export function shownMemos(board: Corkboard, memoIds: string[], includePrivate: boolean): string[] {
  const sql = "SELECT 1 FROM memos WHERE memo_id = ? AND private <= ?";
  return memoIds.filter((memoId) => board.db.value(sql, memoId, Number(includePrivate)));
}

/** Whether a memo linked two nodes that are now merged, which suggests that the merge is wrong. */
export function linksNodeToItself(board: Corkboard, memoId: string): boolean {
  const sql = `SELECT 1 FROM memos m JOIN statements s USING (memo_id) WHERE memo_id = ? AND review <> 'rejected'
    AND json_array_length(s.target_node_ids) > json_array_length(m.target_node_ids)`;
  return board.db.value(sql, memoId) === 1;
}

/** Whether part of a memo was rejected and part was not. */
export function hasMixedReviews(board: Corkboard, memoId: string): boolean {
  const sql = `SELECT count(DISTINCT 'rejected' IS (
    SELECT state FROM reviews WHERE statement_id = s.statement_id ORDER BY review_id DESC LIMIT 1
  )) FROM statements s WHERE memo_id = ?`;
  return board.db.value(sql, memoId) === 2;
}

/** The memos that a node gained since a time, from quotes that name another node. */
export function laterMemosNaming(board: Corkboard, nodeId: string, since: string, other: Node): string[] {
  const names = [other.name, ...other.aliases].map(foldName);
  const quotes = board.db.all<{ memo_id: string; quote: string }>(
    `SELECT memo_id, quote FROM statements JOIN quotes USING (statement_id) WHERE created_at >= ? AND ${TARGETS_ONE_OF}`,
    ...[since, JSON.stringify(idsOf(board, nodeId))],
  );
  const naming = quotes.filter(({ quote }) => names.some((name) => foldName(quote).includes(name)));
  return [...new Set(naming.map((row) => row.memo_id))];
}
