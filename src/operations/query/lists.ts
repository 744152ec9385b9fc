import { z } from "zod";
import { listMemos } from "../../board/memo-list.ts";
import { listNodes } from "../../board/node-list.ts";
import { pagedSchema, pageOf } from "../../board/paging.ts";
import { Node } from "../../board/records.ts";
import { nextPageLine, pageFields, pageSize } from "../fields.ts";
import { CitedMemo, cite, renderMemo, renderNode } from "../memo-text.ts";
import { defineOperation } from "../operation.ts";

export const nodes = defineOperation({
  name: "nodes",
  summary: "List nodes.",
  group: "look",
  tool: "query",
  readOnly: true,
  input: z.strictObject({ kind: z.string().optional().describe("Only this kind."), ...pageFields }),
  output: pagedSchema(Node),
  async run(context, input) {
    const board = await context.board();
    const { includePrivate } = context;
    const page = { limit: pageSize(input.limit, context.caller) };
    return pageOf(
      page,
      (limit) => listNodes(board, { ...input, limit, includePrivate }),
      (node) => node.nodeId,
    );
  },
  render: ({ items, next }) => [...items.map(renderNode), ...nextPageLine(next)].join("\n") || "No nodes.",
});

export const memos = defineOperation({
  name: "memos",
  summary: "List memos with their quotes.",
  group: "look",
  tool: "query",
  readOnly: true,
  input: z.strictObject({
    nodeIds: z.array(z.string()).optional().describe("Only memos on all of these nodes."),
    kind: z.string().optional().describe("Only this kind."),
    ...pageFields,
  }),
  output: pagedSchema(CitedMemo),
  cli: { positional: ["nodeIds"] },
  async run(context, input) {
    const board = await context.board();
    const { includePrivate } = context;
    const load = (limit: number): CitedMemo[] => {
      return listMemos(board, { ...input, limit, includePrivate }).map((memo) => cite(board, memo));
    };
    return pageOf({ limit: pageSize(input.limit, context.caller) }, load, (memo) => memo.memoId);
  },
  render: ({ items, next }) =>
    [...items.map((memo) => renderMemo(memo)), ...nextPageLine(next)].join("\n\n") || "No memos.",
});
