/** The calls that a server has in hand, so that it can let them finish before it stops. */
export class Calls {
  readonly #running = new Set<Promise<unknown>>();
  readonly #stop = new AbortController();

  /** Runs `work` with a signal that fires when the caller's does, or when the server runs out of patience. */
  track<Result>(signal: AbortSignal, work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    const call = work(AbortSignal.any([signal, this.#stop.signal])).finally(() => this.#running.delete(call));
    this.#running.add(call);
    return call;
  }

  /** Waits for the calls in hand. After `graceMs` it cancels them, which keeps what they have done. */
  async drain(graceMs: number): Promise<void> {
    const timer = setTimeout(() => this.#stop.abort(), graceMs);
    while (this.#running.size > 0) await Promise.allSettled(this.#running);
    clearTimeout(timer);
  }
}
