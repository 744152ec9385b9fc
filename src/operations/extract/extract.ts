import { z } from "zod";
import { getNode } from "../../board/node-list.ts";
import { extractMemos } from "../../extract/extract-memos.ts";
import { ExtractArguments } from "../../extract/options.ts";
import { ExtractResult } from "../../extract/result.ts";
import { CitedMemo, citeVisible } from "../memo-text.ts";
import { defineOperation } from "../operation.ts";
import { renderExtraction } from "./result-text.ts";

const EXAMPLES = 3;

export const extract = defineOperation({
  name: "extract",
  summary: "Read the unread passages, and store the memos and candidates in them.",
  group: "loop",
  tool: "extract",
  input: ExtractArguments,
  output: ExtractResult.extend({ examples: z.array(CitedMemo).describe("A few of the new memos.") }),
  cli: { positional: ["nodeIds"] },
  async run(context, input) {
    const board = await context.board();
    const { signal, onProgress, models, includePrivate } = context;
    const nodeIds = input.nodeIds?.map((reference) => getNode(board, reference, { includePrivate }).nodeId);
    const result = await extractMemos(board, { ...input, nodeIds, signal, onProgress, models });
    const visible = citeVisible(board, result.memoIds, { includePrivate, statementLimit: 1 });
    const best = visible.toSorted((a, b) => b.sourceCount - a.sourceCount).slice(0, EXAMPLES);
    const examples = citeVisible(
      board,
      best.map(({ memoId }) => memoId),
      context,
    );
    return { ...result, memoIds: visible.map(({ memoId }) => memoId), examples };
  },
  render: renderExtraction,
  failed: ({ passages, failed, stopped }) => passages === 0 && (failed > 0 || stopped?.code === "model_failed"),
});
