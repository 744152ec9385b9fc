import { sep } from "node:path";
import { z } from "zod";
import { redact } from "../config/secrets.ts";
import type { Corkboard } from "./corkboard.ts";
import { now } from "./info.ts";
import { withoutNulls } from "./records.ts";

export const Run = z.object({
  runId: z.int(),
  at: z.string(),
  step: z.string(),
  action: z.string(),
  status: z.enum(["ok", "refused", "error", "possibly_spent"]),
  subject: z.string().optional().describe("The id of the node, source or memo concerned."),
  model: z.string().optional().describe("The model or provider that was called."),
  usd: z.number().optional().describe("Absent where the price is unknown."),
  inputTokens: z.int(),
  outputTokens: z.int(),
  error: z.string().optional(),
  detail: z.record(z.string(), z.unknown()).optional(),
});
export type Run = z.infer<typeof Run>;

export type NewRun = Pick<Run, "step" | "action"> & Partial<Omit<Run, "runId" | "at">>;

/** Adds to the audit log. An entry that names a `model` counts as one call in the board's spending. */
export function logRun(board: Corkboard, run: NewRun): void {
  // Strip the board's path: a board must not store its own location.
  const clean = (text: string): string => redact(text).replaceAll(`${board.dir}${sep}`, "").replaceAll(board.dir, ".");
  const cleanValue = (_key: string, value: unknown): unknown => (typeof value === "string" ? clean(value) : value);
  board.db.run(
    `INSERT INTO runs (at, step, action, status, subject, model, usd, input_tokens, output_tokens, error, detail)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    now(),
    run.step,
    run.action,
    run.status ?? (run.error === undefined ? "ok" : "error"),
    run.subject ?? null,
    run.model ?? null,
    run.usd ?? null,
    run.inputTokens ?? 0,
    run.outputTokens ?? 0,
    run.error === undefined ? null : clean(run.error),
    run.detail ? redact(JSON.stringify(run.detail, cleanValue)) : null,
  );
}

/** The newest entries, oldest first. */
export function latestRuns(
  board: Corkboard,
  options: { limit: number; action?: string; problemsOnly?: boolean; includePrivate?: boolean },
): Run[] {
  const conditions = ["1"];
  if (options.action) conditions.push("action = ?");
  if (options.problemsOnly) conditions.push("status <> 'ok'");
  if (options.includePrivate === false) {
    conditions.push(`coalesce(subject, '') NOT IN (
      SELECT node_id FROM nodes WHERE private = 1 UNION ALL SELECT fodder_id FROM fodder WHERE private = 1)`);
  }
  const rows = board.db.all<Omit<Run, "detail"> & { detail: string | null }>(
    `SELECT run_id AS runId, at, step, action, status, subject, model, usd, input_tokens AS inputTokens,
       output_tokens AS outputTokens, error, detail
     FROM runs WHERE ${conditions.join(" AND ")} ORDER BY run_id DESC LIMIT ?`,
    ...(options.action ? [options.action] : []),
    options.limit,
  );
  return rows.reverse().map((row) => withoutNulls({ ...row, detail: row.detail ? JSON.parse(row.detail) : undefined }));
}
