import { thisOwner } from "../../board/owner.ts";
import { messageOf } from "../../errors.ts";
import { cancelled } from "../../net/abort.ts";
import { contentId } from "../../text/hash.ts";
import { oneLine } from "../../text/printable.ts";
import { attempt, nativeFor } from "../call.ts";
import type { SearchContext } from "../context.ts";
import { Failure } from "../failure.ts";
import { lastingLedger } from "../ledger/database.ts";
import { addJob, deleteJob, isUnfinished, jobsWith, type StoredJob, updateJob } from "../ledger/jobs.ts";
import { privacyRefusal } from "../privacy.ts";
import type { ResearchOffer } from "../provider.ts";
import { type Trace, usdOf } from "../results.ts";
import { inTurn, nobodyCould } from "../route.ts";
import { type AskRouteOptions, askRoute } from "./route.ts";

interface JobOptions extends AskRouteOptions, Pick<StoredJob, "place" | "awaitedIn"> {}

/** The job that this request already has or, in the same transaction, a new one that nobody else will start. */
function claim(query: string, options: JobOptions, { board }: SearchContext): { job: StoredJob; isNew: boolean } {
  const { place, providers, native, queue, awaitedIn } = options;
  const request = contentId("q", place, oneLine(query).toLowerCase(), providers, native);
  return lastingLedger().write(() => {
    const earlier = jobsWith("request", request);
    const last = earlier.at(-1);
    if (last && (isUnfinished(last) || !options.fresh)) {
      return { job: updateJob(last, () => (isUnfinished(last) && awaitedIn ? { awaitedIn } : {})), isNew: false };
    }
    const names = { jobId: contentId("r", request, earlier.length), request, place, boardDir: board?.dir };
    const start = { state: "starting", startedAt: new Date().toISOString(), owner: thisOwner(), usd: 0 } as const;
    return { job: addJob({ ...names, ...start, query, queue, awaitedIn }), isNew: true };
  });
}

/** A server that breaks while it starts a job may have started it. */
function wary(offer: ResearchOffer): ResearchOffer {
  const doubt = (error: unknown): never => {
    const isDoubtful = error instanceof Failure && (error.status === 500 || error.status === 502);
    throw isDoubtful ? new Failure(error.kind, error.message, { mayBeCharged: true }) : error;
  };
  return { ...offer, run: (request, call) => offer.run(request, call).catch(doubt) };
}

/**
 * Starts a research job, unless the same request already has one. The next provider is asked only when the one before
 * has clearly turned the job away.
 */
export async function startResearchJob(
  query: string,
  options: JobOptions,
  scope: SearchContext,
): Promise<{ job: StoredJob; isNew: boolean; traces: Trace[] }> {
  const refusal = privacyRefusal(scope, query, options.native);
  if (refusal) throw refusal;
  const { accounts, traces } = askRoute(scope, "research", options);
  const { job, isNew } = claim(query, options, scope);
  if (!isNew) return { job, isNew, traces: [] };
  for (const { account, isLast } of inTurn(accounts, "research", traces)) {
    if (scope.signal?.aborted) break;
    updateJob(job, () => ({ provider: account.name }));
    const offer = wary(account.provider.research as ResearchOffer);
    const task = { account, offer, request: { query }, native: nativeFor(account, "research", options.native), isLast };
    // Cancelling in mid-request would lose the id of a job that is paid for.
    const { reply, failure, trace } = await attempt(
      { ...scope, signal: undefined },
      { ...task, capability: "research" },
    ).catch((error: unknown) => {
      updateJob(job, () => ({ state: "unknown", reason: messageOf(error), awaitedIn: undefined }));
      throw error;
    });
    traces.push(trace);
    if (!reply && (!failure?.mayBeCharged || failure.kind === "empty")) continue;
    const outcome: Partial<StoredJob> = reply
      ? { state: "running", remoteId: reply.id }
      : { state: "unknown", reason: trace.reason, awaitedIn: undefined };
    return { job: updateJob(job, () => ({ ...outcome, usd: usdOf(traces) })), isNew, traces };
  }
  deleteJob(job);
  throw scope.signal?.aborted ? cancelled() : nobodyCould("start the research", traces);
}
