import { leadWeights } from "../analysis/lead-weights.ts";
import type { Corkboard } from "../board/corkboard.ts";
import type { MemoRow } from "../board/memo-record.ts";
import { type Meta, withoutNulls } from "../board/records.ts";
import { disputedFields } from "../board/review/disagreement.ts";
import { memoRows, type StatementRow, statementRows, type Visibility } from "../board/view/rows.ts";
import { dateOf } from "../text/period.ts";
import type { Withholder } from "../text/withhold.ts";
import type { Excerpt, ViewMemo, ViewStatement } from "./data.ts";
import { splitKind } from "./statements.ts";

const QUOTES_PER_LEAD = 24;

const UNREVIEWED: ViewMemo["review"] = { state: "unreviewed" };
const NO_EXCERPTS: Excerpt[] = [];

export type QuoteSpan = [start: number, end: number, context: number];

/** A statement whose source and quotes are still to be read. */
export interface Citation {
  memo: ViewMemo;
  statement: ViewStatement;
  fodderId: string;
  /** A list of `QuoteSpan`, as JSON, which takes a quarter of the memory. */
  spans: string;
}

type Intern = <Text extends string | undefined>(text: Text) => Text;

/** SQLite gives a new string for every value. One copy of each common one saves a large board much memory. */
function interning(): Intern {
  const known = new Map<string | undefined, string | undefined>();
  return (text) => (known.get(text) ?? known.set(text, text).get(text)) as typeof text;
}

function toViewMemo(row: MemoRow, targets: number[], withholder: Withholder, intern: Intern): ViewMemo {
  const { kind, meta } = splitKind(withholder.deep(JSON.parse(row.meta)));
  const note = withholder.deep(row.review_note);
  return {
    id: row.memo_id,
    targets,
    kind: intern(kind),
    meta,
    date: intern(dateOf(meta)),
    stance: intern(row.stance),
    symmetric: row.symmetric === 1,
    lead: row.lead === 1,
    weight: undefined,
    grouping: "tie",
    madeBy: intern(row.made_by),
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
      return { memo, statement, fodderId, spans: at < QUOTES_PER_LEAD ? JSON.stringify([span]) : "[]" };
    });
}

function* byMemo(rows: Iterable<StatementRow>): Generator<[StatementRow, ...StatementRow[]]> {
  let run: [StatementRow, ...StatementRow[]] | undefined;
  for (const row of rows) {
    if (run?.[0].memoId === row.memoId) run.push(row);
    else {
      if (run) yield run;
      run = [row];
    }
  }
  if (run) yield run;
}

/** The visible memos with their statements. `indexOf` gives each visible node's index. */
export function readMemos(
  board: Corkboard,
  indexOf: Map<string, number>,
  { withholder, ...visibility }: Visibility & { withholder: Withholder },
): { memos: ViewMemo[]; citations: Citation[] } {
  const weights = leadWeights(board, visibility);
  const memos = new Map<string, ViewMemo>();
  const intern = interning();
  const disputes = new Map<string, string[]>();
  for (const row of memoRows(board, visibility)) {
    const targets = (JSON.parse(row.target_node_ids) as string[]).map((id) => indexOf.get(id) ?? -1);
    // Another process may have added a node and its memos since the nodes were read.
    if (targets.includes(-1)) continue;
    const memo = toViewMemo(row, targets, withholder, intern);
    if (memo.lead) memo.weight = weights.get(memo.id);
    memos.set(memo.id, memo);
    if (row.disputed) disputes.set(memo.id, JSON.parse(row.disputed));
  }
  const citations: Citation[] = [];
  for (const rows of byMemo(statementRows(board, visibility))) {
    const memo = memos.get(rows[0].memoId);
    if (!memo) continue;
    if (memo.lead) {
      const passages = passagesOf(memo, rows);
      memo.statements = passages.map(({ statement }) => statement);
      for (const passage of passages) citations.push(passage);
      continue;
    }
    memo.grouping = intern(rows[0].grouping);
    memo.statements = rows.map((row) => {
      const statement = toStatement(row, memo, disputes.get(memo.id) ?? [], withholder);
      const spans: QuoteSpan[] = JSON.parse(row.quotes);
      memo.quoteCount += spans.filter(([, , context]) => !context).length;
      if (row.fodderId !== null) citations.push({ memo, statement, fodderId: intern(row.fodderId), spans: row.quotes });
      return statement;
    });
  }
  return { memos: [...memos.values()], citations };
}
