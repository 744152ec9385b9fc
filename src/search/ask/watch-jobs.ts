import { setTimeout as sleep } from "node:timers/promises";
import { Corkboard } from "../../board/corkboard.ts";
import { loadSettings } from "../../config/settings.ts";
import { messageOf } from "../../errors.ts";
import { isOpen, type Job, jobsWith, type StoredJob, updateJob } from "../ledger/jobs.ts";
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
  return isOpen(job) && ageOf(job) > PATIENCE_MS ? job.reason : undefined;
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
export async function watchJobs(folder: string, signal: AbortSignal, tell: (job: Job) => void): Promise<void> {
  for (let jobs = jobsWith("awaitedIn", folder); jobs.length > 0; jobs = jobsWith("awaitedIn", folder)) {
    for (const known of jobs) {
      const { job, problem } = await followAlone(known, signal).then(
        (followed) => ({ job: followed, problem: stallOf(followed) }),
        (error: unknown) => ({ job: known, problem: messageOf(error) }),
      );
      if (signal.aborted) return;
      if ((problem || !isOpen(job)) && takeNews(job))
        tell(problem ? { ...job, reason: `It is no longer watched. ${problem}` } : job);
    }
    await sleep(Math.min(...jobs.map(waitFor)), undefined, { signal, ref: false }).catch(() => {});
    if (signal.aborted) return;
  }
}
