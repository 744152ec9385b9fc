import { z } from "zod";
import type { Corkboard } from "../board/corkboard.ts";
import { findFodder, pageAt } from "../board/fodder-list.ts";
import { nodeById } from "../board/node-list.ts";
import { Memo, type Node } from "../board/records.ts";
import { oneLine, plural } from "../text/printable.ts";

const QUOTE_CHARS = 600;

/** A memo with what a reader needs to cite it: its targets' names, and where each quote comes from. */
export const CitedMemo = Memo.extend({
  targetNames: z.array(z.string()),
  evidence: z.array(
    Memo.shape.evidence.element.extend({ url: z.string(), title: z.string(), page: z.int().optional() }),
  ),
});
export type CitedMemo = z.infer<typeof CitedMemo>;

export function cite(board: Corkboard, memo: Memo): CitedMemo {
  return {
    ...memo,
    targetNames: memo.targetNodeIds.map((nodeId) => nodeById(board, nodeId)?.name ?? nodeId),
    evidence: memo.evidence.map((evidence) => {
      const source = findFodder(board, evidence.fodderId);
      const page = source && pageAt(source, evidence.start);
      return { ...evidence, url: source?.url ?? "", title: source?.title ?? "", ...(page && { page }) };
    }),
  };
}

function fieldsText(meta: Memo["meta"]): string {
  const fields = Object.entries(meta).filter(([key, value]) => key !== "kind" && value !== null);
  const texts = fields.map(([key, value]) => `${key}: ${typeof value === "string" ? value : JSON.stringify(value)}`);
  return oneLine(texts.join("; "), 400);
}

export function renderMemo(memo: CitedMemo, maxQuotes = 2): string {
  const flags = [
    memo.stance === "stated" ? "" : memo.stance.toUpperCase(),
    memo.disputed ? `sources disagree on ${oneLine(memo.disputed.join(" and "), 100)}` : "",
    memo.lead ? "a lead, not a claim" : "",
    memo.evidence.length === 0 ? "unsourced" : plural(memo.sourceCount, "source"),
    memo.review.state === "unreviewed" ? "" : memo.review.state,
    memo.memoId,
  ];
  const kind = typeof memo.meta.kind === "string" ? `: ${oneLine(memo.meta.kind, 80)}` : "";
  const lines = [
    `${memo.targetNames.join(memo.symmetric ? " — " : " → ")}${kind}  (${flags.filter(Boolean).join(", ")})`,
  ];
  if (fieldsText(memo.meta)) lines.push(`  ${fieldsText(memo.meta)}`);
  if (memo.review.note) lines.push(`  note: ${oneLine(memo.review.note, 400)}`);
  for (const { quote, title, url, page, fodderId } of memo.evidence.slice(0, maxQuotes)) {
    const where = [oneLine(title, 80), page && `p. ${page}`, oneLine(url, 200), fodderId].filter(Boolean).join(", ");
    lines.push(`  “${oneLine(quote, QUOTE_CHARS)}”`, `    — ${where}`);
  }
  if (memo.evidence.length > maxQuotes) lines.push(`  and ${plural(memo.evidence.length - maxQuotes, "more quote")}`);
  return lines.join("\n");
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
