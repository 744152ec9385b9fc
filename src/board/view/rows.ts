import { BEST_FIRST, DOUBT, REVIEW_STATE } from "../claims/statement-sql.ts";
import type { Corkboard } from "../corkboard.ts";
import type { MemoRow } from "../memo-record.ts";
import type { Memo, ReviewState } from "../records.ts";

export interface Visibility {
  includePrivate: boolean;
  includeRejected: boolean;
}

export interface StatementRow {
  memoId: string;
  fodderId: string | null;
  meta: string;
  grouping: Memo["grouping"];
  review: ReviewState;
  doubt: string | null;
  repeated: number;
  /** JSON: each quote as `[start, end, context]`. */
  quotes: string;
}

const VISIBLE_MEMO = "m.private <= $private AND ($rejected OR m.review <> 'rejected')";

function parametersOf(visibility: Visibility): Record<string, number> {
  return { private: Number(visibility.includePrivate), rejected: Number(visibility.includeRejected) };
}

/** The visible memos. Those that cite the same sources come close together. */
export function memoIdsBySource(board: Corkboard, visibility: Visibility): string[] {
  return board.db.column(
    `SELECT m.memo_id FROM memos m LEFT JOIN statements s ON statement_id = shown_id LEFT JOIN fodder f USING (fodder_id)
     WHERE ${VISIBLE_MEMO} ORDER BY f.seq, m.memo_id`,
    parametersOf(visibility),
  );
}

export function memoRows(board: Corkboard, memoIds: string[]): MemoRow[] {
  const sql = "SELECT * FROM memos WHERE memo_id IN (SELECT value FROM json_each(?)) ORDER BY memo_id";
  return board.db.all(sql, JSON.stringify(memoIds));
}

/** The visible statements of these memos, with each memo's in the order of `Memo.statements`. */
export function statementRows(board: Corkboard, memoIds: string[], includePrivate: boolean): StatementRow[] {
  return board.db.all(
    `SELECT s.memo_id AS memoId, s.fodder_id AS fodderId, s.meta, s.grouping, ${REVIEW_STATE} AS review,
       ${DOUBT} AS doubt, s.repeated,
       (SELECT json_group_array(json_array(start, "end", context))
        FROM (SELECT * FROM quotes WHERE statement_id = s.statement_id ORDER BY context, rowid)) AS quotes
     FROM statements s LEFT JOIN fodder f USING (fodder_id)
     WHERE s.memo_id IN (SELECT value FROM json_each(?)) AND coalesce(f.private, 0) <= ?
     ORDER BY s.memo_id, iif(s.lead, -s.rank, 0), iif(s.lead, s.rowid, 0), ${BEST_FIRST}`,
    ...[JSON.stringify(memoIds), Number(includePrivate)],
  );
}

/**
 * For each set of targets, the statements of its claims, and apart from them the quotes of its lead, up to
 * `quotesPerLead`. Private sources count too.
 */
export function citationCounts(board: Corkboard, visibility: Visibility, quotesPerLead: number): number[] {
  return board.db.column(
    `SELECT sum(iif(lead,
       min($quotesPerLead, (SELECT count(*) FROM statements JOIN quotes USING (statement_id) WHERE memo_id = m.memo_id)),
       (SELECT count(*) FROM statements WHERE memo_id = m.memo_id)))
     FROM memos m WHERE ${VISIBLE_MEMO}
     GROUP BY lead, (SELECT group_concat(node_id ORDER BY node_id) FROM memo_targets WHERE memo_id = m.memo_id)`,
    { ...parametersOf(visibility), quotesPerLead },
  );
}

export function witnessOf(board: Corkboard, fodderId: string): string | undefined {
  return board.db.value("SELECT witness FROM fodder WHERE fodder_id = ?", fodderId);
}

/** The sources whose words have known places on their original pages. */
export function sourcesWithPages(board: Corkboard): Set<string> {
  return new Set(board.db.column<string>("SELECT DISTINCT fodder_id FROM word_boxes"));
}

/** The statements whose words are a quoted reply or a forward. */
export function repeatedStatements(board: Corkboard): Set<string> {
  return new Set(board.db.column<string>("SELECT statement_id FROM statements WHERE repeated"));
}
