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

export function memoRows(board: Corkboard, visibility: Visibility): Iterable<MemoRow> {
  return board.db.iterate(`SELECT * FROM memos m WHERE ${VISIBLE_MEMO} ORDER BY memo_id`, parametersOf(visibility));
}

/** Every visible statement, with each memo's in the order of `Memo.statements`. */
export function statementRows(board: Corkboard, visibility: Visibility): Iterable<StatementRow> {
  return board.db.iterate(
    `SELECT s.memo_id AS memoId, s.fodder_id AS fodderId, s.meta, s.grouping, ${REVIEW_STATE} AS review,
       ${DOUBT} AS doubt, s.repeated,
       (SELECT json_group_array(json_array(start, "end", context))
        FROM (SELECT * FROM quotes WHERE statement_id = s.statement_id ORDER BY context, rowid)) AS quotes
     FROM memos m CROSS JOIN statements s USING (memo_id) LEFT JOIN fodder f USING (fodder_id)
     WHERE ${VISIBLE_MEMO} AND coalesce(f.private, 0) <= $private
     ORDER BY m.memo_id, iif(s.lead, -s.rank, 0), iif(s.lead, s.rowid, 0), ${BEST_FIRST}`,
    parametersOf(visibility),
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
