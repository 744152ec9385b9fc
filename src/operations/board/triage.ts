import { z } from "zod";
import type { Corkboard } from "../../board/corkboard.ts";
import { catchUpWithProgress } from "../../board/identity/backlog.ts";
import { refreshIndex } from "../../board/mention-index.ts";
import { pagedSchema } from "../../board/paging.ts";
import { hasPrivateData } from "../../board/privacy/withheld.ts";
import { CorkboardError } from "../../errors.ts";
import { hasModel } from "../../models/choose.ts";
import { nextPageLine, pageFields, pageSize, statementLimitField } from "../fields.ts";
import { defineOperation } from "../operation.ts";
import type { Queue } from "../queue.ts";
import { QUEUES } from "../queues.ts";
import { Coverage, coverage, renderCoverage } from "./coverage.ts";
import { Advice, adviceFor, renderAdvice } from "./next-steps.ts";

function queueCalled(name: string): Queue {
  const letters = (text: string): string => text.toLowerCase().replace(/[_-]/g, "");
  const queue = QUEUES.find((candidate) => letters(candidate.name) === letters(name));
  if (queue) return queue;
  const names = QUEUES.map((candidate) => candidate.name).join(", ");
  throw new CorkboardError("invalid_input", `There is no queue "${name}". The queues are: ${names}.`);
}

/** Counts candidates as 0 when all are private. Otherwise an agent would be told forever to review an empty list. */
async function queuesForAgent(board: Corkboard, queues: Coverage["queues"]): Promise<Coverage["queues"]> {
  if (!queues.unpromotedCandidates || !hasPrivateData(board)) return queues;
  const { items } = await queueCalled("unpromotedCandidates").page(board, { limit: 1, includePrivate: false });
  return items.length > 0 ? queues : { ...queues, unpromotedCandidates: 0 };
}

export const triage = defineOperation({
  name: "triage",
  summary: "Say what is worth doing next, or list one queue.",
  group: "loop",
  tool: "triage",
  readOnly: true,
  input: z.strictObject({
    queue: z.string().optional().describe("The queue to list, as `coverage` names it."),
    ...pageFields,
    focus: z
      .array(z.string())
      .optional()
      .describe("Nodes whose pairs come first in the search queue, or whose claims rank the candidates."),
    kind: z.string().optional().describe("Rank the candidates by their claims of this kind."),
    statementLimit: statementLimitField,
    acceptNSquared: z.boolean().optional().describe("List every unsearched pair, however large the board."),
  }),
  output: z.union([pagedSchema(z.unknown()), Coverage.extend(Advice.shape)]),
  cli: { positional: ["queue"] },
  async run(context, { queue, limit, ...options }) {
    const board = await context.board();
    if (queue === undefined) {
      const counts = await coverage(board, context);
      const queues = context.includePrivate ? counts.queues : await queuesForAgent(board, counts.queues);
      return { ...counts, ...adviceFor(board, { ...counts, queues }, hasModel(board.settings, context.models)) };
    }
    const { backlogs = [], page } = queueCalled(queue);
    await refreshIndex(board, context);
    await catchUpWithProgress(board, backlogs, context);
    return page(board, {
      ...options,
      limit: pageSize(limit, context.caller),
      includePrivate: context.includePrivate,
      statementLimit: options.statementLimit ?? context.statementLimit,
    });
  },
  render(output, input) {
    if (!("items" in output)) return `${renderCoverage(output)}\n${renderAdvice(output)}`;
    const queue = queueCalled(input.queue ?? "");
    if (output.items.length === 0) return `${queue.name} is empty.`;
    return [queue.summary, ...output.items.map((item) => queue.render(item)), ...nextPageLine(output.next)].join("\n");
  },
});
