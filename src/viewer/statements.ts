// Reads a memo's statements. The writer and the page share this.
import type { Meta } from "../board/records.ts";
import { dateOf, holdsIn, periodOf, type TimeWindow } from "../text/period.ts";
import type { Excerpt, ViewMemo, ViewStatement } from "./data.ts";

export function splitKind(meta: Meta): { kind?: string; meta: Meta } {
  const { kind, ...rest } = meta;
  return typeof kind === "string" && kind ? { kind, meta: rest } : { meta };
}

export function metaOf(memo: ViewMemo, statement: ViewStatement): Meta {
  return statement.meta ?? memo.meta;
}

export function statementDate(memo: ViewMemo, statement: ViewStatement): string | undefined {
  return statement.meta ? dateOf(statement.meta) : memo.date;
}

/** The statement whose words may stand beside the memo's date. A once-only fact can have its date from a later one. */
export function shownStatement(memo: ViewMemo): ViewStatement | undefined {
  return memo.statements.find((statement) => statementDate(memo, statement) === memo.date) ?? memo.statements[0];
}

export function mainExcerpt(statement: ViewStatement | undefined): Excerpt | undefined {
  return statement?.excerpts.find(({ context }) => !context);
}

/** Whether a second reading doubts all that the memo rests on. */
export function isDoubtful({ statements }: ViewMemo): boolean {
  return statements.length > 0 && statements.every(({ doubt }) => doubt);
}

/** Undefined if the memo has no date. */
export function holdsDuring(memo: ViewMemo, window: TimeWindow): boolean | undefined {
  if (memo.lead) return undefined;
  const periods = memo.statements.map((statement) => periodOf(metaOf(memo, statement)));
  return holdsIn(window, memo.grouping === "event", periods);
}
