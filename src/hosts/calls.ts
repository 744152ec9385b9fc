/** Tracks a server's running calls, so that they can finish before it stops. */
export class Calls {
  readonly #running = new Set<Promise<unknown>>();
  readonly #stop = new AbortController();

  /** Runs `work` with a signal that aborts when the caller's does, or when the grace period of `drain` ends. */
  track<Result>(signal: AbortSignal, work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    const call = work(AbortSignal.any([signal, this.#stop.signal])).finally(() => this.#running.delete(call));
    this.#running.add(call);
    return call;
  }

  /** Waits for the running calls, and cancels them after `graceMs`. A cancelled call keeps its finished work. */
  async drain(graceMs: number): Promise<void> {
    const timer = setTimeout(() => this.#stop.abort(), graceMs);
    while (this.#running.size > 0) await Promise.allSettled(this.#running);
    clearTimeout(timer);
  }
}
