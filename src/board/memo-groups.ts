import { contentId } from "../text/hash.ts";
import type { Corkboard } from "./corkboard.ts";
import { currentNodeId } from "./node-list.ts";
import type { Meta } from "./records.ts";
import { recheckTopic, topicOf } from "./review/conflicts.ts";
import { disputedFields } from "./review/disagreement.ts";

interface GroupedRow {
  target_node_ids: string;
  meta: string;
  stance: string;
  symmetric: number;
  lead: number;
  made_by: string;
  created_at: string;
  witness: string | null;
  private: number | null;
}

interface ReviewRow {
  state: string;
  note: string | null;
  reviewed_by: string;
  reviewed_at: string;
}

/** A statement's targets as they stand after merges. */
function currentTargets(board: Corkboard, nodeIds: string[], symmetric: boolean): string[] {
  const targets = [...new Set(nodeIds.map((nodeId) => currentNodeId(board, nodeId)))];
  return symmetric ? targets.sort() : targets;
}

/** The memo to which a statement belongs. */
export function memoIdFor(board: Corkboard, claim: string, nodeIds: string[], symmetric: boolean): string {
  return contentId("m", claim, currentTargets(board, nodeIds, symmetric));
}

/** The first statement's fields, with those it lacks from the later ones. Disagreements stay in the statements. */
function combinedMeta(metas: Meta[]): Meta {
  const fields = new Map<string, unknown>();
  for (const meta of metas) {
    for (const [key, value] of Object.entries(meta)) fields.set(key, fields.get(key) ?? value);
  }
  return Object.fromEntries(fields);
}

/** Rebuilds a memo's rows from its statements. Returns its topic, or undefined for a lead or a deleted memo. */
function deriveMemo(board: Corkboard, memoId: string): string | undefined {
  const { db } = board;
  const statements = db.all<GroupedRow>(
    `SELECT s.target_node_ids, s.meta, s.stance, s.symmetric, s.lead, s.made_by, s.created_at, f.witness, f.private
     FROM statements s LEFT JOIN fodder f USING (fodder_id) WHERE s.memo_id = ? ORDER BY s.rowid`,
    memoId,
  );
  db.run("DELETE FROM memos WHERE memo_id = ?", memoId);
  const publicStatements = statements.filter((statement) => !statement.private);
  // Fields from a private source must not leak into a public memo's meta.
  const shown = publicStatements.length > 0 ? publicStatements : statements;
  const [first] = shown;
  if (!first) return;

  const targets = currentTargets(board, JSON.parse(first.target_node_ids), first.symmetric === 1);
  // Drop a lead whose targets have been merged into one node.
  if (first.lead && targets.length < 2) return;
  const metas = shown.map((statement) => JSON.parse(statement.meta) as Meta);
  const meta = combinedMeta(metas);
  const disputed = disputedFields(metas);
  const review = db.get<ReviewRow>(
    `SELECT state, note, reviewed_by, reviewed_at FROM statements JOIN reviews USING (statement_id)
     WHERE memo_id = ? ORDER BY review_id DESC LIMIT 1`,
    memoId,
  );
  const hasPrivateTarget = targets.some((id) => db.value("SELECT private FROM nodes WHERE node_id = ?", id) === 1);
  db.run(
    `INSERT INTO memos (memo_id, kind, target_node_ids, meta, stance, symmetric, lead, private, source_count,
       made_by, review, review_note, reviewed_by, reviewed_at, created_at, updated_at, disputed)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    memoId,
    typeof meta.kind === "string" ? meta.kind : null,
    JSON.stringify(targets),
    JSON.stringify(meta),
    first.stance,
    first.symmetric,
    first.lead,
    publicStatements.length === 0 || hasPrivateTarget ? 1 : 0,
    new Set(statements.flatMap((statement) => statement.witness ?? [])).size,
    first.made_by,
    review?.state ?? "unreviewed",
    review?.note ?? null,
    review?.reviewed_by ?? null,
    review?.reviewed_at ?? null,
    first.created_at,
    statements.at(-1)?.created_at ?? first.created_at,
    disputed.length > 0 ? JSON.stringify(disputed) : null,
  );
  targets.forEach((nodeId, position) => {
    db.run("INSERT INTO memo_targets (memo_id, position, node_id) VALUES (?, ?, ?)", memoId, position, nodeId);
    if (review?.state === "rejected") return;
    for (const other of targets.filter((id) => id > nodeId)) {
      db.run(
        "INSERT INTO links (memo_id, node_a, node_b, lead) VALUES (?, ?, ?, ?)",
        memoId,
        nodeId,
        other,
        first.lead,
      );
    }
  });
  return first.lead ? undefined : topicOf(meta.kind, targets);
}

/** Derives a memo again from its statements and their reviews. With no statement left, the memo goes. */
export function refreshMemo(board: Corkboard, memoId: string): void {
  const before = board.db.value<string>("SELECT topic FROM memo_checks WHERE memo_id = ?", memoId);
  const topic = deriveMemo(board, memoId);
  if (topic)
    board.db.run("INSERT INTO memo_checks (memo_id, topic, checked, misfit) VALUES (?, ?, 0, NULL)", memoId, topic);
  for (const changed of new Set([before, topic])) if (changed) recheckTopic(board, changed);
}

/**
 * Copies a memo's review to its remaining statements, in case only removed ones carried it. Call it before
 * `refreshMemo`.
 */
export function keepReview(board: Corkboard, memoId: string): void {
  board.db.run(
    `INSERT INTO reviews (review_id, statement_id, state, note, reviewed_by, reviewed_at)
     SELECT NULL, statement_id, review, review_note, reviewed_by, reviewed_at
       FROM memos m JOIN statements USING (memo_id) WHERE memo_id = ? AND reviewed_at IS NOT NULL AND NOT EXISTS (
         SELECT 1 FROM statements s JOIN reviews r USING (statement_id)
         WHERE s.memo_id = m.memo_id AND r.reviewed_at = m.reviewed_at AND r.state = m.review)`,
    memoId,
  );
}

export function refreshMemosOfNode(board: Corkboard, nodeId: string): void {
  const memoIds = board.db.column<string>("SELECT memo_id FROM memo_targets WHERE node_id = ?", nodeId);
  for (const memoId of memoIds) refreshMemo(board, memoId);
}

export function refreshMemosOfFodder(board: Corkboard, fodderId: string): void {
  const memoIds = board.db.column<string>("SELECT DISTINCT memo_id FROM statements WHERE fodder_id = ?", fodderId);
  for (const memoId of memoIds) refreshMemo(board, memoId);
}
