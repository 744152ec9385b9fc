import { CorkboardError } from "../errors.ts";
import { oneLine } from "../text/printable.ts";
import type { Corkboard } from "./corkboard.ts";
import { getNode } from "./node-list.ts";
import { type Evidence, type Memo, type ReviewState, type Stance, withoutNulls } from "./records.ts";
import type { SqlValue } from "./sqlite.ts";

export interface MemoFilter {
  /** Only memos on all of these nodes, given by id, name or alias. */
  nodeIds?: string[];
  kind?: string;
  /** Default false. */
  includeRejected?: boolean;
  /** Default true. */
  includePrivate?: boolean;
  /** Default: all of them, in the order of their ids. */
  limit?: number;
  after?: string;
}

export interface MemoRow {
  memo_id: string;
  target_node_ids: string;
  meta: string;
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

type CitationRow = { fodderId: string; witness: string | null } & (Omit<Evidence, "fodderId"> | { quote: null });

export function toMemo(board: Corkboard, row: MemoRow, includePrivate: boolean): Memo {
  const citations = board.db.all<CitationRow>(
    `SELECT s.fodder_id AS fodderId, f.witness, q.start, q."end", q.quote
     FROM statements s JOIN fodder f USING (fodder_id) LEFT JOIN quotes q USING (statement_id)
     WHERE s.memo_id = ? AND f.private <= ? ORDER BY s.rank DESC, s.rowid, q.rowid`,
    row.memo_id,
    includePrivate ? 1 : 0,
  );
  const evidence = new Map<string, Evidence>();
  for (const citation of citations) {
    if (citation.quote === null) continue;
    const { fodderId, start, end, quote } = citation;
    evidence.set(`${fodderId}:${start}:${end}`, { fodderId, start, end, quote });
  }
  return {
    memoId: row.memo_id,
    targetNodeIds: JSON.parse(row.target_node_ids),
    meta: JSON.parse(row.meta),
    stance: row.stance,
    symmetric: row.symmetric === 1,
    lead: row.lead === 1,
    fodderIds: [...new Set(citations.map((citation) => citation.fodderId))],
    evidence: [...evidence.values()],
    sourceCount: new Set(citations.flatMap((citation) => citation.witness ?? [])).size,
    madeBy: row.made_by,
    review: withoutNulls({ state: row.review, by: row.reviewed_by, note: row.review_note, at: row.reviewed_at }),
    createdAt: row.created_at,
  };
}

export function listMemos(board: Corkboard, filter: MemoFilter = {}): Memo[] {
  const includePrivate = filter.includePrivate ?? true;
  const conditions = ["memo_id > ?"];
  const values: SqlValue[] = [filter.after ?? ""];
  if (!includePrivate) conditions.push("private = 0");
  if (!filter.includeRejected) conditions.push("review <> 'rejected'");
  if (filter.kind !== undefined) {
    conditions.push("kind = ?");
    values.push(filter.kind);
  }
  for (const reference of filter.nodeIds ?? []) {
    conditions.push("memo_id IN (SELECT memo_id FROM memo_targets WHERE node_id = ?)");
    values.push(getNode(board, reference, filter).nodeId);
  }
  const sql = `SELECT * FROM memos WHERE ${conditions.join(" AND ")} ORDER BY memo_id LIMIT ?`;
  return board.db.all<MemoRow>(sql, ...values, filter.limit ?? -1).map((row) => toMemo(board, row, includePrivate));
}

export function getMemo(board: Corkboard, memoId: string, options: { includePrivate?: boolean } = {}): Memo {
  const includePrivate = options.includePrivate ?? true;
  const row = board.db.get<MemoRow>("SELECT * FROM memos WHERE memo_id = ?", memoId);
  if (row && (includePrivate || !row.private)) return toMemo(board, row, includePrivate);
  throw new CorkboardError("not_found", `There is no memo "${oneLine(memoId, 100)}". \`memos\` lists their ids.`);
}
