import { z } from "zod";
import { SplitResult, splitNode } from "../../board/identity/split.ts";
import { refreshIndex } from "../../board/mention-index.ts";
import { Meta } from "../../board/records.ts";
import { plural } from "../../text/printable.ts";
import { renderNode } from "../memo-text.ts";
import { defineOperation } from "../operation.ts";

export const split = defineOperation({
  name: "split",
  summary: "Make one node two: what the given sources say of it moves to a new node, or to another.",
  group: "decide",
  tool: "edit",
  input: z.strictObject({
    nodeId: z.string().min(1).describe("The node that stands for two, by id or name."),
    fodderIds: z
      .array(z.string().min(1))
      .min(1)
      .max(1000)
      .describe("The sources that mean somebody else, by id or URL."),
    to: z.string().min(1).optional().describe("The node that they mean. Default: a new one."),
    name: z.string().min(1).optional().describe("The new node's name. Default: the same name."),
    meta: Meta.optional().describe("The new node's fields. Default: only the kind."),
  }),
  output: SplitResult,
  cli: { positional: ["nodeId", "fodderIds"] },
  async run(context, { nodeId, fodderIds, ...options }) {
    const board = await context.board();
    await refreshIndex(board, context);
    const result = splitNode(board, nodeId, { ...options, sources: fodderIds, includePrivate: context.includePrivate });
    await refreshIndex(board, context);
    return result;
  },
  render: ({ node, from, fodderIds, memoIds }) =>
    [
      `Moved ${plural(fodderIds.length, "source")} from ${from.nodeId} to ${node.nodeId}, with ${plural(memoIds.length, "memo")}.`,
      renderNode(node),
      renderNode(from),
      `\`merge ${from.nodeId} ${node.nodeId}\` makes them one.`,
    ].join("\n"),
});
