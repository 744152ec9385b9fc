import { contentId } from "../../text/hash.ts";
import type { Corkboard } from "../corkboard.ts";
import { currentNodeId } from "../node-list.ts";
import type { Grouping } from "./grouping.ts";

/** Ends the id of the memo that holds the rejected statements of a memo whose others stand. */
const REJECTED_PART = "-r";

/** The columns of `statements` that decide its memo. */
export interface GroupedRow {
  statement_id: string;
  claim: string;
  target_node_ids: string;
  meta: string;
  symmetric: number;
  grouping: Grouping;
}
export const GROUPED_COLUMNS = "statement_id, claim, target_node_ids, meta, symmetric, grouping";

/** A statement's targets as they stand after merges. */
export function currentTargets(board: Corkboard, row: Pick<GroupedRow, "target_node_ids" | "symmetric">): string[] {
  const given = JSON.parse(row.target_node_ids) as string[];
  const targets = [...new Set(given.map((nodeId) => currentNodeId(board, nodeId)))];
  return row.symmetric ? targets.sort() : targets;
}

/** The ids of a memo and of its rejected part, given either. */
export function partsOf(memoId: string): { main: string; rejected: string } {
  const main = memoId.endsWith(REJECTED_PART) ? memoId.slice(0, -REJECTED_PART.length) : memoId;
  return { main, rejected: main + REJECTED_PART };
}

/** The event that a statement tells, unless someone decides otherwise. */
export function ownEventOf(row: Pick<GroupedRow, "claim" | "meta">): string {
  return contentId("e", row.claim, JSON.parse(row.meta));
}

/** A statement follows its own decision or, failing that, a join of one with equal meta. */
export function eventOf(board: Corkboard, row: GroupedRow): string {
  const { db } = board;
  const decided = db.value<string>("SELECT event FROM event_decisions WHERE statement_id = ?", row.statement_id);
  if (decided) return decided;
  const own = ownEventOf(row);
  const joins = db.all<GroupedRow & { event: string }>(
    `SELECT event, target_node_ids, symmetric FROM event_decisions JOIN statements USING (statement_id)
     WHERE own_event = ? AND decision = 'joined' ORDER BY event`,
    own,
  );
  const targetsOf = (of: GroupedRow): string => currentTargets(board, of).join("\n");
  return joins.find((join) => targetsOf(join) === targetsOf(row))?.event ?? own;
}

function computedId(board: Corkboard, row: GroupedRow, grouping: Grouping): string {
  const event = grouping === "event" ? [eventOf(board, row)] : [];
  return contentId("m", row.claim, currentTargets(board, row), ...event);
}

/** The memo to which a statement belongs. */
export function memoIdFor(board: Corkboard, row: GroupedRow): string {
  const id = computedId(board, row, row.grouping);
  if (row.grouping !== "event") return id;
  return board.db.value<string>("SELECT memo_id FROM kept_memo_ids WHERE computed_id = ?", id) ?? id;
}

/** Lets an event keep the id that it had as part of a tie, unless another event has taken it. */
export function keepMemoId(board: Corkboard, row: GroupedRow, oldId: string): void {
  const { main } = partsOf(oldId);
  if (row.grouping !== "event" || main !== computedId(board, row, "tie")) return;
  const id = computedId(board, row, "event");
  if (board.db.value("SELECT 1 FROM statements WHERE memo_id = ?", id)) return;
  board.db.run("INSERT OR IGNORE INTO kept_memo_ids (computed_id, memo_id) VALUES (?, ?)", id, main);
}

/** Follows an id that a memo had before its events were joined or parted. */
export function currentMemoId(board: Corkboard, memoId: string): string {
  const sql = `SELECT s.memo_id FROM former_memo_ids f JOIN statements s USING (statement_id)
    WHERE f.memo_id = $id AND NOT EXISTS (SELECT 1 FROM memos WHERE memo_id = $id)`;
  return board.db.value<string>(sql, { id: memoId }) ?? memoId;
}
