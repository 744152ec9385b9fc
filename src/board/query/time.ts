import { z } from "zod";
import { CorkboardError } from "../../errors.ts";
import { holdsIn, type Period, parseWindow, periodOf } from "../../text/period.ts";
import { oneLine } from "../../text/printable.ts";
import { validate } from "../../text/validate.ts";
import type { Corkboard } from "../corkboard.ts";

export const TimeOptions = z.object({
  asOf: z.string().optional().describe("The board at a date, such as 1816-05, or in a period, such as 1816..1820."),
  undated: z
    .enum(["keep", "drop"])
    .optional()
    .describe("With asOf: what to do with memos that have no date. Default keep."),
});
export type TimeOptions = z.infer<typeof TimeOptions>;

export const TimeCounts = z.object({
  outside: z.int().describe("Memos left out because of their dates."),
  undated: z.int().describe("Memos with no date, leads included. They are kept, unless `undated` is drop."),
});
export type TimeCounts = z.infer<typeof TimeCounts>;

interface Split {
  outside: Set<string>;
  undated: Set<string>;
}

// One question can ask for the links of many nodes in turn.
const lastSplit = new WeakMap<Corkboard, { key: string; split: Split }>();

function splitByTime(board: Corkboard, asOf: string, includePrivate: boolean): Split {
  const window = parseWindow(asOf);
  if (!window) {
    const advice = "Write 1816, 1816-05 or 1816-05-27, or a period such as 1816..1820";
    throw new CorkboardError("invalid_input", `"${oneLine(asOf, 60)}" is not a date or a period. ${advice}.`);
  }
  const state = board.db.value("SELECT total_changes() || ' ' || data_version FROM pragma_data_version");
  const key = [asOf, includePrivate, state].join("\n");
  const known = lastSplit.get(board);
  if (known?.key === key) return known.split;
  const memos = new Map<string, { isEvent: boolean; periods: Period[] }>();
  const rows = board.db.iterate<{ memo_id: string; grouping: string; meta: string }>(
    `SELECT memo_id, s.grouping, s.meta FROM memos m JOIN statements s USING (memo_id) LEFT JOIN fodder f USING (fodder_id)
     WHERE NOT m.lead AND max(m.private, coalesce(f.private, 0)) <= ?`,
    Number(includePrivate),
  );
  for (const row of rows) {
    const memo = memos.get(row.memo_id) ?? { isEvent: row.grouping === "event", periods: [] };
    memos.set(row.memo_id, memo);
    memo.periods.push(periodOf(JSON.parse(row.meta)));
  }
  const leads = board.db.column<string>(
    "SELECT memo_id FROM memos WHERE lead AND private <= ?",
    Number(includePrivate),
  );
  const split = { outside: new Set<string>(), undated: new Set(leads) };
  for (const [memoId, { isEvent, periods }] of memos) {
    const holds = holdsIn(window, isEvent, periods);
    if (!holds) split[holds === undefined ? "undated" : "outside"].add(memoId);
  }
  lastSplit.set(board, { key, split });
  return split;
}

/** The memos that `asOf` leaves out. Throws `invalid_input` if it is not a date or a period. */
export function leftOutByTime(board: Corkboard, options: TimeOptions & { includePrivate?: boolean }): Set<string> {
  const { asOf, undated } = validate(TimeOptions, { asOf: options.asOf, undated: options.undated }, "The filter");
  if (asOf === undefined) return new Set();
  const split = splitByTime(board, asOf, options.includePrivate ?? true);
  return undated === "drop" ? new Set([...split.outside, ...split.undated]) : split.outside;
}

/** For the whole board, rejected memos apart. Undefined with no `asOf`. */
export function timeCounts(
  board: Corkboard,
  options: TimeOptions & { includePrivate?: boolean },
): TimeCounts | undefined {
  if (options.asOf === undefined) return undefined;
  const { outside, undated } = splitByTime(board, options.asOf, options.includePrivate ?? true);
  const rejected = new Set(board.db.column<string>("SELECT memo_id FROM memos WHERE review = 'rejected'"));
  const count = (memoIds: Set<string>): number => [...memoIds].filter((memoId) => !rejected.has(memoId)).length;
  return { outside: count(outside), undated: count(undated) };
}

export function timeLine({ asOf = "", undated }: TimeOptions, counts: TimeCounts): string {
  const when = parseWindow(asOf)?.start || /\.\./.test(asOf) ? `In ${asOf}` : `As of ${asOf}`;
  const fate = undated === "drop" ? "left out too" : "kept";
  return `${when}. Memos on the board left out by their dates: ${counts.outside}. Undated, and ${fate}: ${counts.undated}.`;
}
