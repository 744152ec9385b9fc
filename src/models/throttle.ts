import pLimit, { type LimitFunction } from "p-limit";

/** Lets fewer requests through at once after the service pushes back, and more again as they succeed. */
export class Throttle {
  readonly #limit: LimitFunction;
  readonly #maxConcurrency: number;

  constructor(maxConcurrency: number) {
    this.#maxConcurrency = maxConcurrency;
    this.#limit = pLimit(maxConcurrency);
  }

  run<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.#limit(work);
  }

  slowDown(): void {
    this.#limit.concurrency = Math.max(1, Math.floor(this.#limit.concurrency / 2));
  }

  speedUp(): void {
    this.#limit.concurrency = Math.min(this.#maxConcurrency, this.#limit.concurrency + 1);
  }
}
