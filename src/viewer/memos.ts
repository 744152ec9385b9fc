import type { Corkboard } from "../board/corkboard.ts";
import type { MemoRow } from "../board/memo-record.ts";
import { type Meta, withoutNulls } from "../board/records.ts";
import { disputedFields } from "../board/review/disagreement.ts";
import { memoRows, type StatementRow, statementRows } from "../board/view/rows.ts";
import { groupBy } from "../text/group-by.ts";
import { dateOf } from "../text/period.ts";
import type { Withholder } from "../text/withhold.ts";
import type { Excerpt, ViewMemo, ViewStatement } from "./data.ts";
import { splitKind } from "./statements.ts";

export const QUOTES_PER_LEAD = 24;

const UNREVIEWED: ViewMemo["review"] = { state: "unreviewed" };
const NO_EXCERPTS: Excerpt[] = [];

export type QuoteSpan = [start: number, end: number, context: number];

/** A statement whose source and quotes are still to be read. */
export interface Citation {
  memo: ViewMemo;
  statement: ViewStatement;
  fodderId: string;
  spans: QuoteSpan[];
}

function toViewMemo(row: MemoRow, targets: number[], withholder: Withholder): ViewMemo {
  const { kind, meta } = splitKind(withholder.deep(JSON.parse(row.meta)));
  const note = withholder.deep(row.review_note);
  return {
    id: row.memo_id,
    targets,
    kind,
    meta,
    date: dateOf(meta),
    stance: row.stance,
    symmetric: row.symmetric === 1,
    lead: row.lead === 1,
    weight: undefined,
    grouping: "tie",
    madeBy: row.made_by,
    review:
      row.reviewed_at === null
        ? UNREVIEWED
        : withoutNulls({ state: row.review, by: row.reviewed_by, note, at: row.reviewed_at }),
    statements: [],
    quoteCount: 0,
  };
}

/** The disputed fields where a statement differs from its memo. A vaguer value ("1816" for "1816-06") does not count. */
function differences(said: Meta, shown: Meta, disputed: string[]): string[] | undefined {
  const fields = disputed.filter(
    (key) =>
      (said[key] ?? null) !== null &&
      (String(said[key]).length > String(shown[key]).length || disputedFields([said, shown]).includes(key)),
  );
  return fields.length > 0 ? fields : undefined;
}

function toStatement(row: StatementRow, memo: ViewMemo, disputed: string[], withholder: Withholder): ViewStatement {
  const { meta } = splitKind(withholder.deep(JSON.parse(row.meta)));
  return {
    source: undefined,
    meta: JSON.stringify(meta) === JSON.stringify(memo.meta) ? undefined : meta,
    excerpts: NO_EXCERPTS,
    differs: differences(meta, memo.meta, disputed),
    doubt: withholder.deep(row.doubt ?? undefined),
    unreviewed: (memo.review.state === "accepted" && row.review === "unreviewed") || undefined,
    repeated: row.repeated === 1 || undefined,
  };
}

/** Each source's best passage, then each one's second best, and so on. A source past the limit is still named. */
function passagesOf(memo: ViewMemo, rows: StatementRow[]): Citation[] {
  const seen = new Map<string, Set<string>>();
  const passages = rows.flatMap(({ fodderId, quotes, repeated }) => {
    if (fodderId === null) return [];
    const places = seen.get(fodderId) ?? new Set();
    seen.set(fodderId, places);
    return (JSON.parse(quotes) as QuoteSpan[])
      .filter((span) => !places.has(span.join()))
      .map((span) => ({ fodderId, span, repeated, rank: places.add(span.join()).size }));
  });
  memo.quoteCount = passages.length;
  return passages
    .sort((a, b) => a.rank - b.rank)
    .filter(({ rank }, at) => rank === 1 || at < QUOTES_PER_LEAD)
    .map(({ fodderId, span, repeated }, at) => {
      const statement: ViewStatement = {
        source: undefined,
        excerpts: NO_EXCERPTS,
        repeated: repeated === 1 || undefined,
      };
      return { memo, statement, fodderId, spans: at < QUOTES_PER_LEAD ? [span] : [] };
    });
}

interface MemoContext {
  includePrivate: boolean;
  withholder: Withholder;
  /** Each visible node's index. */
  indexOf: Map<string, number>;
  /** The `leadWeights`. */
  weights: Map<string, number>;
}

/** These memos with their statements, in the order of their ids. */
export function readMemos(
  board: Corkboard,
  memoIds: string[],
  { includePrivate, withholder, indexOf, weights }: MemoContext,
): { memos: ViewMemo[]; citations: Citation[] } {
  const statementsOf = groupBy(statementRows(board, memoIds, includePrivate), ({ memoId }) => memoId);
  const citations: Citation[] = [];
  const memos = memoRows(board, memoIds).map((memoRow) => {
    const targets = (JSON.parse(memoRow.target_node_ids) as string[]).map((id) => indexOf.get(id) as number);
    const memo = toViewMemo(memoRow, targets, withholder);
    const rows = statementsOf.get(memo.id) ?? [];
    if (memo.lead) {
      const passages = passagesOf(memo, rows);
      memo.weight = weights.get(memo.id);
      memo.statements = passages.map(({ statement }) => statement);
      for (const passage of passages) citations.push(passage);
      return memo;
    }
    const disputed: string[] = JSON.parse(memoRow.disputed ?? "[]");
    memo.grouping = rows[0]?.grouping ?? "tie";
    memo.statements = rows.map((row) => {
      const statement = toStatement(row, memo, disputed, withholder);
      const spans: QuoteSpan[] = JSON.parse(row.quotes);
      memo.quoteCount += spans.filter(([, , context]) => !context).length;
      if (row.fodderId !== null) citations.push({ memo, statement, fodderId: row.fodderId, spans });
      return statement;
    });
    return memo;
  });
  return { memos, citations };
}
