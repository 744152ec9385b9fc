import { z } from "zod";
import { getNode } from "../../board/node-list.ts";
import { CheckArguments, checkMemos } from "../../extract/second-reading/check-memos.ts";
import { CheckResult } from "../../extract/second-reading/result.ts";
import { plural } from "../../text/printable.ts";
import { CitedMemo, citeVisible, renderMemo, visibleMemoIds } from "../memo-text.ts";
import { defineOperation } from "../operation.ts";
import { joined, renderCost, renderHandOff, renderSpent } from "./result-text.ts";

const EXAMPLES = 3;

function renderVerdicts({ checked, checker, doubtful, joined: events, failed, stopped }: CheckResult): string {
  return joined([
    checked > 0 && `Checked ${plural(checked, "statement")} with ${checker}: ${doubtful} doubtful.`,
    doubtful > 0 && "Nothing was deleted. `triage doubtfulMemos` lists them, and `review` settles each.",
    events > 0 && `Joined ${plural(events, "memo")} that tell the same events. \`part\` undoes a join.`,
    failed > 0 && `No verdict for ${plural(failed, "statement")}. \`runs tail\` says why.`,
    stopped?.message,
  ]);
}

export const check = defineOperation({
  name: "check",
  summary: "Read the memos a second time: whether their quotes bear them out, and which tell one event.",
  group: "loop",
  tool: "extract",
  input: CheckArguments,
  output: CheckResult.extend({ examples: z.array(CitedMemo).describe("A few of the doubtful memos.") }),
  cli: { positional: ["nodeIds"] },
  async run(context, input) {
    const board = await context.board();
    const { signal, onProgress, models, includePrivate } = context;
    const nodeIds = input.nodeIds?.map((reference) => getNode(board, reference, { includePrivate }).nodeId);
    const result = await checkMemos(board, { ...input, nodeIds, signal, onProgress, models });
    const memoIds = visibleMemoIds(board, result.memoIds, context);
    return { ...result, memoIds, examples: citeVisible(board, memoIds.slice(0, EXAMPLES), context) };
  },
  render(result, input) {
    if (result.estimate)
      return `Estimate for ${result.estimate.model}: ${renderCost(result.estimate)}.\nNothing was spent.`;
    if (result.handOff) return joined([renderVerdicts(result), renderHandOff("check", result.handOff, input)], "\n\n");
    const footer = `Left: ${plural(result.left, "statement")} unchecked. ${renderSpent(result)}`;
    const summary = `${renderVerdicts(result) || "Nothing new to check."}\n${footer}`;
    return [...result.examples.map((memo) => renderMemo(memo, 1)), summary].join("\n\n");
  },
  failed: ({ checked, failed, stopped }) => checked === 0 && (failed > 0 || stopped?.code === "model_failed"),
});
