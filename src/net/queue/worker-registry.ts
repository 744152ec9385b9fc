import type { Redis } from "../redis.ts";

export const HEARTBEAT_MS = 1000;
const ABSENT_AFTER_S = 10;

/** By Redis's clock, because the machines' own may differ. */
async function secondsNow(redis: Redis): Promise<number> {
  return Number((await redis.time())[0]);
}

/** Which workers are alive, and how many pages each takes at once. */
export class WorkerRegistry {
  readonly #redis: Redis;
  readonly #key: string;

  constructor(redis: Redis, prefix: string) {
    this.#redis = redis;
    this.#key = `${prefix}:workers`;
  }

  async signIn(id: string, slots: number): Promise<void> {
    const now = await secondsNow(this.#redis);
    await this.#redis.zadd(this.#key, now, `${slots} ${id}`);
    await this.#redis.zremrangebyscore(this.#key, 0, now - ABSENT_AFTER_S);
  }

  async signOut(id: string, slots: number): Promise<void> {
    await this.#redis.zrem(this.#key, `${slots} ${id}`);
  }

  async totalSlots(): Promise<number> {
    const present = await this.#redis.zrangebyscore(
      this.#key,
      (await secondsNow(this.#redis)) - ABSENT_AFTER_S,
      "+inf",
    );
    return present.reduce((sum, worker) => sum + Math.max(0, Number.parseInt(worker, 10) || 0), 0);
  }
}
