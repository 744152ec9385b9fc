import { z } from "zod";
import { getMemoRow, listMemos } from "../../board/memo-list.ts";
import { listNodes } from "../../board/node-list.ts";
import { pagedSchema, pageOf } from "../../board/paging.ts";
import { Node } from "../../board/records.ts";
import { nextPageLine, pageFields, pageSize, statementLimitField } from "../fields.ts";
import { CitedMemo, cite, renderMemo, renderNode } from "../memo-text.ts";
import { defineOperation } from "../operation.ts";
import { fitPage, memoWhereField, nodeWhereField, READ_ONLY_QUERY, sinceField } from "./shared.ts";

const QUOTES_OF_A_NAMED_MEMO = 15;

const kind = z.string().optional().describe("Only this kind.");

export const nodes = defineOperation({
  name: "nodes",
  summary: "List nodes.",
  ...READ_ONLY_QUERY,
  input: z.strictObject({
    kind,
    where: nodeWhereField,
    since: sinceField.optional(),
    ...pageFields,
  }),
  output: pagedSchema(Node),
  async run(context, input) {
    const board = await context.board();
    const { includePrivate } = context;
    const load = (limit: number): Node[] => listNodes(board, { ...input, limit, includePrivate });
    const cursorOf = (node: Node): string => node.nodeId;
    const page = pageOf({ limit: pageSize(input.limit, context.caller) }, load, cursorOf);
    return fitPage(context, page, renderNode, cursorOf);
  },
  render: ({ items, next }) => [...items.map(renderNode), ...nextPageLine(next)].join("\n") || "No nodes.",
});

function memoRenderer(input: { memoIds?: string[] }): (memo: CitedMemo) => string {
  return (memo) => renderMemo(memo, input.memoIds ? QUOTES_OF_A_NAMED_MEMO : undefined);
}

export const memos = defineOperation({
  name: "memos",
  summary: "List memos with their quotes.",
  ...READ_ONLY_QUERY,
  input: z.strictObject({
    nodeIds: z.array(z.string()).max(50).optional().describe("Only memos on all of these nodes."),
    memoIds: z.array(z.string()).max(1000).optional().describe("Only these memos, with more of their quotes."),
    kind,
    where: memoWhereField,
    since: sinceField.optional(),
    includeRejected: z.boolean().optional().describe("Also list rejected memos."),
    statementLimit: statementLimitField,
    ...pageFields,
  }),
  output: pagedSchema(CitedMemo),
  cli: { positional: ["nodeIds"], flags: { memoIds: "id" } },
  async run(context, input) {
    const board = await context.board();
    const { includePrivate } = context;
    const { memoIds, statementLimit = context.statementLimit, ...filter } = input;
    const named = memoIds && {
      and: [{ memoId: { in: memoIds.map((memoId) => getMemoRow(board, memoId, context).memo_id) } }],
      includeRejected: true,
    };
    const load = (limit: number): CitedMemo[] => {
      return listMemos(board, { ...named, ...filter, limit, includePrivate, statementLimit }).map((memo) =>
        cite(board, memo),
      );
    };
    const cursorOf = (memo: CitedMemo): string => memo.memoId;
    const page = pageOf({ limit: pageSize(input.limit, context.caller) }, load, cursorOf);
    return fitPage(context, page, memoRenderer(input), cursorOf);
  },
  render: ({ items, next }, input) =>
    [...items.map(memoRenderer(input)), ...nextPageLine(next)].join("\n\n") || "No memos.",
});
