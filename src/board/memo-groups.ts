import { currentTargets, type GroupedRow, partsOf } from "./claims/memo-ids.ts";
import { BEST_FIRST, DOUBT, REVIEW_STATE } from "./claims/statement-sql.ts";
import type { Corkboard } from "./corkboard.ts";
import type { Meta } from "./records.ts";
import { recheckTopic, topicOf } from "./review/conflicts.ts";
import { dateFieldsOf, disputedFields } from "./review/disagreement.ts";

interface StatementRow extends Omit<GroupedRow, "claim"> {
  stance: string;
  lead: number;
  made_by: string;
  created_at: string;
  witness: string | null;
  repeated: number;
  private: number | null;
  doubt: string | null;
}

interface ReviewRow {
  state: string;
  note: string | null;
  reviewed_by: string;
  reviewed_at: string;
}

const SELECT_STATEMENTS = `SELECT s.statement_id, s.target_node_ids, s.meta, s.stance, s.symmetric, s.grouping, s.lead,
  s.made_by, s.created_at, s.repeated, f.witness, f.private, ${DOUBT} AS doubt FROM statements s LEFT JOIN fodder f USING (fodder_id)`;

/** Independent sources. Words that a source only repeats count for nothing, unless they are all there is. */
export function countWitnesses(statements: { witness: string | null; repeated: number }[]): number {
  const own = new Set(statements.flatMap(({ witness, repeated }) => (repeated ? [] : (witness ?? []))));
  return own.size || Number(statements.some(({ witness }) => witness !== null));
}

/** The first statement's fields, with those it lacks from the later ones. */
function combinedMeta(metas: Meta[]): Meta {
  const fields = new Map<string, unknown>();
  for (const meta of metas) {
    for (const [key, value] of Object.entries(meta)) fields.set(key, fields.get(key) ?? value);
  }
  return Object.fromEntries(fields);
}

function storeTargets(board: Corkboard, memoId: string, targets: string[], link: { lead: number } | undefined): void {
  const { db } = board;
  targets.forEach((nodeId, position) => {
    db.run("INSERT INTO memo_targets (memo_id, position, node_id) VALUES (?, ?, ?)", memoId, position, nodeId);
    for (const other of targets) {
      if (!link || other <= nodeId) continue;
      db.run("INSERT INTO links (memo_id, node_a, node_b, lead) VALUES (?, ?, ?, ?)", memoId, nodeId, other, link.lead);
    }
  });
}

function latestReview(board: Corkboard, memoId: string): ReviewRow | undefined {
  return board.db.get(
    `SELECT state, note, reviewed_by, reviewed_at FROM statements JOIN reviews USING (statement_id)
     WHERE memo_id = ? AND review_id = (SELECT max(review_id) FROM reviews r WHERE r.statement_id = statements.statement_id)
     ORDER BY state = 'unreviewed', review_id DESC LIMIT 1`,
    memoId,
  );
}

/** Writes a memo's rows from its statements, best first. Returns its topic, or undefined for a lead or no memo. */
function insertMemo(
  board: Corkboard,
  memoId: string,
  statements: StatementRow[],
  review?: ReviewRow,
): string | undefined {
  const { db } = board;
  const [best] = statements;
  if (!best) return;
  const targets = currentTargets(board, best);
  // Drop a lead whose targets have been merged into one node.
  if (best.lead && targets.length < 2) return;

  // Fields from a private source must not leak into a public memo's meta.
  const shown = statements.filter((statement) => best.private || !statement.private);
  const metas = (best.grouping === "once" ? shown : [best]).map((statement) => JSON.parse(statement.meta) as Meta);
  const meta = combinedMeta(metas);
  const disputed = disputedFields(metas);
  const times = shown.map((statement) => statement.created_at).sort();
  const hasPrivateTarget = targets.some((id) => db.value("SELECT private FROM nodes WHERE node_id = ?", id) === 1);
  db.run(
    `INSERT INTO memos (memo_id, kind, target_node_ids, meta, stance, symmetric, lead, private, source_count, made_by,
       review, review_note, reviewed_by, reviewed_at, created_at, updated_at, disputed, shown_id, doubtful)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    memoId,
    typeof meta.kind === "string" ? meta.kind : null,
    JSON.stringify(targets),
    JSON.stringify(meta),
    best.stance,
    best.symmetric,
    best.lead,
    best.private || hasPrivateTarget ? 1 : 0,
    countWitnesses(statements),
    best.made_by,
    review?.state ?? "unreviewed",
    review?.note ?? null,
    review?.reviewed_by ?? null,
    review?.reviewed_at ?? null,
    times[0] ?? best.created_at,
    times.at(-1) ?? best.created_at,
    disputed.length > 0 ? JSON.stringify(disputed) : null,
    best.statement_id,
    statements.some(({ doubt }) => doubt !== null) ? 1 : 0,
  );
  storeTargets(board, memoId, targets, review?.state === "rejected" ? undefined : best);
  return best.lead ? undefined : topicOf(meta.kind, targets);
}

function queueForSchemaCheck(board: Corkboard, memoId: string, topic: string, isChecked: boolean): void {
  const sql = "INSERT INTO memo_checks (memo_id, topic, checked, misfit) VALUES (?, ?, ?, NULL)";
  board.db.run(sql, memoId, topic, Number(isChecked));
}

/**
 * Derives a memo again from its statements and their reviews. With no statement left, the memo goes. A verdict covers
 * only the statements that it was given on, so while others stand, the rejected ones form a memo of their own.
 */
export function refreshMemo(board: Corkboard, memoId: string): void {
  const { db } = board;
  const parts = partsOf(memoId);
  const inEither = "memo_id IN ($main, $rejected)";
  const anyStands = db.value(`SELECT 1 FROM statements s WHERE ${inEither} AND ${REVIEW_STATE} <> 'rejected'`, parts);
  const place = anyStands ? `iif(${REVIEW_STATE} = 'rejected', $rejected, $main)` : "$main";
  db.run(`UPDATE statements AS s SET memo_id = ${place} WHERE ${inEither} AND memo_id <> ${place}`, parts);
  const topics = new Set(db.column<string>(`SELECT topic FROM memo_checks WHERE ${inEither}`, parts));
  db.run(`DELETE FROM memos WHERE ${inEither}`, parts);
  for (const id of [parts.main, parts.rejected]) {
    const statements = db.all<StatementRow>(`${SELECT_STATEMENTS} WHERE s.memo_id = ? ORDER BY ${BEST_FIRST}`, id);
    const topic = insertMemo(board, id, statements, latestReview(board, id));
    if (!topic) continue;
    queueForSchemaCheck(board, id, topic, false);
    topics.add(topic);
  }
  for (const topic of topics) recheckTopic(board, topic);
}

/** Whether a statement that is not the shown one leaves the fields of a once-only memo, and their disputes, as they are. */
function addsNoField(board: Corkboard, memoId: string, added: StatementRow): boolean {
  const sql = `SELECT s.meta AS shown, m.meta AS combined, coalesce(disputed, '[]') AS disputed
    FROM memos m JOIN statements s ON statement_id = shown_id WHERE m.memo_id = ?`;
  const row = board.db.get(sql, memoId) as Record<"shown" | "combined" | "disputed", string>;
  const [meta, shown, combined] = [added.meta, row.shown, row.combined].map((json) => JSON.parse(json)) as [
    Meta,
    Meta,
    Meta,
  ];
  const isSame = (field: string): boolean => JSON.stringify(meta[field]) === JSON.stringify(combined[field]);
  const isDisputed = (field: string): boolean => (JSON.parse(row.disputed) as string[]).includes(field);
  return (
    Object.keys(meta).every((field) => isSame(field) || (shown[field] ?? null) !== null) &&
    dateFieldsOf([meta]).every(
      (field) => isSame(field) || isDisputed(field) || String(combined[field]).startsWith(String(meta[field])),
    )
  );
}

/** What a new statement adds to `countWitnesses` of a memo that had `count`. */
function witnessesAdded(board: Corkboard, memoId: string, count: number, added: StatementRow): number {
  if (added.witness === null || count === 0) return Number(added.witness !== null);
  const others = "memo_id = ? AND statement_id <> ? AND NOT repeated";
  const isKnown = board.db.value(
    `SELECT 1 FROM fodder CROSS JOIN statements INDEXED BY statements_by_source USING (fodder_id) WHERE witness = ? AND ${others}`,
    ...[added.witness, memoId, added.statement_id],
  );
  if (added.repeated || isKnown) return 0;
  const sql = `SELECT 1 FROM statements WHERE fodder_id IS NOT NULL AND ${others}`;
  return board.db.value(sql, memoId, added.statement_id) ? 1 : 0;
}

/** A statement that has just been stored, and so has no review and no second reading. */
export type NewStatement = Omit<StatementRow, "witness" | "private" | "doubt"> & { fodder_id: string | null };

/** Only a denial or a once-only fact can disagree with anything. */
function recheckAfter(board: Corkboard, added: StatementRow, topic: string): void {
  const sql = "SELECT 1 FROM memos WHERE stance = 'denied' AND target_node_ids = ?";
  const hasDenial = (): boolean => board.db.value(sql, JSON.stringify(currentTargets(board, added))) === 1;
  if (added.grouping === "once" || hasDenial()) recheckTopic(board, topic);
}

/** `refreshMemo` for one new statement, at a cost that does not grow with the memo. Says whether the memo is new. */
export function addToMemo(board: Corkboard, memoId: string, statement: NewStatement): boolean {
  const { db } = board;
  const source = db.get<Pick<StatementRow, "witness" | "private">>(
    "SELECT witness, private FROM fodder WHERE fodder_id = ?",
    statement.fodder_id,
  );
  const added: StatementRow = { ...statement, witness: null, private: null, ...source, doubt: null };
  const memo = db.get<{ shown_id: string; review: string; source_count: number; private: number | null }>(
    `SELECT shown_id, review, source_count, f.private FROM memos m JOIN statements s ON statement_id = shown_id
     LEFT JOIN fodder f USING (fodder_id) WHERE m.memo_id = ?`,
    memoId,
  );
  if (!memo) {
    const topic = insertMemo(board, memoId, [added]);
    // Its one statement has just met the schema.
    if (topic) queueForSchemaCheck(board, memoId, topic, true);
    if (topic) recheckAfter(board, added, topic);
    return true;
  }
  const bestId = db.value<string>(
    `SELECT statement_id FROM statements s LEFT JOIN fodder f USING (fodder_id) WHERE statement_id IN (?, ?) ORDER BY ${BEST_FIRST}`,
    ...[added.statement_id, memo.shown_id],
  );
  const isBest = bestId === added.statement_id;
  const becomesPublic = isBest && memo.private && !added.private;
  const mayChangeFields = added.grouping === "once" && (isBest || !addsNoField(board, memoId, added));
  if (memo.review === "rejected" || becomesPublic || mayChangeFields) {
    refreshMemo(board, memoId);
    return memo.review === "rejected";
  }
  if (isBest) {
    const sql = "UPDATE memos SET meta = ?, shown_id = ?, made_by = ? WHERE memo_id = ?";
    db.run(sql, added.meta, added.statement_id, added.made_by, memoId);
  }
  db.run(
    "UPDATE memos SET source_count = source_count + ?, updated_at = coalesce(?, updated_at) WHERE memo_id = ?",
    witnessesAdded(board, memoId, memo.source_count, added),
    added.private && !memo.private ? null : added.created_at,
    memoId,
  );
  const topic = added.lead ? undefined : db.value<string>("SELECT topic FROM memo_checks WHERE memo_id = ?", memoId);
  if (topic && isBest) db.run("UPDATE memo_checks SET checked = 0 WHERE memo_id = ?", memoId);
  if (topic) recheckAfter(board, added, topic);
  return false;
}

export function refreshMemosOfNode(board: Corkboard, nodeId: string): void {
  const memoIds = board.db.column<string>("SELECT memo_id FROM memo_targets WHERE node_id = ?", nodeId);
  for (const memoId of memoIds) refreshMemo(board, memoId);
}

export function refreshMemosOfFodder(board: Corkboard, fodderId: string): void {
  const memoIds = board.db.column<string>("SELECT DISTINCT memo_id FROM statements WHERE fodder_id = ?", fodderId);
  for (const memoId of memoIds) refreshMemo(board, memoId);
}
