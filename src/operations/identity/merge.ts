import { z } from "zod";
import { countPossibleDuplicates, markDistinct } from "../../board/identity/duplicates.ts";
import { MergeResult, mergeNodes, UnmergeResult, unmergeNode } from "../../board/identity/merge/merge.ts";
import { refreshIndex } from "../../board/mention-index.ts";
import { plural } from "../../text/printable.ts";
import { renderNode } from "../memo-text.ts";
import { defineOperation } from "../operation.ts";
import { firstLines } from "./lines.ts";

function listed(heading: string, items: string[]): string[] {
  return items.length > 0 ? [`${heading}: ${firstLines(items).join(", ")}`] : [];
}

export const merge = defineOperation({
  name: "merge",
  summary: "Make two nodes one. The second becomes another name for the first; `unmerge` undoes it.",
  group: "decide",
  tool: "edit",
  input: z.strictObject({
    keep: z.string().min(1).describe("The node that keeps its id and name."),
    drop: z.string().min(1).describe("The node that joins it. Its id still works."),
  }),
  output: MergeResult,
  cli: { positional: ["keep", "drop"] },
  async run(context, { keep, drop }) {
    const board = await context.board();
    const result = mergeNodes(board, keep, drop, context);
    await refreshIndex(board, context);
    return result;
  },
  render({ node, mergedId, alreadyMerged, memos, differing, selfLinks, mixedReviews }) {
    if (alreadyMerged) return `${mergedId} is already merged into ${node.nodeId}.`;
    return [
      `Merged ${mergedId} into ${node.nodeId}, with ${plural(memos, "memo")}.`,
      renderNode(node),
      ...listed(`Not taken from ${mergedId}`, differing),
      ...listed("These memos linked the two to each other, so check that they are one", selfLinks),
      ...listed("These join a rejected memo with another, and the latest review counts", mixedReviews),
      `\`unmerge ${mergedId}\` undoes this.`,
    ].join("\n");
  },
});

export const unmerge = defineOperation({
  name: "unmerge",
  summary: "Undo a merge, however much has happened since.",
  group: "decide",
  tool: "edit",
  input: z.strictObject({
    nodeId: z.string().min(1).optional().describe("The merged node, by its old id or name. Default: the last merged."),
  }),
  output: UnmergeResult,
  cli: { positional: ["nodeId"] },
  async run(context, { nodeId }) {
    const board = await context.board();
    const result = unmergeNode(board, nodeId, context);
    await refreshIndex(board, context);
    return result;
  },
  render: ({ node, from, memos, toReview }) =>
    [
      `Took ${node.nodeId} out of ${from.nodeId}, with ${plural(memos, "memo")}.`,
      renderNode(node),
      renderNode(from),
      ...listed(
        `These later memos stay with ${from.nodeId}, but their quotes name ${node.name}. Review them`,
        toReview,
      ),
    ].join("\n"),
});

export const distinct = defineOperation({
  name: "distinct",
  summary: "Say that nodes are not the same, so that they leave possible_duplicates.",
  group: "decide",
  tool: "edit",
  input: z.strictObject({
    names: z.array(z.string()).min(2).max(100).describe("Nodes, by id or name, no two of which are the same."),
  }),
  output: z.object({ nodeIds: z.array(z.string()), left: z.int().describe("Pairs still in possible_duplicates.") }),
  cli: { positional: ["names"] },
  async run(context, { names }) {
    const board = await context.board();
    return { nodeIds: markDistinct(board, names, context), left: countPossibleDuplicates(board) };
  },
  render: ({ nodeIds, left }) => `Kept apart: ${nodeIds.join(", ")}. ${plural(left, "possible duplicate")} left.`,
});
