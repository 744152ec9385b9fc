import { isAlive } from "../../board/owner.ts";
import { CorkboardError } from "../../errors.ts";
import { cancelled, pause } from "../../net/abort.ts";
import { oneLine } from "../../text/printable.ts";
import { type Account, accountOf } from "../account.ts";
import { isCutOff, withCall } from "../call.ts";
import { queueCitations, tidyCited } from "../citations.ts";
import type { SearchContext } from "../context.ts";
import { asFailure, Failure } from "../failure.ts";
import { isUnfinished, jobsWith, type StoredJob, updateJob } from "../ledger/jobs.ts";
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

/** How long to leave a job before the next look: a tenth of its age. */
export function waitFor(job: StoredJob): number {
  return Math.min(LONGEST_WAIT_MS, Math.max(SHORTEST_WAIT_MS, ageOf(job) / 10));
}

function accountFor({ provider = "" }: StoredJob, { settings }: SearchContext): Account {
  return accountOf(providerCalled(provider), settings);
}

/** A request about a job that is already paid for, so no budget or rest stands in its way. */
async function askAbout<Reply>(
  job: StoredJob,
  scope: SearchContext,
  work: (offer: ResearchOffer, id: string, call: Call) => Promise<Reply>,
): Promise<Reply | Failure> {
  const account = accountFor(job, scope);
  if (isCutOff(account)) return new Failure("offline", "CORKBOARD_OFFLINE is set.");
  const ms = 1000 * (account.config.timeout_s ?? scope.settings.search.timeout_s);
  const reply = await withCall(scope, { account, native: {}, ms }, (call) =>
    work(account.provider.research as ResearchOffer, job.remoteId ?? "", call),
  ).catch(asFailure);
  if (scope.signal?.aborted) throw cancelled();
  return reply;
}

async function poll(offer: ResearchOffer, id: string, call: Call): Promise<JobState> {
  const state = await offer.poll(id, call);
  if (state.state !== "done") return state;
  return state.text.trim() ? tidyCited(state) : { state: "failed", reason: "It ended with no report." };
}

function whileOpen(job: StoredJob, change: Partial<StoredJob>): JobStatus {
  return { job: updateJob(job, (now) => (isUnfinished(now) ? change : {})) };
}

function finish(job: StoredJob, cited: Cited, scope: SearchContext): JobStatus {
  const report = reportOf(job, cited);
  const kept = accountFor(job, scope).terms
    ? { reason: "Its terms forbid saving the report, which is fetched anew each time you ask for it." }
    : { reason: undefined, reportPath: saveReport(job, report), citations: cited.citations };
  return { job: updateJob(job, () => ({ state: "done", ...kept })), report };
}

async function look(job: StoredJob, scope: SearchContext): Promise<JobStatus> {
  if (job.state === "starting") {
    if (isAlive(job.owner, job.startedAt)) return { job };
    const lost = { state: "unknown", reason: "The process ended while it was starting the job." } as const;
    return { job: updateJob(job, (now) => (now.state === "starting" ? lost : {})) };
  }
  const report = savedReport(job);
  if (report !== undefined || !["running", "done"].includes(job.state)) return { job, report };
  const state = await askAbout(job, scope, poll);
  if (state instanceof Failure) {
    const isGone = (state.status === 404 || state.status === 410) && ageOf(job) > UNLISTED_FOR_MS;
    const reason = `${isGone ? "The provider no longer has it" : "Could not reach it"} (${state.kind}): ${state.message}`;
    return job.state === "done"
      ? { job: { ...job, reason } }
      : whileOpen(job, { reason, ...(isGone && { state: "failed" }) });
  }
  if (state.state === "done") return finish(job, state, scope);
  return whileOpen(job, { state: state.state, reason: "reason" in state ? oneLine(state.reason, 300) : undefined });
}

/** Brings a job up to date. Once it is done, its report is saved and, if asked, its citations are queued. */
export async function followJob(known: StoredJob, scope: SearchContext): Promise<JobStatus> {
  const { job, report } = await look(jobsWith("jobId", known.jobId)[0] ?? known, scope);
  if (!job.queue || job.fodderIds || !job.citations || !scope.board) return { job, report };
  const fodderIds = queueCitations(scope.board, job.citations);
  return { job: updateJob(job, () => ({ fodderIds })), report };
}

/** Follows a job until it ends. If the wait is cancelled, the job runs on. */
export async function awaitJob(job: StoredJob, scope: SearchContext): Promise<JobStatus> {
  let seen: JobStatus = { job };
  try {
    for (;;) {
      seen = await followJob(seen.job, scope);
      // One that nobody could start is taken off the list.
      if (!isUnfinished(seen.job) || jobsWith("jobId", job.jobId).length === 0) return seen;
      scope.onProgress?.({
        step: "research",
        done: 0,
        total: 1,
        message: seen.job.reason ?? `${job.jobId} is running`,
      });
      await pause(waitFor(seen.job), scope.signal);
    }
  } catch (error) {
    if (scope.signal?.aborted) return seen;
    throw error;
  }
}

export async function cancelJob(known: StoredJob, scope: SearchContext): Promise<JobStatus> {
  const seen = await followJob(known, scope);
  const { job } = seen;
  if (job.state === "starting") throw new CorkboardError("conflict", `${job.jobId} is still starting. Try again.`);
  if (job.state !== "running") return seen;
  const canStop = accountFor(job, scope).provider.research?.cancel !== undefined;
  const reply = canStop && (await askAbout(job, scope, async (offer, id, call) => offer.cancel?.(id, call)));
  const reason =
    reply instanceof Failure
      ? `${job.provider} did not confirm it (${reply.message}), so the job may run on there.`
      : canStop
        ? undefined
        : `${job.provider} cannot stop a job, so it runs on there.`;
  return whileOpen(job, { state: "cancelled", reason });
}
