import type { Corkboard } from "../corkboard.ts";
import type { MemoRow } from "../memo-record.ts";

export interface Visibility {
  includePrivate: boolean;
  includeRejected: boolean;
}

/** One quote of one statement. A source cited without a quote has no span. */
export interface CitationRow {
  memoId: string;
  fodderId: string;
  meta: string;
  start: number | null;
  end: number | null;
}

const VISIBLE_MEMO = "m.private <= $private AND ($rejected OR m.review <> 'rejected')";

function parametersOf(visibility: Visibility): Record<string, number> {
  return { private: Number(visibility.includePrivate), rejected: Number(visibility.includeRejected) };
}

export function memoRows(board: Corkboard, visibility: Visibility): MemoRow[] {
  return board.db.all(`SELECT * FROM memos m WHERE ${VISIBLE_MEMO} ORDER BY memo_id`, parametersOf(visibility));
}

/** Every citation of every visible memo, the best first. */
export function citationRows(board: Corkboard, visibility: Visibility): CitationRow[] {
  return board.db.all(
    `SELECT s.memo_id AS memoId, s.fodder_id AS fodderId, s.meta, q.start, q."end"
     FROM statements s JOIN memos m USING (memo_id) JOIN fodder f USING (fodder_id)
     LEFT JOIN quotes q USING (statement_id)
     WHERE ${VISIBLE_MEMO} AND f.private <= $private ORDER BY s.rank DESC, s.rowid, q.rowid`,
    parametersOf(visibility),
  );
}

export function witnessOf(board: Corkboard, fodderId: string): string | undefined {
  return board.db.value("SELECT witness FROM fodder WHERE fodder_id = ?", fodderId);
}
