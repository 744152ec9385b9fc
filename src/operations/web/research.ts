import { z } from "zod";
import { CorkboardError } from "../../errors.ts";
import { allFinished } from "../../search/all-finished.ts";
import { awaitJob, cancelJob, followJob } from "../../search/ask/follow-job.ts";
import { startResearchJob } from "../../search/ask/start-job.ts";
import { claimNotification } from "../../search/ask/watch-jobs.ts";
import type { SearchContext } from "../../search/context.ts";
import { isUnfinished, jobsWith, ResearchJob, type StoredJob, updateJob } from "../../search/ledger/jobs.ts";
import { nativeHelp } from "../../search/native/describe.ts";
import { Query } from "../../search/options.ts";
import { Trace, usdOf } from "../../search/results.ts";
import { dollars, oneLine, plural } from "../../text/printable.ts";
import { type Context, defineOperation } from "../operation.ts";
import { askFields } from "./answer.ts";
import { renderJob, shortened } from "./ask-text.ts";
import { searchContextOf } from "./search-context.ts";
import { MAX_RENDERED_CHARS, traceLine } from "./search-text.ts";

const ENDED_JOBS_LISTED = 20;

const Input = z.strictObject({
  query: Query.optional().describe("What to research. Asking the same again shows the same job."),
  jobId: z.string().optional().describe("Show this job and its report. With neither this nor `query`, list the jobs."),
  wait: z.boolean().optional().describe("Return only when the job has ended."),
  cancel: z.boolean().optional().describe("Stop the job that `jobId` names."),
  ...askFields,
});
type Input = z.infer<typeof Input>;

const Output = z.object({
  jobs: z.array(ResearchJob),
  olderJobs: z.int().optional().describe("How many more ended jobs there are than are listed."),
  report: z.string().optional().describe("Of the one job asked for. It is the provider's prose, and never evidence."),
  started: z.boolean().describe("This call started the job."),
  watched: z.boolean().describe("A message will say when it ends."),
  traces: z.array(Trace),
  usd: z.number(),
});
type Output = z.infer<typeof Output>;

function jobCalled(jobId: string, place: string, { confinedTo }: Context): StoredJob {
  // A job started before the board was made is still the caller's.
  const job = jobsWith("jobId", jobId.trim()).find((each) => [place, confinedTo ?? ""].includes(each.place));
  if (job) return job;
  const advice = "Jobs belong to the board they were started in. `research` alone lists them";
  throw new CorkboardError("not_found", `There is no job "${oneLine(jobId, 40)}" here. ${advice}.`);
}

async function listJobs(
  place: string,
  input: Input,
  searchContext: SearchContext,
): Promise<Pick<Output, "jobs" | "olderJobs">> {
  const follow = input.wait ? awaitJob : followJob;
  const all = jobsWith("place", place);
  const older = all.filter((job) => !isUnfinished(job)).slice(0, -ENDED_JOBS_LISTED);
  const listed = all.filter((job) => !older.includes(job));
  const jobs = await allFinished(
    listed.map(async (job) => (isUnfinished(job) ? (await follow(job, searchContext)).job : job)),
  );
  return { jobs: jobs.map(({ citations, ...job }) => ResearchJob.parse(job)), olderJobs: older.length || undefined };
}

async function runResearch(context: Context, input: Input): Promise<Output> {
  const { query, jobId, wait, cancel, maxUsd, ...options } = input;
  if (query && jobId) throw new CorkboardError("invalid_input", "Give `query` or `jobId`, not both.");
  if (cancel && !jobId) throw new CorkboardError("invalid_input", "`cancel` needs the `jobId` of the job to stop.");
  const searchContext = await searchContextOf(context, maxUsd);
  if (options.queue) await context.board();
  const place = searchContext.board?.dir ?? context.confinedTo ?? "";
  const awaitedIn = context.notify && context.cwd;
  const start = query ? await startResearchJob(query, { ...options, place, awaitedIn }, searchContext) : undefined;
  const { isNew: started = false, traces = [] } = start ?? {};
  const call = { started, traces, usd: usdOf(traces) };
  const known = start?.job ?? (jobId === undefined ? undefined : jobCalled(jobId, place, context));
  if (!known) return { ...(await listJobs(place, input, searchContext)), ...call, watched: false };
  if (options.queue) updateJob(known, () => ({ queue: true }));
  const follow = cancel ? cancelJob : wait ? awaitJob : followJob;
  const { job, report } =
    started && (!wait || start?.report) ? { job: known, report: start?.report } : await follow(known, searchContext);
  // This result already reports that the job ended, so cancel the pending notification.
  if (awaitedIn && !isUnfinished(job)) claimNotification(job);
  const watched = isUnfinished(job) && awaitedIn !== undefined && job.awaitedIn === awaitedIn;
  return { jobs: [ResearchJob.parse(job)], report, ...call, watched };
}

function render({ jobs, olderJobs, report, started, watched, traces, usd }: Output, { query }: Input): string {
  const open = jobs.filter(isUnfinished).length;
  const next = watched
    ? "A message will say when it is done, so do not wait for it."
    : "Look again with `research` and its `jobId` (--job); add `wait` to stay until it ends.";
  const where = jobs[0]?.reportPath ? "in the report's file" : "in the JSON result";
  return [
    report && `[${jobs[0]?.provider}'s words, not evidence]\n${shortened(report, MAX_RENDERED_CHARS, where)}\n`,
    query && !started && "This was asked before, so no new job was started.",
    olderJobs && `${plural(olderJobs, "older job")} not listed.`,
    jobs.map(renderJob).join("\n") || "There are no research jobs here. Start one with `query`.",
    traces.length > 1 && traceLine(traces),
    open > 0 && `${plural(open, "job")} running. ${next}`,
    `Cost: ${dollars(usd)}.`,
  ]
    .filter(Boolean)
    .join("\n");
}

export const research = defineOperation({
  name: "research",
  summary: "Start a long research job at a provider, or look at those started. Its report is saved to a file.",
  group: "web",
  tool: "ask",
  input: Input,
  output: Output,
  cli: { positional: ["query"], flags: { providers: "provider", jobId: "job" } },
  moreHelp: () => nativeHelp("research"),
  run: runResearch,
  render,
  failed: ({ jobs }) => jobs.length > 0 && jobs.every(({ state }) => state === "failed" || state === "unknown"),
});
