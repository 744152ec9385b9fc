import { CorkboardError } from "../errors.ts";
import { evidenceOfStatement } from "./claims/evidence.ts";
import { BEST_FIRST, DOUBT, REVIEW_STATE } from "./claims/statement-sql.ts";
import type { Corkboard } from "./corkboard.ts";
import { countWitnesses } from "./memo-groups.ts";
import { type Paged, type PageOptions, pageOf } from "./paging.ts";
import { sourceCountSql } from "./query/links.ts";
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
  doubtful: number;
}

/** How much of a memo to read. */
export interface MemoView {
  /** Default true. */
  includePrivate?: boolean;
  /** The most statements to give with a memo. Default: all. */
  statementLimit?: number;
}

interface StatementRow {
  seq: number;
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

const VISIBLE =
  "FROM statements s LEFT JOIN fodder f USING (fodder_id) WHERE s.memo_id = ? AND coalesce(f.private, 0) <= ?";
const SELECT_VISIBLE = `SELECT s.rowid AS seq, statement_id AS statementId, s.fodder_id AS fodderId, s.meta,
  s.made_by AS madeBy, ${REVIEW_STATE} AS review, ${DOUBT} AS doubt, s.grouping, f.witness, s.repeated ${VISIBLE}`;

function toStatement(board: Corkboard, row: StatementRow): MemoStatement {
  const { statementId, fodderId, meta, madeBy, review, doubt } = row;
  const evidence = fodderId === null ? [] : evidenceOfStatement(board, statementId, fodderId);
  return withoutNulls({ statementId, fodderId, meta: JSON.parse(meta), evidence, madeBy, review, doubt });
}

/** The fields of a memo that grow with its statements. */
export type MemoLists = Pick<Memo, "fodderIds" | "evidence" | "statements">;

function listsOf(board: Corkboard, rows: StatementRow[], isLead: boolean): MemoLists {
  const statements = rows.map((row) => toStatement(board, row));
  const evidence = new Map<string, Evidence>();
  for (const quote of statements.flatMap((statement) => statement.evidence)) {
    const place = `${quote.fodderId}:${quote.start}:${quote.end}`;
    if (!quote.context || !evidence.has(place)) evidence.set(place, quote);
  }
  return {
    fodderIds: [...new Set(rows.flatMap(({ fodderId }) => fodderId ?? []))],
    evidence: [...evidence.values()],
    statements: isLead ? [] : statements,
  };
}

function bestRows(board: Corkboard, row: MemoRow, includePrivate: boolean, limit = -1): StatementRow[] {
  const sql = `${SELECT_VISIBLE} ORDER BY ${row.lead ? "s.rank DESC, s.rowid" : BEST_FIRST} LIMIT ?`;
  return board.db.all(sql, row.memo_id, Number(includePrivate), limit);
}

function firstDoubted(board: Corkboard, row: MemoRow, includePrivate: boolean): StatementRow[] {
  const sql = `${SELECT_VISIBLE} AND ${DOUBT} NOT NULL ORDER BY ${BEST_FIRST} LIMIT 1`;
  return row.doubtful ? board.db.all(sql, row.memo_id, Number(includePrivate)) : [];
}

function countStatements(board: Corkboard, row: MemoRow, includePrivate: boolean, condition = "1"): number {
  return board.db.value(`SELECT count(*) ${VISIBLE} AND ${condition}`, row.memo_id, Number(includePrivate)) ?? 0;
}

/** What a memo's statements add up to. */
type Totals = Pick<Memo, "grouping" | "sourceCount" | "doubt"> & { unreviewed: number };

function totalsOf(rows: StatementRow[]): Totals {
  return {
    grouping: rows[0]?.grouping ?? "tie",
    sourceCount: countWitnesses(rows),
    doubt: rows.find(({ doubt }) => doubt)?.doubt ?? undefined,
    unreviewed: rows.filter(({ review }) => review === "unreviewed").length,
  };
}

/** `totalsOf`, without loading the statements. */
function storedTotals(board: Corkboard, row: MemoRow, includePrivate: boolean): Totals {
  const sql = `SELECT ${sourceCountSql(includePrivate)} AS sourceCount,
    (SELECT grouping FROM statements WHERE statement_id = shown_id) AS grouping FROM memos WHERE memo_id = ?`;
  return {
    ...(board.db.get(sql, row.memo_id) as Pick<Memo, "grouping" | "sourceCount">),
    doubt: firstDoubted(board, row, includePrivate)[0]?.doubt ?? undefined,
    unreviewed:
      row.review === "accepted" ? countStatements(board, row, includePrivate, `${REVIEW_STATE} = 'unreviewed'`) : 0,
  };
}

function assemble(row: MemoRow, lists: MemoLists, { grouping, sourceCount, doubt, unreviewed }: Totals): Memo {
  return {
    memoId: row.memo_id,
    targetNodeIds: JSON.parse(row.target_node_ids),
    meta: JSON.parse(row.meta),
    ...(row.disputed && { disputed: JSON.parse(row.disputed) }),
    stance: row.stance,
    symmetric: row.symmetric === 1,
    lead: row.lead === 1,
    grouping,
    ...lists,
    sourceCount,
    madeBy: row.made_by,
    review: {
      ...withoutNulls({ state: row.review, by: row.reviewed_by, note: row.review_note, at: row.reviewed_at }),
      ...(row.review === "accepted" && unreviewed > 0 && { unreviewed }),
    },
    ...(doubt && { doubt }),
    createdAt: row.created_at,
  };
}

/**
 * A memo with the statements that the caller may see. The one whose fields it shows comes first, with its quotes. Past
 * `statementLimit` only the first doubtful one is given.
 */
export function toMemo(board: Corkboard, row: MemoRow, { includePrivate = true, statementLimit }: MemoView): Memo {
  const isLead = row.lead === 1;
  const rows = bestRows(board, row, includePrivate, statementLimit && statementLimit + 1);
  if (!statementLimit || rows.length <= statementLimit)
    return assemble(row, listsOf(board, rows, isLead), totalsOf(rows));
  const given = rows.slice(0, statementLimit);
  if (!given.some(({ doubt }) => doubt)) given.push(...firstDoubted(board, row, includePrivate));
  const memo = assemble(row, listsOf(board, given, isLead), storedTotals(board, row, includePrivate));
  return { ...memo, statementCount: countStatements(board, row, includePrivate) };
}

/** All of a memo but its lists, which are empty. */
export function toMemoWithoutLists(board: Corkboard, row: MemoRow, includePrivate: boolean): Memo {
  return assemble(row, listsOf(board, [], false), storedTotals(board, row, includePrivate));
}

/** A page of a memo's statements, in the order in which they were stored. A lead has them too. */
export function pageOfStatements(
  board: Corkboard,
  row: MemoRow,
  options: PageOptions,
): Paged<MemoStatement & { cursor: string }> {
  const { after = "0", includePrivate = true } = options;
  if (!/^\d{1,15}$/.test(after))
    throw new CorkboardError("invalid_input", "`after` must be the `next` of the page before.");
  const sql = `${SELECT_VISIBLE} AND s.rowid > ? ORDER BY s.rowid LIMIT ?`;
  const load = (count: number): StatementRow[] =>
    board.db.all(sql, row.memo_id, Number(includePrivate), Number(after), count);
  const page = pageOf(options, load, ({ seq }) => String(seq));
  return { ...page, items: page.items.map((each) => ({ ...toStatement(board, each), cursor: String(each.seq) })) };
}
