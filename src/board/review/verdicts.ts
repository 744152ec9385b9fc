import { z } from "zod";
import { CorkboardError } from "../../errors.ts";
import { validate } from "../../text/validate.ts";
import type { Corkboard } from "../corkboard.ts";
import { getFodder } from "../fodder-list.ts";
import { now } from "../info.ts";
import { refreshMemo } from "../memo-groups.ts";
import { getMemo } from "../memo-list.ts";
import { type Actor, type Memo, ReviewState } from "../records.ts";
import { logRun } from "../runs.ts";
import { rejoin, setApart } from "./set-apart.ts";

export const Review = z.strictObject({
  state: ReviewState.optional().describe("The verdict. A rejected memo leaves queries and exports."),
  note: z.string().max(10_000).optional().describe("A remark to keep with it. An empty one removes the last."),
  fodderId: z.string().optional().describe("Reject only what this source says, and keep the rest of the memo."),
  undo: z.boolean().optional().describe("Take back the latest review, so that the one before counts again."),
});
export type Review = z.infer<typeof Review>;

const OF_MEMO = "statement_id IN (SELECT statement_id FROM statements WHERE memo_id = $memoId)";

function checkReview({ state, note, fodderId, undo }: Review): void {
  const refuse = (message: string): never => {
    throw new CorkboardError("invalid_input", message);
  };
  const saysSomething = state !== undefined || note !== undefined;
  if (undo && saysSomething) refuse("`undo` goes alone: it takes back the latest verdict or note.");
  if (!undo && !saysSomething) refuse("Say what to do with the memo: `accept`, `reject`, a `note`, or `undo`.");
  if (fodderId !== undefined && state !== "rejected") refuse("One source of a memo can only be rejected.");
}

/** Stores a review. Like `undoReview`, returns the id of the memo that holds the statements afterwards. */
function record(board: Corkboard, givenId: string, { state, note }: Review, actor: Actor): string {
  const memoId = state === undefined || state === "rejected" ? givenId : rejoin(board, givenId);
  if (memoId !== givenId && state === "unreviewed") return memoId;
  const { review } = getMemo(board, memoId);
  // A note with no verdict keeps the earlier reviewer's name, and does not extend that verdict to newer statements.
  const keepsVerdict = state === undefined && review.state !== "unreviewed";
  board.db.run(
    `INSERT INTO reviews (review_id, statement_id, state, note, reviewed_by, reviewed_at)
     SELECT NULL, statement_id, $state, $note, $by, $at FROM statements s WHERE memo_id = $memoId
     AND (NOT $keepsVerdict OR EXISTS (SELECT 1 FROM reviews WHERE statement_id = s.statement_id AND state = $state))`,
    {
      memoId,
      state: state ?? review.state,
      note: (note ?? review.note)?.toWellFormed().trim() || null,
      by: keepsVerdict ? (review.by ?? actor) : actor,
      at: now(),
      keepsVerdict: Number(keepsVerdict),
    },
  );
  refreshMemo(board, memoId);
  return memoId;
}

function undoReview(board: Corkboard, memoId: string): string {
  const { review } = getMemo(board, memoId);
  if (review.at === undefined) throw new CorkboardError("conflict", `${memoId} has no review to take back.`);
  board.db.run(
    `DELETE FROM reviews WHERE reviewed_at = $at
     AND review_id IN (SELECT max(review_id) FROM reviews WHERE ${OF_MEMO} GROUP BY statement_id)`,
    { memoId, at: review.at },
  );
  refreshMemo(board, memoId);
  return getMemo(board, memoId).review.state === "rejected" ? memoId : rejoin(board, memoId);
}

/** Accepts, rejects or annotates a memo, or takes back its latest review. Gives the memo as it then stands. */
export function reviewMemo(board: Corkboard, memoId: string, review: Review & { by?: Actor }): Memo {
  const { by = "person", ...rest } = review;
  const input = validate(Review, rest, "The review");
  checkReview(input);
  const visibility = { includePrivate: by === "person" || board.settings.privacy.show_to_agents };
  return board.db.write(() => {
    const given = getMemo(board, memoId, visibility).memoId;
    const source = input.fodderId === undefined ? undefined : getFodder(board, input.fodderId, visibility);
    const reviewedId = input.undo
      ? undoReview(board, given)
      : record(board, source ? setApart(board, given, source.fodderId) : given, input, by);
    const memo = getMemo(board, reviewedId, visibility);
    const action = input.undo ? "undo_review" : input.state ? "review" : "annotate";
    logRun(board, { step: "edit", action, subject: reviewedId, detail: { by, state: memo.review.state } });
    return memo;
  });
}
