import { z } from "zod";
import { Spending, spendingOf } from "../../board/budget.ts";
import type { Corkboard } from "../../board/corkboard.ts";
import { catchUpWithProgress } from "../../board/identity/backlog.ts";
import { UNCOMPARED_NODES } from "../../board/identity/duplicates.ts";
import { readCounter } from "../../board/info.ts";
import { refreshIndex } from "../../board/mention-index.ts";
import type { LongCallOptions } from "../../progress.ts";
import { dollars, plural } from "../../text/printable.ts";
import { defineOperation } from "../operation.ts";
import { QUEUES } from "../queues.ts";

export const Coverage = z.object({
  nodes: z.int(),
  memos: z.int().describe("Leads included; rejected memos are not."),
  leads: z.int(),
  fodder: z.int(),
  candidates: z.int(),
  queues: z.record(z.string(), z.int()),
  spentUsd: z.number(),
  maxUsd: z.number().optional(),
  spending: z.array(Spending).describe("By step and model."),
});
/** The result of `coverage`: record counts, queue sizes and spending. */
export type Coverage = z.infer<typeof Coverage>;

/**
 * Counts a board's records, the items waiting in each queue, and its spending by step and model.
 *
 * It first updates the mention index, which `onProgress` reports and `signal` stops (neither is set by default). An
 * aborted call does not throw, but its queue counts may be out of date.
 */
export async function coverage(board: Corkboard, options: LongCallOptions = {}): Promise<Coverage> {
  await refreshIndex(board, options);
  await catchUpWithProgress(board, [UNCOMPARED_NODES], { onProgress: options.onProgress });
  const spending = spendingOf(board);
  return {
    nodes: readCounter(board.db, "nodes"),
    memos: readCounter(board.db, "memos"),
    leads: readCounter(board.db, "leads"),
    fodder: readCounter(board.db, "fodder"),
    candidates: readCounter(board.db, "candidates"),
    queues: Object.fromEntries(QUEUES.map((queue) => [queue.name, queue.count(board)])),
    spentUsd: spending.reduce((sum, { usd }) => sum + usd, 0),
    maxUsd: board.settings.budget.max_usd,
    spending,
  };
}

function renderSpending({ step, model, calls, usd, unpricedTokens }: Spending): string {
  const unpriced = unpricedTokens > 0 && `${plural(unpricedTokens, "token")} at an unknown price`;
  return `  ${[`${step}, ${model}: ${plural(calls, "call")}`, (usd > 0 || !unpriced) && dollars(usd), unpriced].filter(Boolean).join(", ")}`;
}

export function renderCoverage(board: Coverage): string {
  const leads = board.leads > 0 ? ` (${board.leads.toLocaleString("en-US")} only leads)` : "";
  const waiting = Object.entries(board.queues).filter(([, count]) => count > 0);
  const unpriced = board.spending.some(({ unpricedTokens }) => unpricedTokens > 0)
    ? ", and tokens with no known price"
    : "";
  return [
    `${plural(board.nodes, "node")}, ${plural(board.memos, "memo")}${leads}, ${plural(board.fodder, "source")}, ${plural(board.candidates, "candidate")}`,
    waiting.length > 0 ? "Waiting:" : "Every queue is empty.",
    ...waiting.map(([name, count]) => `  ${name}: ${count.toLocaleString("en-US")}`),
    `Spent ${dollars(board.spentUsd)}${board.maxUsd === undefined ? ", with no cap (set budget.max_usd)" : ` of ${dollars(board.maxUsd)}`}${unpriced}.`,
    ...board.spending.map(renderSpending),
  ].join("\n");
}

export const showCoverage = defineOperation({
  name: "coverage",
  summary: "Show what the board holds, what is waiting and what it has cost.",
  group: "look",
  tool: "triage",
  readOnly: true,
  input: z.strictObject({}),
  output: Coverage,
  cli: { positional: ["board"] },
  run: async (context) => coverage(await context.board(), context),
  render: renderCoverage,
});
