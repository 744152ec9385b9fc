import { foldName } from "../../../text/fold.ts";
import { partsOf } from "../../claims/memo-ids.ts";
import { type PlacedRow, regroup, SELECT_PLACED } from "../../claims/regroup.ts";
import type { Corkboard } from "../../corkboard.ts";
import type { Node } from "../../records.ts";
import { idsOf } from "./merged-nodes.ts";

const TARGETS_ONE_OF =
  "EXISTS (SELECT 1 FROM json_each(target_node_ids) WHERE value IN (SELECT value FROM json_each(?)))";

/** Moves the statements about these ids to the memos they now belong to, and returns those memos' ids. */
export function regroupStatements(board: Corkboard, nodeIds: string[]): string[] {
  const { db } = board;
  const moved = db.all<PlacedRow>(`${SELECT_PLACED} WHERE ${TARGETS_ONE_OF}`, JSON.stringify(nodeIds));
  // A join also holds for statements with equal meta, which may come under it or leave it now.
  const followers = db.all<PlacedRow>(
    `${SELECT_PLACED} WHERE grouping = 'event' AND meta IN (
       SELECT meta FROM event_decisions JOIN statements USING (statement_id) WHERE ${TARGETS_ONE_OF})`,
    JSON.stringify(nodeIds),
  );
  return [...new Set(regroup(board, [...moved, ...followers]).slice(0, moved.length))];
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

/** Whether a rejected memo and one that stands now say the same. */
export function hasMixedReviews(board: Corkboard, memoId: string): boolean {
  return board.db.value("SELECT 1 FROM memos WHERE memo_id = ?", partsOf(memoId).rejected) === 1;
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
