import { z } from "zod";
import { getMemo, getMemoRow } from "../../board/memo-list.ts";
import { Review, reviewMemo } from "../../board/review/verdicts.ts";
import { CorkboardError } from "../../errors.ts";
import { plural } from "../../text/printable.ts";
import { CitedMemo, cite, renderMemo } from "../memo-text.ts";
import { defineOperation } from "../operation.ts";

const LISTED = 20;

export const review = defineOperation({
  name: "review",
  summary: "Accept, reject or annotate memos, or take a review back.",
  group: "decide",
  tool: "edit",
  input: z.strictObject({
    memoIds: z.array(z.string()).min(1).describe("The memos."),
    accept: z.boolean().optional().describe("Short for the state accepted."),
    reject: z.boolean().optional().describe("Short for the state rejected."),
    ...Review.shape,
  }),
  output: z.object({ memos: z.array(CitedMemo) }),
  cli: { positional: ["memoIds"], flags: { fodderId: "source", statementId: "statement" } },
  async run(context, { memoIds, accept, reject, ...input }) {
    const verdicts = [input.state, accept && ("accepted" as const), reject && ("rejected" as const)];
    const [state, other] = new Set(verdicts.flatMap((verdict) => verdict || []));
    if (other) throw new CorkboardError("invalid_input", `A memo cannot be both ${state} and ${other}. Choose one.`);
    const board = await context.board();
    const memos = board.db.write(() =>
      [...new Set(memoIds)].map((memoId) => {
        getMemoRow(board, memoId, context);
        const reviewedId = reviewMemo(board, memoId, { ...input, state, by: context.caller });
        return cite(board, getMemo(board, reviewedId, context));
      }),
    );
    return { memos };
  },
  render({ memos }) {
    const rejected = memos.filter((memo) => memo.review.state === "rejected").length;
    return [
      ...memos.slice(0, LISTED).map((memo) => renderMemo(memo, 1)),
      ...(memos.length > LISTED ? [`… and ${memos.length - LISTED} more`] : []),
      ...(rejected > 0 ? [`${plural(rejected, "memo")} left out of queries and exports. \`undo\` takes it back.`] : []),
    ].join("\n");
  },
});
