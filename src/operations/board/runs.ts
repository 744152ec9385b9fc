import { z } from "zod";
import { publicRuns } from "../../board/query/public-runs.ts";
import { latestRuns, Run } from "../../board/runs.ts";
import { dollars, oneLine, plural } from "../../text/printable.ts";
import { defineOperation } from "../operation.ts";

function renderRun(run: Run): string {
  const tokens = run.inputTokens + run.outputTokens;
  const parts = [
    run.at.slice(0, 19).replace("T", " "),
    `${run.step}/${run.action}`,
    run.status !== "ok" && run.status,
    run.subject,
    run.model,
    tokens > 0 && plural(tokens, "token"),
    run.model && (run.usd === undefined ? "price unknown" : dollars(run.usd)),
    run.error && oneLine(run.error, 300),
  ];
  return parts.filter(Boolean).join("  ");
}

export const runsTail = defineOperation({
  name: "runs tail",
  summary: "Show the end of the audit log: every action, cost and error.",
  group: "look",
  tool: "triage",
  readOnly: true,
  input: z.strictObject({
    limit: z.int().min(1).max(100_000).default(20).describe("How many entries."),
    problems: z.boolean().default(false).describe("Only refusals and errors."),
  }),
  output: z.object({ items: z.array(Run) }),
  cli: { positional: ["board"] },
  async run(context, { limit, problems }) {
    const board = await context.board();
    const { includePrivate } = context;
    const runs = latestRuns(board, { limit, problemsOnly: problems, includePrivate });
    return { items: includePrivate ? runs : publicRuns(board, runs) };
  },
  render: ({ items }) => items.map(renderRun).join("\n") || "Nothing is logged yet.",
});
