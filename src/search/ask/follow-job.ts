import { isAlive } from "../../board/owner.ts";
import { CorkboardError } from "../../errors.ts";
import { cancelled, pause } from "../../net/abort.ts";
import { oneLine } from "../../text/printable.ts";
import { type Account, accountOf } from "../account.ts";
import { isBlockedOffline, withCall } from "../call.ts";
import { queueCitations, tidyCited } from "../citations.ts";
import type { SearchContext } from "../context.ts";
import { asFailure, Failure } from "../failure.ts";
import { isUnfinished, jobsWith, type StoredJob, updateJob } from "../ledger/jobs.ts";
import { settleJob } from "../meter.ts";
import type { Call, Cited, JobState, ResearchOffer } from "../provider.ts";
import { providerCalled } from "../route.ts";
import { reportOf, savedReport, saveReport } from "./report.ts";

// A provider may not list a job at once.
const UNLISTED_FOR_MS = 10 * 60_000;
const SHORTEST_WAIT_MS = 500;
const LONGEST_WAIT_MS = 30_000;

export interface JobStatus {
  job: StoredJob;
  report?: string;
}

export function ageOf({ startedAt }: StoredJob): number {
  return Date.now() - Date.parse(startedAt);
}

/** The delay before the next poll. Unless it is set, it is a tenth of the job's age, within limits. */
export function waitFor(job: StoredJob): number {
  if (job.pollS) return 1000 * job.pollS;
  return Math.min(LONGEST_WAIT_MS, Math.max(SHORTEST_WAIT_MS, ageOf(job) / 10));
}

function accountFor({ provider = "" }: StoredJob, { settings }: SearchContext): Account {
  return accountOf(providerCalled(provider), settings, "research");
}

/** Sends a request about a job. The job is already paid for, so budgets and cooldowns do not apply. */
async function askAbout<Reply>(
  job: StoredJob,
  context: SearchContext,
  work: (offer: ResearchOffer, id: string, call: Call) => Promise<Reply>,
): Promise<Reply | Failure> {
  const account = accountFor(job, context);
  if (isBlockedOffline(account)) return new Failure("offline", "CORKBOARD_OFFLINE is set.");
  const ms = 1000 * (account.config.timeout_s ?? context.settings.search.timeout_s);
  const reply = await withCall(context, { account, native: {}, ms }, (call) =>
    work(account.provider.research as ResearchOffer, job.remoteId ?? "", call),
  ).catch(asFailure);
  if (context.signal?.aborted) throw cancelled();
  return reply;
}

async function poll(offer: ResearchOffer, id: string, call: Call): Promise<JobState> {
  const state = (await offer.poll?.(id, call)) ?? { state: "running" };
  if (state.state !== "done") return state;
  return state.text.trim() ? tidyCited(state) : { state: "failed", reason: "It ended with no report.", usd: state.usd };
}

function updateIfUnfinished(job: StoredJob, change: Partial<StoredJob>): JobStatus {
  return { job: updateJob(job, (now) => (isUnfinished(now) ? change : {})) };
}

/** Corrects a job's charge as it ends. Only the first process to see it end does so. */
function settle(job: StoredJob, usd: number | undefined, context: SearchContext): void {
  if (usd === undefined) return;
  updateJob(job, (now) =>
    now.settled ? {} : { settled: true, usd: settleJob(accountFor(job, context), now, usd, context.board) },
  );
}

export function finishJob(job: StoredJob, cited: Cited, context: SearchContext): JobStatus {
  const report = reportOf(job, cited);
  const later = job.remoteId ? "fetched anew each time you ask for it" : "shown only once. Pass `fresh` for another";
  const kept = accountFor(job, context).terms
    ? { reason: `Its terms forbid saving the report, which is ${later}.` }
    : { reason: undefined, reportPath: saveReport(job, report), citations: cited.citations };
  return { job: updateJob(job, () => ({ state: "done", ...kept })), report };
}

async function refreshJob(job: StoredJob, context: SearchContext): Promise<JobStatus> {
  if (job.state === "starting") {
    if (isAlive(job.owner, job.startedAt)) return { job };
    const lost = { state: "unknown", reason: "The process ended while it was starting the job." } as const;
    return { job: updateJob(job, (now) => (now.state === "starting" ? lost : {})) };
  }
  const report = savedReport(job);
  if (report !== undefined || !job.remoteId || !["running", "done"].includes(job.state)) return { job, report };
  const state = await askAbout(job, context, poll);
  if (state instanceof Failure) {
    const isGone = (state.status === 404 || state.status === 410) && ageOf(job) > UNLISTED_FOR_MS;
    const reason = `${isGone ? "The provider no longer has it" : "Could not reach it"} (${state.kind}): ${state.message}`;
    return job.state === "done"
      ? { job: { ...job, reason } }
      : updateIfUnfinished(job, { reason, ...(isGone && { state: "failed" }) });
  }
  if (state.state !== "running") settle(job, state.usd, context);
  if (state.state === "done") return finishJob(job, state, context);
  return updateIfUnfinished(job, {
    state: state.state,
    reason: "reason" in state ? oneLine(state.reason, 300) : undefined,
  });
}

/** Brings a job up to date. Once it is done, its report is saved and, if asked, its citations are queued. */
export async function followJob(known: StoredJob, context: SearchContext): Promise<JobStatus> {
  const { job, report } = await refreshJob(jobsWith("jobId", known.jobId)[0] ?? known, context);
  if (job.state === "running" && job.deadlineS && ageOf(job) > 1000 * job.deadlineS) {
    return stopJob(job, context, `It passed its deadline of ${job.deadlineS} s (search.research_deadline_s).`);
  }
  if (!job.queue || job.fodderIds || !job.citations || !context.board) return { job, report };
  const fodderIds = queueCitations(context.board, job.citations);
  return { job: updateJob(job, () => ({ fodderIds })), report };
}

/** Follows a job until it ends. If the wait is cancelled, the job runs on. */
export async function awaitJob(job: StoredJob, context: SearchContext): Promise<JobStatus> {
  let status: JobStatus = { job };
  try {
    for (;;) {
      status = await followJob(status.job, context);
      // A job that no provider could start is deleted.
      if (!isUnfinished(status.job) || jobsWith("jobId", job.jobId).length === 0) return status;
      context.onProgress?.({
        step: "research",
        done: 0,
        total: 1,
        message: status.job.reason ?? `${job.jobId} is running`,
      });
      await pause(waitFor(status.job), context.signal);
    }
  } catch (error) {
    if (context.signal?.aborted) return status;
    throw error;
  }
}

export async function cancelJob(known: StoredJob, context: SearchContext): Promise<JobStatus> {
  const status = await followJob(known, context);
  const { job } = status;
  if (job.state === "starting") throw new CorkboardError("conflict", `${job.jobId} is still starting. Try again.`);
  return job.state === "running" ? stopJob(job, context) : status;
}

async function stopJob(job: StoredJob, context: SearchContext, why?: string): Promise<JobStatus> {
  const canStop = accountFor(job, context).provider.research?.cancel !== undefined;
  const reply = canStop && (await askAbout(job, context, async (offer, id, call) => offer.cancel?.(id, call)));
  const doubt =
    reply instanceof Failure
      ? `${job.provider} did not confirm it (${reply.message}), so the job may run on there.`
      : canStop
        ? undefined
        : `${job.provider} cannot stop a job, so it runs on there.`;
  return updateIfUnfinished(job, { state: "cancelled", reason: [why, doubt].filter(Boolean).join(" ") || undefined });
}
