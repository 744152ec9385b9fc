import { z } from "zod";
import { CorkboardError } from "../../errors.ts";
import { oneLine } from "../../text/printable.ts";
import { validate } from "../../text/validate.ts";
import { REVIEW_STATE } from "../claims/statement-sql.ts";
import type { Corkboard } from "../corkboard.ts";
import { getFodder } from "../fodder-list.ts";
import { now } from "../info.ts";
import { refreshMemo } from "../memo-groups.ts";
import { getMemo, getMemoRow } from "../memo-list.ts";
import { type Actor, type Memo, ReviewState } from "../records.ts";
import { logRun } from "../runs.ts";

export const Review = z.strictObject({
  state: ReviewState.optional().describe("The verdict. A rejected memo leaves queries and exports."),
  note: z.string().max(10_000).optional().describe("A remark to keep with it. An empty one removes the last."),
  fodderId: z.string().optional().describe("Reject only what this source says, and keep the rest of the memo."),
  statementId: z.string().optional().describe("Give the verdict on this statement of the memo alone."),
  undo: z.boolean().optional().describe("Take back the latest review, so that the one before counts again."),
});
export type Review = z.infer<typeof Review>;

const OF_MEMO = "statement_id IN (SELECT statement_id FROM statements WHERE memo_id = $memoId)";

function checkReview({ state, note, fodderId, statementId, undo }: Review): void {
  const refuse = (message: string): never => {
    throw new CorkboardError("invalid_input", message);
  };
  const saysSomething = state !== undefined || note !== undefined;
  if (undo && saysSomething) refuse("`undo` goes alone: it takes back the latest verdict or note.");
  if (!undo && !saysSomething) refuse("Say what to do with the memo: `accept`, `reject`, a `note`, or `undo`.");
  if (statementId !== undefined && state === undefined) refuse("One statement of a memo takes `accept` or `reject`.");
  if (fodderId !== undefined && state !== "rejected") refuse("One source of a memo can only be rejected.");
}

/** The memo's statements that a review is about. */
function reviewedIds(board: Corkboard, memo: Memo, { state, fodderId, statementId }: Review): string[] {
  // A note with no verdict does not extend the earlier verdict to newer statements.
  const covered = state === undefined && memo.review.state !== "unreviewed" ? memo.review.state : null;
  const ids = board.db.column<string>(
    `SELECT statement_id FROM statements s WHERE memo_id = $memoId AND fodder_id IS coalesce($fodderId, fodder_id)
       AND statement_id = coalesce($statementId, statement_id) AND ($covered IS NULL OR ${REVIEW_STATE} = $covered)`,
    { memoId: memo.memoId, fodderId: fodderId ?? null, statementId: statementId ?? null, covered },
  );
  if (ids.length > 0) return ids;
  const missing =
    statementId === undefined ? `${fodderId} is not a source` : `${oneLine(statementId, 100)} is not a statement`;
  throw new CorkboardError("not_found", `${missing} of ${memo.memoId}.`);
}

/** Stores a review. Like `undoReview`, returns the ids of the statements concerned. */
function record(board: Corkboard, memo: Memo, review: Review, actor: Actor): string[] {
  const ids = reviewedIds(board, memo, review);
  const { state, note = memo.review.note } = review;
  // A note with no verdict keeps the earlier reviewer's name.
  const keepsVerdict = state === undefined && memo.review.state !== "unreviewed";
  board.db.run(
    `INSERT INTO reviews (statement_id, state, note, reviewed_by, reviewed_at)
     SELECT value, $state, $note, $by, $at FROM json_each($ids)`,
    {
      ids: JSON.stringify(ids),
      state: state ?? memo.review.state,
      note: note?.toWellFormed().trim() || null,
      by: keepsVerdict ? (memo.review.by ?? actor) : actor,
      at: now(),
    },
  );
  return ids;
}

function undoReview(board: Corkboard, { memoId, review }: Memo): string[] {
  if (review.at === undefined) throw new CorkboardError("conflict", `${memoId} has no review to take back.`);
  return board.db.column(
    `DELETE FROM reviews WHERE reviewed_at = $at
     AND review_id IN (SELECT max(review_id) FROM reviews WHERE ${OF_MEMO} GROUP BY statement_id) RETURNING statement_id`,
    { memoId, at: review.at },
  );
}

/** Accepts, rejects or annotates a memo, or takes back its latest review. Gives the id that it then has. */
export function reviewMemo(board: Corkboard, memoId: string, review: Review & { by?: Actor }): string {
  const { by = "person", ...rest } = review;
  const input = validate(Review, rest, "The review");
  checkReview(input);
  const visibility = { includePrivate: by === "person" || board.settings.privacy.show_to_agents };
  return board.db.write(() => {
    const given = getMemo(board, memoId, { ...visibility, statementLimit: 1 });
    const fodderId = input.fodderId === undefined ? undefined : getFodder(board, input.fodderId, visibility).fodderId;
    const [first = ""] = input.undo ? undoReview(board, given) : record(board, given, { ...input, fodderId }, by);
    refreshMemo(board, given.memoId);
    const reviewedId = board.db.value<string>("SELECT memo_id FROM statements WHERE statement_id = ?", first) ?? "";
    const memo = getMemoRow(board, reviewedId, visibility);
    const action = input.undo ? "undo_review" : input.state ? "review" : "annotate";
    logRun(board, { step: "edit", action, subject: reviewedId, detail: { by, state: memo.review } });
    return memo.memo_id;
  });
}
