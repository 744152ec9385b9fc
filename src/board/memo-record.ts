import { evidenceOfStatement } from "./claims/evidence.ts";
import { BEST_FIRST, DOUBT, REVIEW_STATE } from "./claims/statement-sql.ts";
import type { Corkboard } from "./corkboard.ts";
import { countWitnesses } from "./memo-groups.ts";
import {
  type Evidence,
  type Memo,
  type MemoStatement,
  type ReviewState,
  type Stance,
  withoutNulls,
} from "./records.ts";

export interface MemoRow {
  memo_id: string;
  target_node_ids: string;
  meta: string;
  disputed: string | null;
  stance: Stance;
  symmetric: number;
  lead: number;
  private: number;
  made_by: string;
  review: ReviewState;
  review_note: string | null;
  reviewed_by: string | null;
  reviewed_at: string | null;
  created_at: string;
}

interface StatementRow {
  statementId: string;
  fodderId: string | null;
  meta: string;
  madeBy: string;
  review: ReviewState;
  doubt: string | null;
  grouping: Memo["grouping"];
  witness: string | null;
  repeated: number;
}

/** A memo with the statements that the caller may see. The one whose fields it shows comes first, with its quotes. */
export function toMemo(board: Corkboard, row: MemoRow, includePrivate: boolean): Memo {
  const rows = board.db.all<StatementRow>(
    `SELECT statement_id AS statementId, s.fodder_id AS fodderId, s.meta, s.made_by AS madeBy, ${REVIEW_STATE} AS review,
       ${DOUBT} AS doubt, s.grouping, f.witness, s.repeated
     FROM statements s LEFT JOIN fodder f USING (fodder_id) WHERE s.memo_id = ? AND coalesce(f.private, 0) <= ?
     ORDER BY ${row.lead ? "s.rank DESC, s.rowid" : BEST_FIRST}`,
    ...[row.memo_id, Number(includePrivate)],
  );
  const statements = rows.map(({ statementId, fodderId, meta, madeBy, review, doubt }): MemoStatement => {
    const evidence = fodderId === null ? [] : evidenceOfStatement(board, statementId, fodderId);
    return withoutNulls({ statementId, fodderId, meta: JSON.parse(meta), evidence, madeBy, review, doubt });
  });
  const evidence = new Map<string, Evidence>();
  for (const quote of statements.flatMap((statement) => statement.evidence)) {
    const place = `${quote.fodderId}:${quote.start}:${quote.end}`;
    if (!quote.context || !evidence.has(place)) evidence.set(place, quote);
  }
  const unreviewed = row.review === "accepted" ? rows.filter(({ review }) => review === "unreviewed").length : 0;
  const doubt = statements.find((statement) => statement.doubt)?.doubt;
  return {
    memoId: row.memo_id,
    targetNodeIds: JSON.parse(row.target_node_ids),
    meta: JSON.parse(row.meta),
    ...(row.disputed && { disputed: JSON.parse(row.disputed) }),
    stance: row.stance,
    symmetric: row.symmetric === 1,
    lead: row.lead === 1,
    grouping: rows[0]?.grouping ?? "tie",
    fodderIds: [...new Set(rows.flatMap(({ fodderId }) => fodderId ?? []))],
    evidence: [...evidence.values()],
    statements: row.lead ? [] : statements,
    sourceCount: countWitnesses(rows),
    madeBy: row.made_by,
    review: {
      ...withoutNulls({ state: row.review, by: row.reviewed_by, note: row.review_note, at: row.reviewed_at }),
      ...(unreviewed > 0 && { unreviewed }),
    },
    ...(doubt && { doubt }),
    createdAt: row.created_at,
  };
}
