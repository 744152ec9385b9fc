import { z } from "zod";
import { recordCheck, type StatementToCheck, statementToCheck } from "../../board/claims/checks.ts";
import { joinEvents, wasParted } from "../../board/claims/events.ts";
import type { Corkboard } from "../../board/corkboard.ts";
import { overlapInTime } from "../../board/review/disagreement.ts";
import { codeOf } from "../../errors.ts";
import { oneLine } from "../../text/printable.ts";
import { parseJsonReply } from "../reply-json.ts";
import { type Entry, PROBLEMS } from "./prompt.ts";
import type { CheckResult } from "./result.ts";

const MAX_LISTED = 100;

const Verdicts = z.object({
  verdicts: z
    .array(
      z.object({
        memo: z.int(),
        problem: z.string().toLowerCase().pipe(z.enum(PROBLEMS)),
        reason: z.string().default(""),
      }),
    )
    .max(2000),
  sameEvent: z.array(z.array(z.int()).max(200)).max(200).default([]),
});
type Verdicts = z.infer<typeof Verdicts>;

/** Returns an error message if the reply is unusable. */
export function parseVerdicts(reply: unknown, entries: Entry[]): Verdicts | string {
  const parsed = parseJsonReply(reply, Verdicts);
  if (typeof parsed === "string") return parsed;
  const unknown = parsed.verdicts.find(({ memo }) => !entries[memo - 1]);
  if (unknown) return `There is no memo ${unknown.memo}.`;
  return parsed.verdicts.length > 0 ? parsed : "The reply has no verdicts.";
}

/** Joins the memos, unless the board knows better: their dates or targets differ, or someone parted them. */
function join(board: Corkboard, statements: StatementToCheck[], by: string): number {
  const events = statements.filter(({ grouping, memoId }) => grouping === "event" && !wasParted(board, memoId));
  const memoIds = [...new Set(events.map(({ memoId }) => memoId))];
  const agreeInTime = events.every((one) => events.every((other) => overlapInTime(one.meta, other.meta)));
  if (memoIds.length < 2 || !agreeInTime) return 0;
  try {
    joinEvents(board, memoIds, by);
    return memoIds.length;
  } catch (error) {
    if (codeOf(error) === "conflict") return 0;
    throw error;
  }
}

/** Stores a reply, and counts it in `result`. A memo with no verdict stays unchecked. */
export function storeVerdicts(
  board: Corkboard,
  entries: Entry[],
  reply: Verdicts,
  by: string,
  result: CheckResult,
): void {
  const load = (number: number): StatementToCheck | undefined => {
    return statementToCheck(board, entries[number - 1]?.statementId ?? "", true);
  };
  board.db.write(() => {
    const doubted = new Set<number>();
    for (const { memo, problem, reason } of reply.verdicts) {
      const statement = load(memo);
      if (!statement || entries[memo - 1]?.earlier) continue;
      const doubt =
        problem === "none" ? undefined : oneLine(`${problem}: ${reason.toWellFormed()}`.replace(/: $/, ""), 500);
      if (!recordCheck(board, statement, doubt, by)) continue;
      result.checked++;
      if (doubt === undefined) continue;
      doubted.add(memo);
      result.doubtful++;
      if (result.memoIds.length < MAX_LISTED && !result.memoIds.includes(statement.memoId))
        result.memoIds.push(statement.memoId);
    }
    for (const group of reply.sameEvent) {
      result.joined += join(
        board,
        group.flatMap((number) => (doubted.has(number) ? [] : (load(number) ?? []))),
        by,
      );
    }
  });
}
