import type { Corkboard } from "../corkboard.ts";
import { memoIdFor, refreshMemo } from "../memo-groups.ts";
import { claimOf, type Statement, storeStatement } from "../statements.ts";
import { APART } from "./set-apart.ts";

/** The id of a rejected memo with the same kind, stance and targets, and an overlapping quote from this source. */
function rejectedBefore(board: Corkboard, statement: Statement): string | undefined {
  const { targetNodeIds, quotes, meta } = statement;
  const rows = board.db.all<{ memo_id: string; claim: string; symmetric: number; start: number; end: number }>(
    `SELECT memo_id, claim, s.symmetric, start, "end" FROM memo_targets JOIN memos m USING (memo_id)
       JOIN statements s USING (memo_id) JOIN quotes USING (statement_id)
     WHERE m.review = 'rejected' AND node_id = ? AND s.fodder_id = ? AND m.kind IS ? AND m.stance = ? AND NOT m.lead`,
    ...[
      targetNodeIds[0] ?? "",
      statement.fodderId ?? "",
      typeof meta.kind === "string" ? meta.kind : null,
      statement.stance,
    ],
  );
  return rows.find((row) => {
    const hasSameTargets = memoIdFor(board, row.claim, targetNodeIds, row.symmetric === 1) === row.memo_id;
    return hasSameTargets && quotes.some(({ start, end }) => start < row.end && end > row.start);
  })?.memo_id;
}

/**
 * Stores an extracted statement. If it repeats a rejected claim from the same quote, it is stored as rejected too.
 * Otherwise another model or schema could bring the claim back as a new memo by wording it differently.
 */
export function storeExtracted(board: Corkboard, statement: Statement): ReturnType<typeof storeStatement> {
  const rejected = rejectedBefore(board, statement);
  if (rejected === undefined) return storeStatement(board, statement);
  const ownMemo = memoIdFor(board, claimOf(statement), statement.targetNodeIds, statement.symmetric);
  const sql = "SELECT 1 FROM statements WHERE memo_id = ? AND fodder_id = ?";
  if (board.db.value(sql, ownMemo, statement.fodderId ?? "")) return storeStatement(board, statement);
  return board.db.write(() => {
    const stored = storeStatement(board, { ...statement, keys: { ...statement.keys, [APART]: statement.fodderId } });
    board.db.run(
      `INSERT INTO reviews (review_id, statement_id, state, note, reviewed_by, reviewed_at)
       SELECT NULL, statement_id, m.review, m.review_note, m.reviewed_by, m.reviewed_at
       FROM statements s, memos m WHERE s.memo_id = ? AND m.memo_id = ? AND statement_id NOT IN (SELECT statement_id FROM reviews)`,
      ...[stored.memoId, rejected],
    );
    refreshMemo(board, stored.memoId);
    return { ...stored, outcome: "known" };
  });
}
