import { z } from "zod";
import { NewMemo, storeMemo } from "../../board/add-memo.ts";
import { getMemo } from "../../board/memo-list.ts";
import { CitedMemo, cite, renderMemo } from "../memo-text.ts";
import { defineOperation, isTheUser } from "../operation.ts";

export const memo = defineOperation({
  name: "memo",
  summary: "Add a memo by hand. Each quote must be in its source.",
  group: "decide",
  tool: "edit",
  input: NewMemo.extend({ byAgent: z.boolean().optional().describe("Record that an agent, not a person, added it.") }),
  output: z.object({ memo: CitedMemo, warnings: z.array(z.string()) }),
  cli: { positional: ["targetNodeIds"], flags: { fodderIds: "source" } },
  async run(context, { byAgent, ...input }) {
    const board = await context.board();
    const madeBy = isTheUser(context) && !byAgent ? "person" : "agent";
    const { memoId, warnings, includePrivate } = storeMemo(board, { ...input, madeBy });
    const added = getMemo(board, memoId, { includePrivate, statementLimit: context.statementLimit });
    return { memo: cite(board, added), warnings };
  },
  render: (output) => [renderMemo(output.memo), ...output.warnings.map((warning) => `warning: ${warning}`)].join("\n"),
});
