import { setTimeout as sleep } from "node:timers/promises";
import { Corkboard } from "../../board/corkboard.ts";
import { loadSettings } from "../../config/settings.ts";
import { messageOf } from "../../errors.ts";
import { isUnfinished, jobsWith, type ResearchJob, type StoredJob, updateJob } from "../ledger/jobs.ts";
import { ageOf, followJob, waitFor } from "./follow-job.ts";

const PATIENCE_MS = 2 * 3_600_000;

async function followAlone(job: StoredJob, signal: AbortSignal): Promise<StoredJob> {
  const board = job.boardDir === undefined ? undefined : await Corkboard.open(job.boardDir);
  try {
    return (await followJob(job, { settings: board?.settings ?? loadSettings(), board, signal })).job;
  } finally {
    board?.close();
  }
}

/** Why an old job cannot be looked at, which by now its owner should hear. */
function stallOf(job: StoredJob): string | undefined {
  return isUnfinished(job) && ageOf(job) > PATIENCE_MS ? job.reason : undefined;
}

/** Whether this process is the one to pass the news on, where several wait for the same job. */
export function takeNews(job: StoredJob): boolean {
  let isFirst = false;
  updateJob(job, ({ awaitedIn }) => {
    isFirst = awaitedIn !== undefined;
    return { awaitedIn: undefined };
  });
  return isFirst;
}

/**
 * Follows the jobs that are awaited in a folder until none is left, and tells of each that ends or can no longer be
 * followed. It does not keep the process alive.
 */
export async function watchJobs(folder: string, signal: AbortSignal, tell: (job: ResearchJob) => void): Promise<void> {
  while (!signal.aborted) {
    for (const known of jobsWith("awaitedIn", folder)) {
      const { job, problem } = await followAlone(known, signal).then(
        (followed) => ({ job: followed, problem: stallOf(followed) }),
        (error: unknown) => ({ job: known, problem: messageOf(error) }),
      );
      if (signal.aborted) return;
      if ((isUnfinished(job) && !problem) || !takeNews(job)) continue;
      tell(problem ? { ...job, reason: `It is no longer watched. ${problem}` } : job);
    }
    const waits = jobsWith("awaitedIn", folder).map(waitFor);
    if (waits.length === 0) return;
    await sleep(Math.min(...waits), undefined, { signal, ref: false }).catch(() => {});
  }
}
