import { randomUUID } from "node:crypto";
import type { Job } from "bullmq";
import type { Settings } from "../../config/settings.ts";
import { CorkboardError, messageOf } from "../../errors.ts";
import { DOCUMENT_QUEUE, DocumentJob } from "../../import/documents/queue/document-job.ts";
import { readDocumentJob } from "../../import/documents/queue/job-handler.ts";
import { CORES } from "../../import/documents/worker-pool.ts";
import { withDeadline } from "../../net/abort.ts";
import { keyPrefix } from "../../net/queue/protocol.ts";
import { HEARTBEAT_MS, WorkerRegistry } from "../../net/queue/worker-registry.ts";
import { connectRedis } from "../../net/redis.ts";
import { pageJobHandler } from "../../scrape/queue/job-handler.ts";
import { PAGE_QUEUE, PageJob } from "../../scrape/queue/page-job.ts";

// A killed worker's jobs are released after about this long.
const LOCK_MS = 10_000;
const STALL_CHECK_MS = 1000;
const MAX_UNANSWERED_HEARTBEATS = 4;

interface RunningWorker {
  /** Redis's host and port. */
  address: string;
  /** Takes no new jobs and finishes the current ones. If Redis is down it does not wait, as they will be resent. */
  drain(): Promise<void>;
}

/** Does the jobs queued in Redis until drained. `log` gets a line per job, and per lost or restored connection. */
export async function startWorker(settings: Settings, log: (line: string) => void): Promise<RunningWorker> {
  const { redis_url } = settings.queue;
  if (redis_url === undefined) {
    const advice = settings.ignored.includes("queue")
      ? "This board names one, but is not trusted. Read its config.toml, then run `corkboard trust`"
      : "Set redis_url under [queue] in config.toml, or the variable CORKBOARD_QUEUE_REDIS_URL";
    throw new CorkboardError("invalid_config", `A worker needs a Redis server. ${advice}.`);
  }
  const { redis, bullmq, address } = await connectRedis(redis_url);
  const fill = pageJobHandler(redis, settings);
  const fetchPage = async (job: Job, token?: string): Promise<void> => {
    const filling = await fill(PageJob.parse(job.data));
    if (filling.kind === "done") {
      const { outcome } = filling;
      log(`${outcome.status}: ${outcome.url}${outcome.status === "ok" ? "" : ` ${outcome.reason}`}`);
    }
    if (filling.kind !== "early") return;
    // Too early to fetch from this site: delay the job, so that the worker can fetch from another meanwhile.
    await job.moveToDelayed(Date.now() + filling.ms, token);
    throw new bullmq.DelayedError();
  };
  const readDocument = async (job: Job): Promise<void> => {
    const line = await readDocumentJob(redis, DocumentJob.parse(job.data));
    if (line) log(line);
  };
  const { concurrency } = settings.fetch;
  const options = {
    connection: redis,
    prefix: keyPrefix(),
    lockDuration: LOCK_MS,
    lockRenewTime: LOCK_MS / 4,
    stalledInterval: STALL_CHECK_MS,
    // The coordinator sends a lost job again, and counts how often.
    maxStalledCount: 0,
    runRetryDelay: HEARTBEAT_MS,
    drainDelay: 1,
  };
  const workers = [
    new bullmq.Worker(PAGE_QUEUE, fetchPage, { ...options, concurrency }),
    // Reading keeps a core busy, so a further document is better left to another machine.
    new bullmq.Worker(DOCUMENT_QUEUE, readDocument, { ...options, concurrency: Math.min(concurrency, CORES) }),
  ];

  let isConnected = true;
  const logError = (error: unknown): void => {
    if (isConnected) log(`error: ${messageOf(error)}`);
  };
  for (const worker of workers) worker.on("error", logError).on("failed", (_job, error) => logError(error));
  redis.on("reconnecting", () => {
    if (isConnected) log(`Lost Redis at ${address}. Trying again until it is back.`);
    isConnected = false;
  });
  redis.on("ready", () => {
    log("Redis is back.");
    isConnected = true;
  });

  const id = randomUUID();
  const registry = new WorkerRegistry(redis, keyPrefix());
  let unansweredHeartbeats = 0;
  let onRedisLost = (): void => {};
  const sendHeartbeat = async (): Promise<void> => {
    if (!isConnected || unansweredHeartbeats > MAX_UNANSWERED_HEARTBEATS) return onRedisLost();
    unansweredHeartbeats++;
    await registry.signIn(id, concurrency).catch(logError);
    unansweredHeartbeats--;
  };
  await sendHeartbeat();
  const heartbeatTimer = setInterval(sendHeartbeat, HEARTBEAT_MS);

  return {
    address,
    async drain(): Promise<void> {
      const redisLost = new Promise<void>((resolve) => {
        onRedisLost = resolve;
      });
      await Promise.race([Promise.all(workers.map((worker) => worker.close(!isConnected))), redisLost]);
      clearInterval(heartbeatTimer);
      await withDeadline({ ms: HEARTBEAT_MS, what: "Leaving" }, () => registry.signOut(id, concurrency)).catch(
        () => {},
      );
      isConnected = false;
      redis.disconnect();
    },
  };
}
