import { rmSync } from "node:fs";
import { z } from "zod";
import { writeFileAtomically } from "../../config/files.ts";
import { CitedLink, Queued } from "../citations.ts";
import { persistentLedger } from "./database.ts";
import { pendingMarkerPath } from "./pending-marker.ts";

export const ResearchJob = z.object({
  jobId: z.string(),
  query: z.string(),
  state: z
    .enum(["starting", "running", "done", "failed", "cancelled", "unknown"])
    .describe("`unknown`: the request to start it got no clear reply, so it may be running and paid for."),
  provider: z.string().optional(),
  startedAt: z.string(),
  usd: z
    .number()
    .describe("What it was charged at its start or, once it has ended, what its provider says that it cost."),
  reason: z.string().optional().describe("Why it ended or, while it runs, why the last look at it failed."),
  reportPath: z.string().optional(),
  citations: z.array(CitedLink).optional(),
  fodderIds: Queued,
});
export type ResearchJob = z.infer<typeof ResearchJob>;

const StoredJob = ResearchJob.extend({
  /** Whose job it is: a board's folder, a served folder with no board, or "" for the user's own. */
  place: z.string(),
  boardDir: z.string().optional(),
  /** The same for every repeat of one request. */
  request: z.string(),
  /** The process that sends the request to start it. */
  owner: z.string(),
  remoteId: z.string().optional(),
  /** From the settings at its start, since whoever follows it later may have others. */
  deadlineS: z.number().optional(),
  pollS: z.number().optional(),
  /** Its charge has been corrected to the provider's figure. */
  settled: z.boolean().optional(),
  queue: z.boolean().optional(),
  /** The working folder of the host to notify when the job ends. Cleared once it is notified. */
  awaitedIn: z.string().optional(),
});
export type StoredJob = z.infer<typeof StoredJob>;

export function isUnfinished({ state }: ResearchJob): boolean {
  return state === "starting" || state === "running";
}

/** Oldest first. */
export function jobsWith(field: "jobId" | "place" | "request" | "awaitedIn", value: string): StoredJob[] {
  const rows = persistentLedger().column<string>(
    "SELECT job FROM jobs WHERE job ->> ? = ? ORDER BY rowid",
    field,
    value,
  );
  return rows.map((row) => StoredJob.parse(JSON.parse(row)));
}

function syncPendingMarker(folder: string | undefined): void {
  if (folder === undefined) return;
  if (jobsWith("awaitedIn", folder).length > 0) writeFileAtomically(pendingMarkerPath(folder), "");
  else rmSync(pendingMarkerPath(folder), { force: true });
}

export function addJob(job: StoredJob): StoredJob {
  persistentLedger().write(() => {
    persistentLedger().run("INSERT INTO jobs (job_id, job) VALUES (?, ?)", job.jobId, JSON.stringify(job));
    syncPendingMarker(job.awaitedIn);
  });
  return job;
}

/** Applies `change` to the stored job, since another process may have updated it after `job` was read. */
export function updateJob(job: StoredJob, change: (now: StoredJob) => Partial<StoredJob>): StoredJob {
  return persistentLedger().write(() => {
    const [stored] = jobsWith("jobId", job.jobId);
    if (!stored) return job;
    const next = { ...stored, ...change(stored) };
    persistentLedger().run("UPDATE jobs SET job = ? WHERE job_id = ?", JSON.stringify(next), job.jobId);
    if (stored.awaitedIn !== next.awaitedIn) for (const each of [stored, next]) syncPendingMarker(each.awaitedIn);
    return next;
  });
}

export function deleteJob({ jobId, awaitedIn }: StoredJob): void {
  persistentLedger().write(() => {
    persistentLedger().run("DELETE FROM jobs WHERE job_id = ?", jobId);
    syncPendingMarker(awaitedIn);
  });
}
