import { z } from "zod";
import { listMemoHeads, listMemos } from "../../board/memo-list.ts";
import { listNodes } from "../../board/node-list.ts";
import { timeOf } from "../../board/query/filter.ts";
import { countSources, listSources } from "../../board/query/sources.ts";
import { FodderSummary, Node } from "../../board/records.ts";
import { plural } from "../../text/printable.ts";
import { CitedMemo, cite, renderMemo, renderNode } from "../memo-text.ts";
import { defineOperation } from "../operation.ts";
import { READ_ONLY_QUERY, renderSource, sinceField } from "./shared.ts";

const AGENT_SAMPLE = 5;

function sampleOf<Item extends z.ZodType>(item: Item): z.ZodObject<{ total: z.ZodInt; items: z.ZodArray<Item> }> {
  return z.object({ total: z.int(), items: z.array(item) });
}

function section(title: string, total: number, lines: string[], command: string): string[] {
  if (total === 0) return [];
  const rest = total > lines.length ? [`and ${total - lines.length} more: \`${command}\` with since lists them`] : [];
  return [[`${title}:`, ...lines, ...rest].join("\n")];
}

export const changes = defineOperation({
  name: "changes",
  summary: "Show what is new since a date: nodes, sources, memos, and older memos with new evidence.",
  ...READ_ONLY_QUERY,
  input: z.strictObject({
    since: sinceField,
    limit: z.int().min(1).max(100_000).default(10).describe("The most to show of each."),
  }),
  output: z.object({
    since: z.string(),
    nodes: sampleOf(Node),
    sources: sampleOf(FodderSummary),
    memos: sampleOf(CitedMemo),
    strengthened: sampleOf(CitedMemo).describe("Older memos that have gained a statement."),
  }),
  async run(context, input) {
    const board = await context.board();
    const limit = context.caller === "agent" ? Math.min(input.limit, AGENT_SAMPLE) : input.limit;
    const since = timeOf(input.since);
    const filter = { since, includePrivate: context.includePrivate };
    const memosMade = (when: "gte" | "lt"): { total: number; items: CitedMemo[] } => {
      const made = { ...filter, where: { createdAt: { [when]: since } } };
      const items = listMemos(board, { ...made, limit, statementLimit: context.statementLimit }).map((memo) =>
        cite(board, memo),
      );
      return { total: listMemoHeads(board, made).length, items };
    };
    const nodes = listNodes(board, filter);
    return {
      since,
      nodes: { total: nodes.length, items: nodes.slice(0, limit) },
      sources: { total: countSources(board, filter), items: listSources(board, { ...filter, limit }) },
      memos: memosMade("gte"),
      strengthened: memosMade("lt"),
    };
  },
  render({ since, nodes, sources, memos, strengthened }) {
    const quoted = (items: CitedMemo[]): string[] => items.map((memo) => renderMemo(memo, 1));
    const counts = [plural(nodes.total, "node"), plural(sources.total, "source"), plural(memos.total, "memo")];
    return [
      ...section("New nodes", nodes.total, nodes.items.map(renderNode), "nodes"),
      ...section("New sources", sources.total, sources.items.map(renderSource), "sources"),
      ...section("New memos", memos.total, quoted(memos.items), "memos"),
      ...section("Older memos with new evidence", strengthened.total, quoted(strengthened.items), "memos"),
      `Since ${since}: ${counts.join(", ")}, and new evidence for ${plural(strengthened.total, "older memo")}.`,
    ].join("\n\n");
  },
});
