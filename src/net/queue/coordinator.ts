import { packageVersion } from "../../config/package.ts";
import { CorkboardError, messageOf } from "../../errors.ts";
import { cancelled, pause, unlessAborted, withDeadline } from "../abort.ts";
import { connectRedis, type Redis, type RedisLink } from "../redis.ts";
import { type Answer, Jobs, type NewJob } from "./jobs.ts";
import { keyPrefix } from "./protocol.ts";
import { HEARTBEAT_MS, WorkerRegistry } from "./worker-registry.ts";

// Long enough for workers that were started at the same time as this call.
const FIRST_WAIT_S = 10;
const GRACE_HEARTBEATS = 2;
const CLOSING_LIMIT_MS = 2000;
// Queue one extra page per worker slot, so that no slot idles while a reply is sent and stored.
const ORDERS_PER_SLOT = 2;

interface CoordinatorOptions {
  queueName: string;
  /** For errors: the command, what it would do at home, and what has been kept. */
  words: { command: string; verb: string; kept: string };
  redisUrl: string;
  waitS: number;
  signal?: AbortSignal;
  /** Says what the call is waiting for. */
  onTrouble(message: string): void;
}

/** One call's connection to the workers. It fails, with the reason, if Redis or all workers stay unreachable. */
export class Coordinator {
  readonly #link: RedisLink;
  readonly #options: CoordinatorOptions;
  readonly #orders: Jobs;
  readonly #listener: Redis;
  readonly #ending = new AbortController();
  readonly #watchdog: NodeJS.Timeout;
  readonly #signal: AbortSignal;
  #slots = 0;
  #missedHeartbeats = 0;
  #lacksWorkers = false;
  #refusal: string | undefined;

  /** Resolves once a worker is there. */
  static async open(options: CoordinatorOptions): Promise<Coordinator> {
    const coordinator = new Coordinator(await connectRedis(options.redisUrl, options.signal), options);
    try {
      await unlessAborted(new Promise<void>((resolve) => coordinator.#run(resolve)), coordinator.#signal);
      return coordinator;
    } catch (error) {
      await coordinator.close();
      throw error;
    }
  }

  private constructor(link: RedisLink, options: CoordinatorOptions) {
    this.#link = link;
    this.#options = options;
    this.#orders = new Jobs(link, options.queueName);
    this.#listener = link.redis.duplicate().on("error", () => {});
    this.#signal = AbortSignal.any([this.#ending.signal, ...(options.signal ? [options.signal] : [])]);
    // Count heartbeats, not elapsed time, so that a laptop that slept gets the full wait on waking.
    this.#watchdog = setInterval(() => this.#watch(), HEARTBEAT_MS);
  }

  /** How many pages to send to workers at once. */
  capacity(): number {
    return this.#slots * ORDERS_PER_SLOT;
  }

  ask(job: NewJob): Promise<Answer> {
    // A signal of its own, because Node warns when many waits listen to one.
    return unlessAborted(this.#orders.place(job), AbortSignal.any([this.#signal]));
  }

  async close(): Promise<void> {
    clearInterval(this.#watchdog);
    this.#ending.abort(cancelled());
    this.#listener.disconnect();
    if (this.#link.redis.status === "ready") {
      await withDeadline({ ms: CLOSING_LIMIT_MS, what: "Closing" }, () => this.#orders.withdraw()).catch(() => {});
    }
    this.#link.redis.disconnect();
  }

  #run(onWorkerFound: () => void): void {
    const registry = new WorkerRegistry(this.#link.redis, keyPrefix());
    void this.#repeat(() => this.#orders.listen(this.#listener));
    void this.#repeat(async () => {
      await this.#orders.heartbeat();
      const slots = await registry.totalSlots();
      this.#lacksWorkers = slots === 0;
      if (slots > 0) {
        this.#slots = slots;
        // If Redis refuses the listener, treat Redis as unreachable.
        if (this.#listener.status === "ready" && this.#refusal === undefined) this.#missedHeartbeats = 0;
        onWorkerFound();
      }
      this.#refusal = undefined;
      await pause(this.#slots === 0 ? HEARTBEAT_MS / 10 : HEARTBEAT_MS, this.#signal);
    });
  }

  async #repeat(work: () => Promise<void>): Promise<void> {
    while (!this.#signal.aborted) {
      await work().catch(async (error: unknown) => {
        this.#refusal = messageOf(error);
        await pause(HEARTBEAT_MS / 2, this.#signal).catch(() => {});
      });
    }
  }

  #watch(): void {
    const { waitS, onTrouble, words } = this.#options;
    const hasBegun = this.#slots > 0;
    const limitS = hasBegun ? waitS : Math.min(waitS, FIRST_WAIT_S);
    const silentS = ((++this.#missedHeartbeats - (hasBegun ? GRACE_HEARTBEATS : 0)) * HEARTBEAT_MS) / 1000;
    if (silentS <= 0) return;
    const { problem, advice } = this.#diagnose();
    const kept = hasBegun ? ` ${words.kept}` : "";
    const next = `${advice} and ${words.command} again, or remove queue.redis_url to ${words.verb} on this machine`;
    if (silentS < limitS) onTrouble(`Waiting ${Math.ceil(limitS - silentS)} s more: ${problem}.`);
    else this.#ending.abort(new CorkboardError("network_failed", `${problem}. ${next}.${kept}`));
  }

  #diagnose(): { problem: string; advice: string } {
    const redis = `Redis at ${this.#link.address}`;
    if (this.#refusal) return { problem: `${redis} refuses the work (${this.#refusal})`, advice: "Mend that" };
    if (!this.#lacksWorkers || this.#link.redis.status !== "ready")
      return { problem: `${redis} does not answer`, advice: "Start it" };
    return {
      problem: `No worker of corkboard ${packageVersion()} is connected to ${redis}`,
      advice: "Start one with `corkboard worker`",
    };
  }
}
