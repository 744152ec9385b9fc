import { thisOwner } from "../../board/owner.ts";
import { messageOf } from "../../errors.ts";
import { cancelled } from "../../net/abort.ts";
import { contentId } from "../../text/hash.ts";
import { oneLine } from "../../text/printable.ts";
import { attempt, nativeFor } from "../call.ts";
import { tidyCited } from "../citations.ts";
import type { SearchContext } from "../context.ts";
import { Failure } from "../failure.ts";
import { persistentLedger } from "../ledger/database.ts";
import { addJob, deleteJob, isUnfinished, jobsWith, type StoredJob, updateJob } from "../ledger/jobs.ts";
import { privacyRefusal } from "../privacy.ts";
import type { ResearchOffer } from "../provider.ts";
import { type Trace, usdOf } from "../results.ts";
import { allProvidersFailed, inTurn } from "../route.ts";
import { finishJob, followJob } from "./follow-job.ts";
import { type AskRouteOptions, askRoute } from "./route.ts";

interface JobOptions extends AskRouteOptions, Pick<StoredJob, "place" | "awaitedIn"> {}

/** Finds this request's job or creates one, in one transaction so that two processes cannot both start it. */
function claim(
  query: string,
  options: JobOptions,
  { board, settings }: SearchContext,
): { job: StoredJob; isNew: boolean } {
  const { place, providers, native, queue, awaitedIn } = options;
  const request = contentId("q", place, oneLine(query).toLowerCase(), providers, native);
  return persistentLedger().write(() => {
    const earlier = jobsWith("request", request);
    const last = earlier.at(-1);
    if (last && (isUnfinished(last) || !options.fresh)) {
      return { job: updateJob(last, () => (isUnfinished(last) && awaitedIn ? { awaitedIn } : {})), isNew: false };
    }
    const names = { jobId: contentId("r", request, earlier.length), request, place, boardDir: board?.dir };
    const start = { state: "starting", startedAt: new Date().toISOString(), owner: thisOwner(), usd: 0 } as const;
    const timing = { deadlineS: settings.search.research_deadline_s, pollS: settings.search.research_poll_s };
    return { job: addJob({ ...names, ...start, ...timing, query, queue, awaitedIn }), isNew: true };
  });
}

/** Marks HTTP 500 and 502 as possibly charged: the server may have started the job before it failed. */
function withPossibleCharge(offer: ResearchOffer): ResearchOffer {
  const rethrow = (error: unknown): never => {
    const mayHaveStarted = error instanceof Failure && (error.status === 500 || error.status === 502);
    throw mayHaveStarted ? new Failure(error.kind, error.message, { mayBeCharged: true }) : error;
  };
  return { ...offer, run: (request, call) => offer.run(request, call).catch(rethrow) };
}

/**
 * Starts a research job, unless the same request already has one. The next provider is asked only when the one before
 * has clearly rejected the job.
 */
export async function startResearchJob(
  query: string,
  options: JobOptions,
  context: SearchContext,
): Promise<{ job: StoredJob; isNew: boolean; traces: Trace[]; report?: string }> {
  const refusal = privacyRefusal(context, query, options.native);
  if (refusal) throw refusal;
  const { accounts, traces } = askRoute(context, "research", options);
  const { job, isNew } = claim(query, options, context);
  if (!isNew) return { job, isNew, traces: [] };
  for (const { account, isLast } of inTurn(accounts, "research", traces)) {
    if (context.signal?.aborted) break;
    updateJob(job, () => ({ provider: account.name }));
    const offer = withPossibleCharge(account.provider.research as ResearchOffer);
    const task = { account, offer, request: { query }, native: nativeFor(account, "research", options.native), isLast };
    // Cancelling in mid-request would lose the id of a job that is paid for. Without jobs, the request is the research.
    const [signal, deadlineS] = offer.poll ? [] : [context.signal, job.deadlineS];
    const { reply, failure, trace } = await attempt(
      { ...context, signal },
      { ...task, deadlineS, capability: "research" },
    ).catch((error: unknown) => {
      updateJob(job, () => ({ state: "unknown", reason: messageOf(error), awaitedIn: undefined }));
      throw error;
    });
    traces.push(trace);
    if (!reply && (!failure?.mayBeCharged || failure.kind === "empty")) continue;
    if (reply?.report) {
      const paid = updateJob(job, () => ({ usd: usdOf(traces), awaitedIn: undefined }));
      const { report } = finishJob(paid, await tidyCited(reply.report), context);
      return { job: (await followJob(paid, context)).job, isNew, traces, report };
    }
    const outcome: Partial<StoredJob> = reply
      ? { state: "running", remoteId: reply.id }
      : { state: "unknown", reason: trace.reason, awaitedIn: undefined };
    return { job: updateJob(job, () => ({ ...outcome, usd: usdOf(traces) })), isNew, traces };
  }
  deleteJob(job);
  throw context.signal?.aborted ? cancelled() : allProvidersFailed("start the research", traces);
}
