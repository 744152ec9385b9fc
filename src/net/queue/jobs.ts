import { randomUUID } from "node:crypto";
import type { Queue } from "bullmq";
import type { Redis, RedisLink } from "../redis.ts";
import { CALL_TTL_MS, type JobAddress, keyPrefix, keysOfCall, pack, unpack, WorkerReply } from "./protocol.ts";

// Resends are limited, because the job itself may be crashing each worker that takes it.
export const MAX_LOSSES = 3;
// Reads many small replies in one round trip, with a byte limit to bound memory.
const TAKE_REPLIES = `local taken, bytes = {}, 0
while #taken < 32 and bytes < 4e6 do
  local reply = redis.call("LPOP", KEYS[1])
  if not reply then break end
  taken[#taken + 1], bytes = reply, bytes + #reply
end
return taken`;

export interface NewJob {
  fields: object;
  /** Bytes that go beside the job. It is called each time that the job is sent. */
  input?(): Buffer;
  /** Gets each step that a worker reports, unchecked. */
  onStep(step: unknown): void;
}

/** What a worker sent back, unchecked. There is none if the job was begun and lost `MAX_LOSSES` times. */
export type Answer = { outcome: unknown; bytes: Uint8Array } | undefined;

interface OpenJob {
  job: NewJob;
  order: JobAddress;
  /** Counts the times it was put in the queue. */
  sending: number;
  /** Resolves to the error if Redis refused the job. */
  sent: Promise<unknown>;
  /** Whether a worker has begun on it since it was last sent. */
  begun: boolean;
  losses: number;
  resolve(answer: Answer): void;
  reject(error: unknown): void;
}

/** The jobs that one call has sent to workers. Redis may lose any of them, so each is resent until it is answered. */
export class Jobs {
  readonly #redis: Redis;
  readonly #queue: Queue<JobAddress>;
  readonly #callId = randomUUID();
  readonly #keys = keysOfCall(keyPrefix(), this.#callId);
  readonly #open = new Map<number, OpenJob>();
  #tickets = 0;

  constructor({ redis, bullmq }: RedisLink, queueName: string) {
    this.#redis = redis;
    this.#queue = new bullmq.Queue(queueName, {
      connection: redis,
      prefix: keyPrefix(),
      // That check prints to the console, which may be pi's screen.
      skipVersionCheck: true,
      streams: { events: { maxLen: 100 } },
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    });
    this.#queue.on("error", () => {});
  }

  place(job: NewJob): Promise<Answer> {
    return new Promise((resolve, reject) => {
      const order = { ...job.fields, callId: this.#callId, ticket: this.#tickets++ };
      const open = { job, order, sending: 0, sent: Promise.resolve(), begun: false, losses: 0, resolve, reject };
      this.#open.set(order.ticket, open);
      this.#send(open);
    });
  }

  /** Tells workers that this call is alive, and looks for jobs that Redis no longer has. Throws if Redis refuses. */
  async heartbeat(): Promise<void> {
    await this.#redis.set(this.#keys.alive, 1, "PX", CALL_TTL_MS);
    await Promise.all([this.#keys.replies, this.#keys.inputs].map((key) => this.#redis.pexpire(key, CALL_TTL_MS)));
    const check = async ({ order, sending, sent }: OpenJob): Promise<void> => {
      const refusal = await sent;
      if (refusal || !(await this.#queue.getJob(jobIdOf(order)))) {
        const note: WorkerReply = { kind: "gone", ticket: order.ticket, sending };
        await this.#redis.rpush(this.#keys.replies, pack(note));
      }
      if (refusal) throw refusal;
    };
    await Promise.all([...this.#open.values()].map(check));
  }

  /** Waits a moment for replies, and acts on them. It blocks `listener`, which must be a connection of its own. */
  async listen(listener: Redis): Promise<void> {
    const waiting = (await listener.callBuffer("EVAL", TAKE_REPLIES, 1, this.#keys.replies)) as Buffer[];
    const taken = waiting.length > 0 ? waiting : (await listener.blpopBuffer(this.#keys.replies, 1))?.slice(1);
    for (const { head: reply, bytes } of taken?.flatMap((packed) => unpack(WorkerReply, packed) ?? []) ?? []) {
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
    await this.#redis.del(...Object.values(this.#keys));
    await Promise.all([...this.#open.values()].map(({ order }) => this.#queue.remove(jobIdOf(order))));
    await this.#queue.close();
  }

  #send(open: OpenJob): void {
    open.sending++;
    open.begun = false;
    open.sent = this.#enqueue(open).then(
      () => undefined,
      (refusal: unknown) => refusal,
    );
  }

  async #enqueue({ job, order }: OpenJob): Promise<void> {
    const { inputs } = this.#keys;
    if (job.input) {
      await Promise.all([
        this.#redis.hset(inputs, order.ticket, job.input()),
        this.#redis.pexpire(inputs, CALL_TTL_MS),
      ]);
    }
    await this.#queue.add("job", order, { jobId: jobIdOf(order) });
  }

  #receive(open: OpenJob, reply: WorkerReply, bytes: Uint8Array): void {
    const { ticket } = open.order;
    const settle = (answer: Answer): void => {
      this.#open.delete(ticket);
      if (open.job.input) this.#redis.hdel(this.#keys.inputs, `${ticket}`).catch(() => {});
      open.resolve(answer);
    };
    if (reply.kind === "step") {
      open.begun = true;
      open.job.onStep(reply);
    } else if (reply.kind === "outcome") {
      settle({ outcome: reply.outcome, bytes });
    } else if (reply.sending === open.sending) {
      if (open.begun) open.losses++;
      if (open.losses < MAX_LOSSES) this.#send(open);
      else settle(undefined);
    }
  }
}

function jobIdOf({ callId, ticket }: JobAddress): string {
  return `${callId}-${ticket}`;
}
