import { contentId } from "../../text/hash.ts";
import type { Corkboard } from "../corkboard.ts";
import { readCounter } from "../info.ts";
import type { Stance } from "../records.ts";
import { type ComparableStatement, type Disagreement, disagreements, partition } from "./disagreement.ts";

// A topic with more statements is checked when conflicts are next read, not on every write.
const STATEMENTS_CHECKED_AT_ONCE = 20;

export interface TopicStatement extends ComparableStatement {
  statementId: string;
  memoId: string;
  fodderId: string | null;
  accepted: boolean;
}

interface Row extends Pick<TopicStatement, "statementId" | "memoId" | "fodderId" | "grouping"> {
  targets: string;
  symmetric: number;
  stance: Stance;
  claim: string;
  meta: string;
  review: string | null;
}

/** Memos can disagree only within a topic: one kind on one set of nodes. */
export function topicOf(kind: unknown, nodeIds: string[]): string {
  return contentId("k", kind ?? null, nodeIds.toSorted());
}

function statementsOn(board: Corkboard, topic: string, includePrivate: boolean, limit = -1): TopicStatement[] {
  const rows = board.db.all<Row>(
    `SELECT statement_id AS statementId, memo_id AS memoId, s.fodder_id AS fodderId, m.target_node_ids AS targets,
       s.symmetric, s.grouping, s.stance, s.claim, s.meta,
       (SELECT state FROM reviews WHERE statement_id = s.statement_id ORDER BY review_id DESC LIMIT 1) AS review
     FROM memo_checks JOIN memos m USING (memo_id) JOIN statements s USING (memo_id) LEFT JOIN fodder f USING (fodder_id)
     WHERE topic = ? AND m.review <> 'rejected' AND max(m.private, coalesce(f.private, 0)) <= ? LIMIT ?`,
    ...[topic, Number(includePrivate), limit],
  );
  return rows.map(({ targets, symmetric, claim, meta, review, ...row }) => ({
    ...row,
    order: targets,
    symmetric: symmetric === 1,
    keys: JSON.parse(claim).keys,
    meta: JSON.parse(meta),
    accepted: review === "accepted",
  }));
}

/**
 * Open while a memo on some side has no accepted statement. So a new side reopens it, but a new source for an accepted
 * side does not.
 */
function isOpen({ sides }: Disagreement<TopicStatement>): boolean {
  const parts = sides.flatMap((side) => partition(side, ({ memoId }) => memoId));
  return parts.some((part) => !part.some(({ accepted }) => accepted));
}

export function openDisagreements(
  board: Corkboard,
  topic: string,
  includePrivate: boolean,
): Disagreement<TopicStatement>[] {
  return disagreements(statementsOn(board, topic, includePrivate)).filter(isOpen);
}

function setState(board: Corkboard, topic: string, state: "open" | "unchecked" | undefined): void {
  board.db.run("DELETE FROM conflicts WHERE topic = ?", topic);
  if (state) board.db.run("INSERT INTO conflicts (topic, state) VALUES (?, ?)", topic, state);
}

/** Call it when a memo of the topic has changed. */
export function recheckTopic(board: Corkboard, topic: string): void {
  if (board.db.value("SELECT state FROM conflicts WHERE topic = ?", topic) === "unchecked") return;
  const statements = statementsOn(board, topic, true, STATEMENTS_CHECKED_AT_ONCE + 1);
  const isLarge = statements.length > STATEMENTS_CHECKED_AT_ONCE;
  const isDisputed = !isLarge && statements.length > 1 && disagreements(statements).some(isOpen);
  setState(board, topic, isLarge ? "unchecked" : isDisputed ? "open" : undefined);
}

function checkLargeTopics(board: Corkboard): void {
  const waiting = (): string[] => board.db.column("SELECT topic FROM conflicts WHERE state = 'unchecked'");
  if (waiting().length === 0) return;
  board.db.write(() => {
    for (const topic of waiting()) {
      setState(board, topic, openDisagreements(board, topic, true).length > 0 ? "open" : undefined);
    }
  });
}

export function countConflicts(board: Corkboard): number {
  checkLargeTopics(board);
  return readCounter(board.db, "conflicts");
}

/** The topics with a disagreement that nobody has settled, in order. */
export function* disputedTopics(board: Corkboard, after: string): Generator<string> {
  checkLargeTopics(board);
  const next = (last: string): string | undefined =>
    board.db.value("SELECT min(topic) FROM conflicts WHERE state = 'open' AND topic > ?", last);
  for (let topic = next(after); topic !== undefined; topic = next(topic)) yield topic;
}
