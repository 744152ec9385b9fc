import { z } from "zod";
import type { Corkboard } from "../corkboard.ts";
import { refreshMemo } from "../memo-groups.ts";

/** The ids bound as `$ids`, a JSON list. */
export const IDS = "(SELECT value FROM json_each($ids))";

export const MemoLoss = z.object({
  lostMemoIds: z.array(z.string()).describe("Memos that go with it."),
  weakenedMemoIds: z.array(z.string()).describe("Memos that lose its quotes, and keep others."),
  reviewedMemos: z.int().describe("How many of the lost memos have a review."),
  privateMemos: z.int(),
});
export type MemoLoss = z.infer<typeof MemoLoss>;

/** What would become of the memos without the statements that meet `condition`. */
export function memoLoss(board: Corkboard, condition: string, ids: string[]): MemoLoss {
  const rows = board.db.all<{ memo_id: string; lost: number; reviewed: number; private: number }>(
    `SELECT memo_id, reviewed_at IS NOT NULL AS reviewed, private,
       going = (SELECT count(*) FROM statements s WHERE s.memo_id = memos.memo_id) AS lost
     FROM (SELECT memo_id, count(*) AS going FROM statements WHERE ${condition} GROUP BY memo_id) JOIN memos USING (memo_id)`,
    { ids: JSON.stringify(ids) },
  );
  return {
    lostMemoIds: rows.filter((row) => row.lost).map((row) => row.memo_id),
    weakenedMemoIds: rows.filter((row) => !row.lost).map((row) => row.memo_id),
    reviewedMemos: rows.filter((row) => row.lost && row.reviewed).length,
    privateMemos: rows.filter((row) => row.private).length,
  };
}

/** Deletes the statements that meet `condition`. */
export function removeStatements(board: Corkboard, condition: string, ids: string[]): void {
  const bound = { ids: JSON.stringify(ids) };
  const memoIds = new Set(
    board.db.column<string>(`DELETE FROM statements WHERE ${condition} RETURNING memo_id`, bound),
  );
  for (const memoId of memoIds) {
    refreshMemo(board, memoId);
  }
}
