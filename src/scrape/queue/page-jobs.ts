import { randomUUID } from "node:crypto";
import type { Queue } from "bullmq";
import type { Redis, RedisLink } from "../../net/redis.ts";
import { isWebUrl } from "../../text/url.ts";
import type { PageRequest } from "../chain.ts";
import { Fetched, type FetchOutcome, Missed } from "../outcome.ts";
import {
  CALL_TTL_MS,
  keyPrefix,
  keysOfCall,
  type PageJob,
  packReply,
  QUEUE_NAME,
  unpackReply,
  type WorkerReply,
} from "./protocol.ts";

// Resends are limited, because the page itself may be crashing each worker that takes it.
const MAX_LOSSES = 3;
const LONGEST_RETRY_AFTER_MS = 30 * 86_400_000;
// Reads many small replies in one round trip, with a byte limit to bound memory.
const TAKE_REPLIES = `local taken, bytes = {}, 0
while #taken < 32 and bytes < 4e6 do
  local reply = redis.call("LPOP", KEYS[1])
  if not reply then break end
  taken[#taken + 1], bytes = reply, bytes + #reply
end
return taken`;

export type JobFields = Omit<PageJob, "callId" | "ticket">;

interface OpenJob {
  order: PageJob;
  /** Counts the times it was put in the queue. */
  sending: number;
  /** Resolves to the error if Redis refused the job. */
  sent: Promise<unknown>;
  /** Whether a worker has begun on it since it was last sent. */
  begun: boolean;
  losses: number;
  onStep: PageRequest["onStep"];
  resolve(outcome: FetchOutcome): void;
  reject(error: unknown): void;
}

function failure(url: string, reason: string): Missed {
  return { status: "failed", url, reason, retryAfterMs: 0, notes: [], steps: [] };
}

function checkedOutcome(given: unknown, bytes: Uint8Array, url: string): FetchOutcome {
  const outcome = Fetched.safeParse(given).data ?? Missed.safeParse(given).data;
  const malformed = failure(url, "A worker's answer was malformed, or was about another page.");
  if (outcome?.url !== url) return malformed;
  if (outcome.status === "ok") {
    const addresses = [outcome.finalUrl ?? url, outcome.snapshotUrl ?? url];
    return addresses.every(isWebUrl) ? { ...outcome, bytes } : malformed;
  }
  return { ...outcome, retryAfterMs: outcome.retryAfterMs && Math.min(outcome.retryAfterMs, LONGEST_RETRY_AFTER_MS) };
}

/** The pages that one call has sent to workers. Redis may lose any of them, so each is resent until it is answered. */
export class PageJobs {
  readonly #redis: Redis;
  readonly #queue: Queue<PageJob>;
  readonly #callId = randomUUID();
  readonly #keys = keysOfCall(keyPrefix(), this.#callId);
  readonly #open = new Map<number, OpenJob>();
  #tickets = 0;

  constructor({ redis, bullmq }: RedisLink) {
    this.#redis = redis;
    this.#queue = new bullmq.Queue(QUEUE_NAME, {
      connection: redis,
      prefix: keyPrefix(),
      // That check prints to the console, which may be pi's screen.
      skipVersionCheck: true,
      streams: { events: { maxLen: 100 } },
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    });
    this.#queue.on("error", () => {});
  }

  place(fields: JobFields, onStep: PageRequest["onStep"]): Promise<FetchOutcome> {
    return new Promise((resolve, reject) => {
      const order = { ...fields, callId: this.#callId, ticket: this.#tickets++ };
      const open = { order, sending: 0, sent: Promise.resolve(), begun: false, losses: 0, onStep, resolve, reject };
      this.#open.set(order.ticket, open);
      this.#send(open);
    });
  }

  /** Tells workers that this call is alive, and looks for jobs that Redis no longer has. Throws if Redis refuses. */
  async heartbeat(): Promise<void> {
    await this.#redis.set(this.#keys.alive, 1, "PX", CALL_TTL_MS);
    await this.#redis.pexpire(this.#keys.replies, CALL_TTL_MS);
    const check = async ({ order, sending, sent }: OpenJob): Promise<void> => {
      const refusal = await sent;
      if (refusal || !(await this.#queue.getJob(jobIdOf(order)))) {
        const note: WorkerReply = { kind: "gone", ticket: order.ticket, sending };
        await this.#redis.rpush(this.#keys.replies, packReply(note));
      }
      if (refusal) throw refusal;
    };
    await Promise.all([...this.#open.values()].map(check));
  }

  /** Waits a moment for replies, and acts on them. It blocks `listener`, which must be a connection of its own. */
  async listen(listener: Redis): Promise<void> {
    const waiting = (await listener.callBuffer("EVAL", TAKE_REPLIES, 1, this.#keys.replies)) as Buffer[];
    const taken = waiting.length > 0 ? waiting : (await listener.blpopBuffer(this.#keys.replies, 1))?.slice(1);
    for (const { reply, bytes } of taken?.flatMap((packed) => unpackReply(packed) ?? []) ?? []) {
      const open = this.#open.get(reply.ticket);
      try {
        if (open) this.#receive(open, reply, bytes);
      } catch (error) {
        // An error from the caller's callback must not be reported as a Redis failure.
        open?.reject(error);
      }
    }
  }

  /**
   * Removes the jobs that no worker has started. Workers drop any that this misses, once the call's `alive` key is
   * gone.
   */
  async withdraw(): Promise<void> {
    await this.#redis.del(this.#keys.alive, this.#keys.replies);
    await Promise.all([...this.#open.values()].map(({ order }) => this.#queue.remove(jobIdOf(order))));
    await this.#queue.close();
  }

  #send(open: OpenJob): void {
    open.sending++;
    open.begun = false;
    open.sent = this.#queue.add("page", open.order, { jobId: jobIdOf(open.order) }).then(
      () => undefined,
      (refusal: unknown) => refusal,
    );
  }

  #receive(open: OpenJob, reply: WorkerReply, bytes: Uint8Array): void {
    const { url, ticket } = open.order;
    const settle = (outcome: FetchOutcome): void => {
      this.#open.delete(ticket);
      open.resolve(outcome);
    };
    if (reply.kind === "step") {
      open.begun = true;
      open.onStep?.(reply);
    } else if (reply.kind === "outcome") {
      settle(checkedOutcome(reply.outcome, bytes, url));
    } else if (reply.sending === open.sending) {
      if (open.begun) open.losses++;
      if (open.losses < MAX_LOSSES) this.#send(open);
      else settle(failure(url, `${MAX_LOSSES} times a worker began on this page and gave no answer. See their logs.`));
    }
  }
}

function jobIdOf({ callId, ticket }: PageJob): string {
  return `${callId}-${ticket}`;
}
