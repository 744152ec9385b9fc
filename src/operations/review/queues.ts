import { doubtfulMemoIds } from "../../board/claims/checks.ts";
import { readCounter } from "../../board/info.ts";
import { getMemo } from "../../board/memo-list.ts";
import { pageOf } from "../../board/paging.ts";
import type { Memo } from "../../board/records.ts";
import { type ConflictStatement, conflicts, type ShownDisagreement } from "../../board/review/conflict-queue.ts";
import { countConflicts } from "../../board/review/conflicts.ts";
import type { Disagreement } from "../../board/review/disagreement.ts";
import { countMemosOutsideSchema, memosOutsideSchema } from "../../board/review/outside-schema.ts";
import { activeSchema } from "../../board/schemas.ts";
import { oneLine, plural } from "../../text/printable.ts";
import { cite, renderMemo } from "../memo-text.ts";
import { defineQueue } from "../queue.ts";

const SIDES_SHOWN = 6;
const QUOTES_A_SIDE = 2;
const QUOTE_CHARS = 400;

function quoteLine({ memoId, stance, source, evidence: [first], accepted }: ConflictStatement): string {
  const flags = [memoId, stance !== "stated" && stance.toUpperCase(), accepted && "accepted"]
    .filter(Boolean)
    .join(", ");
  const where = source && [oneLine(source.title || source.url, 80), first?.location, source.fodderId];
  const words = first ? `“${oneLine(first.quote, QUOTE_CHARS)}”` : "unsourced";
  return `      ${words}${where ? ` — ${where.filter(Boolean).join(", ")}` : ""} (${flags})`;
}

function positionOf(said: ConflictStatement, { about, field = "" }: Disagreement<ConflictStatement>): string {
  if (about === "stance") return said.stance === "denied" ? "denied" : "asserted";
  return about === "direction" ? said.targetNames.join(" → ") : `${field}: ${oneLine(String(said.meta[field]), 200)}`;
}

function disagreementLines(disagreement: ShownDisagreement): string[] {
  const { about, field = about, sides, statementCounts } = disagreement;
  const first = sides[0]?.[0];
  const nodes = first?.targetNames.join(first.symmetric || about === "direction" ? " — " : " → ");
  const kind = typeof first?.meta.kind === "string" ? `, "${oneLine(first.meta.kind, 80)}"` : "";
  const sideLines = (side: ConflictStatement[], at: number): string[] => {
    const quoted = side.slice(0, QUOTES_A_SIDE);
    const more = (statementCounts?.[at] ?? side.length) - quoted.length;
    return [
      ...side.slice(0, 1).map((said) => `  • ${positionOf(said, disagreement)}`),
      ...quoted.map(quoteLine),
      ...(more > 0 ? [`      and ${plural(more, "more statement")}`] : []),
    ];
  };
  return [
    `${nodes}${kind}: sources disagree on the ${oneLine(field, 80)}`,
    ...sides.slice(0, SIDES_SHOWN).flatMap(sideLines),
    ...(sides.length > SIDES_SHOWN ? [`  and ${plural(sides.length - SIDES_SHOWN, "more side")}`] : []),
  ];
}

export const conflictQueue = defineQueue({
  name: "conflicts",
  summary:
    "Memos on the same nodes that disagree. With `review`, reject a memo or one source of it, or accept each to keep all.",
  count: countConflicts,
  page: async (board, options) => conflicts(board, options),
  render: ({ disagreements }) => disagreements.flatMap(disagreementLines).join("\n"),
});

export const misfitQueue = defineQueue({
  name: "memosOutsideSchema",
  summary: "Memos that no longer fit the schema. Widen the schema or, with `review`, reject or accept them.",
  count: countMemosOutsideSchema,
  async page(board, options) {
    // Reloads the schema, so that an edit to it shows here at once. Elsewhere it applies from the next write.
    if (board.trusted) activeSchema(board, "memo");
    const page = memosOutsideSchema(board, options);
    return { ...page, items: page.items.map((memo) => ({ ...cite(board, memo), problem: memo.problem })) };
  },
  render: (memo) => `${renderMemo(memo, 1)}\n  ${oneLine(memo.problem, 400)}`,
});

export const doubtQueue = defineQueue({
  name: "doubtfulMemos",
  summary:
    "Memos that `check` found their quotes do not bear out. With `review`, reject or accept each, or one statement.",
  count: (board) => readCounter(board.db, "doubtfulMemos"),
  async page(board, { after, limit, includePrivate, statementLimit }) {
    const load = (count: number): Memo[] =>
      doubtfulMemoIds(board, { after, limit: count, includePrivate }).map((memoId) =>
        getMemo(board, memoId, { includePrivate, statementLimit }),
      );
    const page = pageOf({ limit }, load, ({ memoId }) => memoId);
    return { ...page, items: page.items.flatMap((memo) => (memo.doubt ? cite(board, memo) : [])) };
  },
  render: (memo) => renderMemo(memo, 1),
});
