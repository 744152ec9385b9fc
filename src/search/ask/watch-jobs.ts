import { setTimeout as sleep } from "node:timers/promises";
import { Corkboard } from "../../board/corkboard.ts";
import { loadSettings } from "../../config/settings.ts";
import { messageOf } from "../../errors.ts";
import { isOpen, type Job, jobsWith, type StoredJob, updateJob } from "../ledger/jobs.ts";
import { followJob, waitFor } from "./follow-job.ts";

async function followAlone(job: StoredJob, signal: AbortSignal): Promise<StoredJob> {
  const board = job.boardDir === undefined ? undefined : await Corkboard.open(job.boardDir);
  try {
    return (await followJob(job, { settings: board?.settings ?? loadSettings(), board, signal })).job;
  } finally {
    board?.close();
  }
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
        (followed) => ({ job: followed, problem: undefined }),
        (error: unknown) => ({ job: known, problem: `It is no longer watched: ${messageOf(error)}` }),
      );
      if (signal.aborted) return;
      if ((problem || !isOpen(job)) && takeNews(job)) tell({ ...job, reason: problem ?? job.reason });
    }
    await sleep(Math.min(...jobs.map(waitFor)), undefined, { signal, ref: false }).catch(() => {});
    if (signal.aborted) return;
  }
}
