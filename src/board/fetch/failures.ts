import type { Corkboard } from "../corkboard.ts";
import { logRun } from "../runs.ts";
import type { QueuedPage } from "./queues.ts";

// After the last of these delays, a temporary failure is treated as permanent.
const RETRY_WAITS_MS = [10 * 60_000, 2 * 3_600_000, 24 * 3_600_000];

interface FetchFailure {
  url: string;
  status: "blocked" | "failed";
  reason: string;
  /** Absent when waiting will not help. */
  retryAfterMs?: number;
}

/** Whether a page is as it was when it was listed: nobody has fetched, tried or removed it since. */
export function isUntouched(board: Corkboard, { fodderId, attempts }: QueuedPage): boolean {
  const sql = "SELECT attempts FROM fodder WHERE fodder_id = ? AND status <> 'ok'";
  return board.db.value<number>(sql, fodderId) === attempts;
}

/** Logs a failure and, if the board is waiting for that URL, takes it off the queue. Gives the time of the next try. */
export function recordFetchFailure(board: Corkboard, failure: FetchFailure): { fodderId?: string; retryAt?: string } {
  const { url, status, reason, retryAfterMs } = failure;
  return board.db.write(() => {
    const row = board.db.get<{ fodder_id: string; status: string; attempts: number }>(
      "SELECT fodder_id, status, attempts FROM fodder WHERE url = ? ORDER BY version DESC LIMIT 1",
      url,
    );
    logRun(board, { step: "scrape", action: "fetch_failed", subject: row?.fodder_id, error: reason, detail: { url } });
    if (!row || row.status === "ok") return {};
    const wait = RETRY_WAITS_MS[row.attempts];
    const isPermanent = retryAfterMs === undefined || wait === undefined;
    const retryAt = isPermanent ? undefined : new Date(Date.now() + Math.max(wait, retryAfterMs)).toISOString();
    board.db.run(
      "UPDATE fodder SET status = ?, reason = ?, attempts = attempts + 1, retry_at = ? WHERE fodder_id = ?",
      ...[status, reason, retryAt ?? null, row.fodder_id],
    );
    return { fodderId: row.fodder_id, retryAt };
  });
}
