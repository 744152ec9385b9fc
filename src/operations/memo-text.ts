import { z } from "zod";
import { currentMemoId } from "../board/claims/memo-ids.ts";
import type { Corkboard } from "../board/corkboard.ts";
import { findFodder, pageAt } from "../board/fodder-list.ts";
import { shownMemos } from "../board/identity/merge/regroup.ts";
import { getMemo, getMemoRow } from "../board/memo-list.ts";
import type { MemoView } from "../board/memo-record.ts";
import { nodeById } from "../board/node-list.ts";
import { type Evidence, Memo, type MemoStatement, type Node } from "../board/records.ts";
import { oneLine, plural } from "../text/printable.ts";

const QUOTE_CHARS = 1000;

/** A memo with what a reader needs to cite it: its targets' names, and where each quote comes from. */
export const CitedMemo = Memo.extend({
  targetNames: z.array(z.string()),
  evidence: z.array(
    Memo.shape.evidence.element.extend({ url: z.string(), title: z.string(), page: z.int().optional() }),
  ),
});
export type CitedMemo = z.infer<typeof CitedMemo>;

export function citeQuotes(board: Corkboard, quotes: Evidence[]): CitedMemo["evidence"] {
  return quotes.map((evidence) => {
    const source = findFodder(board, evidence.fodderId);
    const page = source && pageAt(source, evidence.start);
    return { ...evidence, url: source?.url ?? "", title: source?.title ?? "", ...(page && { page }) };
  });
}

export function cite(board: Corkboard, memo: Memo): CitedMemo {
  return {
    ...memo,
    targetNames: memo.targetNodeIds.map((nodeId) => nodeById(board, nodeId)?.name ?? nodeId),
    evidence: citeQuotes(board, memo.evidence),
  };
}

export function fieldsText(meta: Memo["meta"]): string {
  const fields = Object.entries(meta).filter(([key, value]) => key !== "kind" && value !== null);
  const texts = fields.map(([key, value]) => `${key}: ${typeof value === "string" ? value : JSON.stringify(value)}`);
  return oneLine(texts.join("; "), 400);
}

/** The current ids of the memos among these that exist, stand and may be shown. */
export function visibleMemoIds(board: Corkboard, memoIds: string[], view: MemoView): string[] {
  const current = [...new Set(memoIds.map((memoId) => currentMemoId(board, memoId)))];
  return shownMemos(board, current, view.includePrivate ?? true).filter(
    (memoId) => getMemoRow(board, memoId, view).review !== "rejected",
  );
}

export function citeVisible(board: Corkboard, memoIds: string[], view: MemoView): CitedMemo[] {
  return visibleMemoIds(board, memoIds, view).map((memoId) => cite(board, getMemo(board, memoId, view)));
}

/** Who, to whom, and of what kind. */
export function claimText(claim: Pick<CitedMemo, "targetNames" | "symmetric" | "meta">): string {
  const kind = typeof claim.meta.kind === "string" ? `: ${oneLine(claim.meta.kind, 80)}` : "";
  return `${claim.targetNames.join(claim.symmetric ? " — " : " → ")}${kind}`;
}

/** Quotes from one source, in the order of its text, then where to find the first that is more than context. */
export function quoteLines(memo: Pick<CitedMemo, "evidence">, quotes: Evidence[]): string[] {
  const [first] = quotes;
  const source = memo.evidence.find(({ fodderId }) => fodderId === first?.fodderId);
  if (!first || !source) return [];
  const where = [oneLine(source.title, 80), first.location, oneLine(source.url, 200), first.fodderId];
  const lines = quotes
    .toSorted((a, b) => a.start - b.start)
    .map(({ quote, context, superseded, ocr }) => {
      const notes = `${ocr ? " (read by OCR)" : ""}${superseded ? " (NOT in the source's newer version)" : ""}`;
      return `  ${context ? "context: " : ""}“${oneLine(quote, QUOTE_CHARS)}”${notes}`;
    });
  return [...lines, `    — ${where.filter(Boolean).join(", ")}`];
}

function statementLines(memo: CitedMemo, { meta, evidence, doubt, review, statementId }: MemoStatement): string[] {
  const isLater = review === "unreviewed" && memo.review.state === "accepted";
  const needsId = memo.statements.length > 1 && (doubt || isLater);
  return [
    ...(fieldsText(meta) ? [`  ${fieldsText(meta)}`] : []),
    ...(doubt ? [`  DOUBTFUL, ${oneLine(doubt, 400)}`] : []),
    ...(needsId ? [`  unreviewed statement ${statementId}`] : []),
    ...quoteLines(memo, evidence),
  ];
}

/** Each statement stands with its own fields and quotes. A doubtful one is never left out for lack of room. */
export function renderMemo(memo: CitedMemo, maxStatements = 2): string {
  const { state, unreviewed, note } = memo.review;
  const flags = [
    memo.stance !== "stated" && memo.stance.toUpperCase(),
    memo.doubt && "DOUBTFUL",
    memo.disputed && `sources disagree on ${oneLine(memo.disputed.join(" and "), 100)}`,
    memo.lead && "a lead, not a claim",
    memo.evidence.some(({ superseded }) => superseded) && "a quote is gone from its source",
    memo.evidence.length === 0 ? "unsourced" : plural(memo.sourceCount, "source"),
    state !== "unreviewed" && state,
    unreviewed && `${plural(unreviewed, "later statement")} unreviewed`,
    memo.memoId,
  ];
  const firstDoubted = memo.statements.findIndex(({ doubt }) => doubt);
  const parts = memo.lead
    ? memo.evidence.slice(0, maxStatements).map((quote) => quoteLines(memo, [quote]))
    : memo.statements.flatMap((statement, at) =>
        at < maxStatements || at === firstDoubted ? [statementLines(memo, statement)] : [],
      );
  const more = (memo.lead ? memo.evidence : memo.statements).length - parts.length;
  const rest = memo.statementCount
    ? `  ${plural(memo.statementCount, "statement")} in all: \`statements ${memo.memoId}\` lists them`
    : more > 0 && `  and ${plural(more, memo.lead ? "more quote" : "more statement")}`;
  return [
    `${claimText(memo)}  (${flags.filter(Boolean).join(", ")})`,
    ...(note ? [`  note: ${oneLine(note, 400)}`] : []),
    ...parts.flat(),
    ...(rest ? [rest] : []),
  ].join("\n");
}

export function renderNode(node: Node): string {
  const aliases = node.aliases.length > 0 ? ` (${oneLine(node.aliases.join(", "), 200)})` : "";
  const details = [
    typeof node.meta.kind === "string" ? oneLine(node.meta.kind, 80) : "",
    fieldsText(node.meta),
    node.private ? "private" : "",
  ];
  return [`${node.nodeId}: ${node.name}${aliases}`, ...details.filter(Boolean)].join("  ");
}
