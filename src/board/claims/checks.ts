import type { Corkboard } from "../corkboard.ts";
import { now, readCounter } from "../info.ts";
import { refreshMemo } from "../memo-groups.ts";
import type { PageOptions } from "../paging.ts";
import type { Evidence, Meta, Stance } from "../records.ts";
import { evidenceOfStatement } from "./evidence.ts";
import type { Grouping } from "./grouping.ts";
import { DOUBT } from "./statement-sql.ts";

/** A statement as a second reading sees it. */
export interface StatementToCheck {
  statementId: string;
  memoId: string;
  fodderId: string;
  targetNodeIds: string[];
  symmetric: boolean;
  grouping: Grouping;
  stance: Stance;
  meta: Meta;
  evidence: Evidence[];
}

const LIVE = `CROSS JOIN memos m USING (memo_id) CROSS JOIN fodder f USING (fodder_id)
  WHERE m.review <> 'rejected' AND max(m.private, f.private) <= ?`;

export function countUnchecked(board: Corkboard): number {
  const rejected = board.db.value<number>(
    `SELECT count(*) FROM memos INDEXED BY memos_rejected CROSS JOIN statements USING (memo_id) JOIN unchecked USING (statement_id)
     WHERE review = 'rejected'`,
  );
  return readCounter(board.db, "uncheckedStatements") - (rejected ?? 0);
}

export function doubtfulMemoIds(board: Corkboard, page: PageOptions & { limit: number }): string[] {
  return board.db.column(
    `SELECT memo_id FROM memos INDEXED BY memos_doubtful
     WHERE doubtful = 1 AND memo_id > ? AND private <= ? AND review <> 'rejected' ORDER BY memo_id LIMIT ?`,
    ...[page.after ?? "", Number(page.includePrivate ?? true), page.limit],
  );
}

/** The ids of the statements that have had no second reading, link by link, with like ones next to each other. */
export function uncheckedByLink(board: Corkboard, filter: { includePrivate: boolean; nodeIds?: string[] }): string[][] {
  const rows = board.db.all<{ statement_id: string; targets: string }>(
    `SELECT statement_id, m.target_node_ids AS targets FROM unchecked CROSS JOIN statements s USING (statement_id) ${LIVE}
     ORDER BY m.kind, s.meta ->> 'date', statement_id`,
    Number(filter.includePrivate),
  );
  const links = new Map<string, string[]>();
  for (const row of rows) {
    const targets = (JSON.parse(row.targets) as string[]).sort();
    if (!(filter.nodeIds ?? []).every((nodeId) => targets.includes(nodeId))) continue;
    const link = targets.join("\n");
    if (!links.get(link)?.push(row.statement_id)) links.set(link, [row.statement_id]);
  }
  return [...links.keys()].sort().map((link) => links.get(link) ?? []);
}

/** The topics of the events among these statements, in order. */
export function eventTopicsOf(board: Corkboard, statementIds: string[]): string[] {
  return board.db.column(
    `SELECT DISTINCT topic FROM memo_checks JOIN statements USING (memo_id)
     WHERE statement_id IN (SELECT value FROM json_each(?)) AND grouping = 'event' ORDER BY topic`,
    JSON.stringify(statementIds),
  );
}

/** For the events that were checked last, the statement that each shows. Looks in whole topics, or among statements. */
export function earlierEvents(
  board: Corkboard,
  among: { topics: string[] } | { statementIds: string[] },
  includePrivate: boolean,
  limit: number,
): string[] {
  const [table, column, values] =
    "topics" in among ? ["memo_checks", "topic", among.topics] : ["statements", "statement_id", among.statementIds];
  return board.db.column(
    `SELECT s.statement_id FROM memos own JOIN statements s ON s.statement_id = own.shown_id
       JOIN statement_checks k USING (statement_id) JOIN fodder f USING (fodder_id)
     WHERE own.memo_id IN (SELECT memo_id FROM ${table} WHERE ${column} IN (SELECT value FROM json_each(?)))
       AND s.grouping = 'event' AND k.doubt IS NULL AND own.review <> 'rejected' AND max(own.private, f.private) <= ?
     ORDER BY k.rowid DESC LIMIT ?`,
    ...[JSON.stringify(values), Number(includePrivate), limit],
  );
}

/** Undefined if it has been removed, rejected or made private since. */
export function statementToCheck(
  board: Corkboard,
  statementId: string,
  includePrivate: boolean,
): StatementToCheck | undefined {
  type Row = Pick<StatementToCheck, "memoId" | "fodderId" | "grouping" | "stance">;
  const row = board.db.get<Row & { targets: string; symmetric: number; meta: string }>(
    `SELECT memo_id AS memoId, fodder_id AS fodderId, m.target_node_ids AS targets, s.symmetric, s.grouping, s.stance, s.meta
     FROM statements s ${LIVE} AND statement_id = ?`,
    ...[Number(includePrivate), statementId],
  );
  if (!row) return undefined;
  const { targets, symmetric, meta, ...rest } = row;
  const evidence = evidenceOfStatement(board, statementId, row.fodderId);
  return {
    ...rest,
    statementId,
    targetNodeIds: JSON.parse(targets),
    symmetric: symmetric === 1,
    meta: JSON.parse(meta),
    evidence,
  };
}

/** Unless the statement gives the memo its fields, a doubt only marks the memo. */
function noteDoubt(board: Corkboard, { statementId, memoId, grouping }: StatementToCheck): void {
  const isShown = board.db.value("SELECT 1 FROM memos WHERE memo_id = ? AND shown_id = ?", memoId, statementId);
  if (isShown || grouping === "once") {
    refreshMemo(board, memoId);
    return;
  }
  const sql = `UPDATE memos SET doubtful = 1
    WHERE memo_id = ? AND EXISTS (SELECT 1 FROM statements s WHERE statement_id = ? AND ${DOUBT} NOT NULL)`;
  board.db.run(sql, memoId, statementId);
}

/** Records a second reading. False if the statement already had one. */
export function recordCheck(
  board: Corkboard,
  statement: StatementToCheck,
  doubt: string | undefined,
  by: string,
): boolean {
  const { changes } = board.db.run(
    "INSERT OR IGNORE INTO statement_checks (statement_id, doubt, checked_by, checked_at) VALUES (?, ?, ?, ?)",
    ...[statement.statementId, doubt ?? null, by, now()],
  );
  if (changes > 0 && doubt !== undefined) noteDoubt(board, statement);
  return changes > 0;
}
