import { z } from "zod";
import type { Memo } from "../board/records.ts";

export const Standing = z.enum(["stated", "alleged", "denied", "doubtful", "lead", "unsourced", "rejected"]);
export type Standing = z.infer<typeof Standing>;

/** Every reason not to read a memo as fact, most serious first. */
export function caveatsOf(memo: Memo): Standing[] {
  const caveats: (Standing | false)[] = [
    memo.review.state === "rejected" && "rejected",
    memo.stance !== "stated" && memo.stance,
    memo.statements[0]?.doubt !== undefined && "doubtful",
    memo.lead && "lead",
    memo.evidence.length === 0 && "unsourced",
  ];
  return caveats.filter((caveat) => caveat !== false);
}

/** One word for how far a memo can be relied on. Only "stated" means that a quoted source says so. */
export function standingOf(memo: Memo): Standing {
  return caveatsOf(memo)[0] ?? "stated";
}
