import { randomUUID } from "node:crypto";
import type { Job } from "bullmq";
import type { Settings } from "../../config/settings.ts";
import { CorkboardError, messageOf } from "../../errors.ts";
import { withDeadline } from "../../net/abort.ts";
import { connectRedis } from "../../net/redis.ts";
import { orderFiller } from "../../scrape/queue/fill-order.ts";
import { keyPrefix, Order, QUEUE_NAME } from "../../scrape/queue/protocol.ts";
import { HEARTBEAT_MS, WorkerRegistry } from "../../scrape/queue/worker-registry.ts";

// A killed worker's pages are free again after about this long.
const LOCK_MS = 10_000;
const STALL_CHECK_MS = 1000;
const MOST_UNANSWERED_BEATS = 4;

interface RunningWorker {
  /** Redis's host and port. */
  address: string;
  /** Takes no more pages, and answers for those in hand. With Redis gone it does not wait: they are sent again. */
  drain(): Promise<void>;
}

/** Takes pages from Redis until it is drained. `log` gets one line for each page, and for each change in the link. */
export async function startWorker(settings: Settings, log: (line: string) => void): Promise<RunningWorker> {
  const { redis_url } = settings.queue;
  if (redis_url === undefined) {
    const advice = settings.ignored.includes("queue")
      ? "This board names one, but is not trusted. Read its config.toml, then run `corkboard trust`"
      : "Set redis_url under [queue] in config.toml, or the variable CORKBOARD_QUEUE_REDIS_URL";
    throw new CorkboardError("invalid_config", `A worker needs a Redis server. ${advice}.`);
  }
  const { redis, bullmq, address } = await connectRedis(redis_url);
  const fill = orderFiller(redis, settings);
  const take = async (job: Job, token?: string): Promise<void> => {
    const filling = await fill(Order.parse(job.data));
    if (filling.kind === "done") {
      const { outcome } = filling;
      log(`${outcome.status}: ${outcome.url}${outcome.status === "ok" ? "" : ` ${outcome.reason}`}`);
    }
    if (filling.kind !== "early") return;
    // Its slot goes to another site meanwhile.
    await job.moveToDelayed(Date.now() + filling.ms, token);
    throw new bullmq.DelayedError();
  };
  const { concurrency } = settings.fetch;
  const worker = new bullmq.Worker(QUEUE_NAME, take, {
    connection: redis,
    prefix: keyPrefix(),
    concurrency,
    lockDuration: LOCK_MS,
    lockRenewTime: LOCK_MS / 4,
    stalledInterval: STALL_CHECK_MS,
    // The coordinator sends a lost page again, and counts how often.
    maxStalledCount: 0,
    runRetryDelay: HEARTBEAT_MS,
    drainDelay: 1,
  });

  let isLinked = true;
  const complain = (error: unknown): void => {
    if (isLinked) log(`error: ${messageOf(error)}`);
  };
  worker.on("error", complain).on("failed", (_job, error) => complain(error));
  redis.on("reconnecting", () => {
    if (isLinked) log(`Lost Redis at ${address}. Trying again until it is back.`);
    isLinked = false;
  });
  redis.on("ready", () => {
    log("Redis is back.");
    isLinked = true;
  });

  const id = randomUUID();
  const roster = new WorkerRegistry(redis, keyPrefix());
  let unansweredBeats = 0;
  let onSilence = (): void => {};
  const beat = async (): Promise<void> => {
    if (!isLinked || unansweredBeats > MOST_UNANSWERED_BEATS) return onSilence();
    unansweredBeats++;
    await roster.signIn(id, concurrency).catch(complain);
    unansweredBeats--;
  };
  await beat();
  const beating = setInterval(beat, HEARTBEAT_MS);

  return {
    address,
    async drain(): Promise<void> {
      const silence = new Promise<void>((resolve) => {
        onSilence = resolve;
      });
      await Promise.race([worker.close(!isLinked), silence]);
      clearInterval(beating);
      await withDeadline({ ms: HEARTBEAT_MS, what: "Leaving" }, () => roster.signOut(id, concurrency)).catch(() => {});
      isLinked = false;
      redis.disconnect();
    },
  };
}
