import { z } from "zod";
import { joinEvents, partEvent } from "../../board/claims/events.ts";
import { getMemoRow } from "../../board/memo-list.ts";
import { plural } from "../../text/printable.ts";
import { CitedMemo, citeVisible, renderMemo } from "../memo-text.ts";
import { defineOperation } from "../operation.ts";

const LISTED = 20;
const output = z.object({ memos: z.array(CitedMemo) });
const listed = (memos: CitedMemo[]): string[] => memos.slice(0, LISTED).map((memo) => renderMemo(memo));

export const join = defineOperation({
  name: "join",
  summary: "Say that several memos tell one event. `part` undoes it.",
  group: "decide",
  tool: "edit",
  input: z.strictObject({ memoIds: z.array(z.string()).min(2).max(1000).describe("The memos.") }),
  output,
  cli: { positional: ["memoIds"] },
  async run(context, input) {
    const board = await context.board();
    const memoIds = input.memoIds.map((memoId) => getMemoRow(board, memoId, context).memo_id);
    return { memos: citeVisible(board, [joinEvents(board, memoIds, context.caller)], context) };
  },
  render: ({ memos }) => [...listed(memos), "Joined as one event. The old ids lead to it."].join("\n"),
});

export const part = defineOperation({
  name: "part",
  summary: "Say that a memo's statements tell different events. `join` undoes it.",
  group: "decide",
  tool: "edit",
  input: z.strictObject({ memoIds: z.array(z.string()).min(1).max(1000).describe("The memos.") }),
  output,
  cli: { positional: ["memoIds"] },
  async run(context, input) {
    const board = await context.board();
    const parts = board.db.write(() => {
      const memoIds = new Set(input.memoIds.map((memoId) => getMemoRow(board, memoId, context).memo_id));
      return [...memoIds].flatMap((memoId) => partEvent(board, memoId, context.caller));
    });
    return { memos: citeVisible(board, parts, context) };
  },
  render: ({ memos }) => [...listed(memos), `Parted into ${plural(memos.length, "event")}.`].join("\n"),
});
