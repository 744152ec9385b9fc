import { setTimeout as sleep } from "node:timers/promises";
import { Corkboard } from "../../board/corkboard.ts";
import { loadSettings } from "../../config/settings.ts";
import { messageOf } from "../../errors.ts";
import { isUnfinished, jobsWith, type ResearchJob, type StoredJob, updateJob } from "../ledger/jobs.ts";
import { ageOf, followJob, waitFor } from "./follow-job.ts";

const STALLED_AFTER_MS = 2 * 3_600_000;

async function followInOwnBoard(job: StoredJob, signal: AbortSignal): Promise<StoredJob> {
  const board = job.boardDir === undefined ? undefined : await Corkboard.open(job.boardDir);
  try {
    return (await followJob(job, { settings: board?.settings ?? loadSettings(), board, signal })).job;
  } finally {
    board?.close();
  }
}

/** Why polling fails, once a job is old enough that the user should be told. */
function stallReason(job: StoredJob): string | undefined {
  return isUnfinished(job) && ageOf(job) > STALLED_AFTER_MS ? job.reason : undefined;
}

/** Claims the job's notification. When several processes wait for one job, only the first gets true. */
export function claimNotification(job: StoredJob): boolean {
  let isFirst = false;
  updateJob(job, ({ awaitedIn }) => {
    isFirst = awaitedIn !== undefined;
    return { awaitedIn: undefined };
  });
  return isFirst;
}

/**
 * Follows the jobs that are awaited in a folder until none is left, and calls `notify` for each that ends or can no
 * longer be polled. It does not keep the process alive.
 */
export async function watchJobs(
  folder: string,
  signal: AbortSignal,
  notify: (job: ResearchJob) => void,
): Promise<void> {
  while (!signal.aborted) {
    for (const known of jobsWith("awaitedIn", folder)) {
      const { job, problem } = await followInOwnBoard(known, signal).then(
        (followed) => ({ job: followed, problem: stallReason(followed) }),
        (error: unknown) => ({ job: known, problem: messageOf(error) }),
      );
      if (signal.aborted) return;
      if ((isUnfinished(job) && !problem) || !claimNotification(job)) continue;
      notify(problem ? { ...job, reason: `It is no longer watched. ${problem}` } : job);
    }
    const waits = jobsWith("awaitedIn", folder).map(waitFor);
    if (waits.length === 0) return;
    await sleep(Math.min(...waits), undefined, { signal, ref: false }).catch(() => {});
  }
}
