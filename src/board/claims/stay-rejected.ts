import type { Corkboard } from "../corkboard.ts";
import { refreshMemo } from "../memo-groups.ts";
import { type Statement, type Stored, storeStatement } from "../statements.ts";
import { currentTargets } from "./memo-ids.ts";

/** The id of a rejected memo with the same kind, stance and targets, and an overlapping quote from this source. */
function rejectedBefore(board: Corkboard, statement: Statement): string | undefined {
  const { meta, symmetric } = statement;
  const given = { target_node_ids: JSON.stringify(statement.targetNodeIds), symmetric: Number(symmetric) };
  const targets = currentTargets(board, given);
  const isAnyRejected = (ids: string[]): boolean =>
    board.db.value("SELECT 1 FROM memos WHERE review = 'rejected' AND target_node_ids = ?", JSON.stringify(ids)) === 1;
  if (!isAnyRejected(targets) && !isAnyRejected(targets.toSorted())) return undefined;
  const rows = board.db.all<{ memo_id: string; targets: string; symmetric: number; start: number; end: number }>(
    `SELECT memo_id, m.target_node_ids AS targets, m.symmetric, start, "end"
     FROM memos m INDEXED BY memos_rejected CROSS JOIN statements s USING (memo_id) JOIN quotes USING (statement_id)
     WHERE m.review = 'rejected' AND m.target_node_ids IN (?, ?) AND s.fodder_id = ? AND m.kind IS ? AND m.stance = ?
       AND NOT m.lead AND NOT context`,
    ...[JSON.stringify(targets), JSON.stringify(targets.toSorted()), statement.fodderId ?? ""],
    ...[typeof meta.kind === "string" ? meta.kind : null, statement.stance],
  );
  const quotes = statement.quotes.filter(({ context }) => !context);
  return rows.find((row) => {
    const hasSameTargets = row.symmetric || row.targets === JSON.stringify(targets);
    return hasSameTargets && quotes.some(({ start, end }) => start < row.end && end > row.start);
  })?.memo_id;
}

/**
 * Stores an extracted statement. If it repeats a rejected claim from the same quote, it is stored as rejected too.
 * Otherwise another model or schema could bring the claim back by wording it differently.
 */
export function storeExtracted(board: Corkboard, statement: Statement): Stored {
  const { db } = board;
  const rejected = rejectedBefore(board, statement);
  if (rejected === undefined) return storeStatement(board, statement);
  return db.write(() => {
    const verdict = db.get<Record<string, string | null>>(
      "SELECT review_note AS note, reviewed_by AS by, reviewed_at AS at FROM memos WHERE memo_id = ?",
      rejected,
    );
    const stored = storeStatement(board, statement);
    if (stored.outcome === "known") return stored;
    db.run(
      "INSERT INTO reviews (statement_id, state, note, reviewed_by, reviewed_at) VALUES ($id, 'rejected', $note, $by, $at)",
      { ...verdict, id: stored.statementId },
    );
    refreshMemo(board, stored.memoId);
    return { ...stored, outcome: "known" };
  });
}
