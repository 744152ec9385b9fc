import { setTimeout as sleep } from "node:timers/promises";
import { CorkboardError } from "../errors.ts";

export function cancelled(): CorkboardError {
  return new CorkboardError("cancelled", "Cancelled.");
}

/** Settles as `work` does, or rejects as soon as `signal` aborts, whether or not the work takes notice. */
export function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(signal.reason instanceof CorkboardError ? signal.reason : cancelled());
    if (signal.aborted) stop();
    signal.addEventListener("abort", stop, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", stop));
  });
}

/** Runs `work` with a signal that aborts with `outer`, or after `ms`. Rejects with "cancelled" or "timed_out". */
export async function withDeadline<Result>(
  { ms, what, signal: outer }: { ms: number; what: string; signal?: AbortSignal },
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  if (outer?.aborted) throw cancelled();
  const controller = new AbortController();
  const late = (): CorkboardError => new CorkboardError("timed_out", `${what} did not finish within ${ms / 1000} s.`);
  const timer = setTimeout(() => controller.abort(late()), ms);
  const signal = outer ? AbortSignal.any([outer, controller.signal]) : controller.signal;
  try {
    return await unlessAborted(work(signal), signal);
  } finally {
    clearTimeout(timer);
  }
}

/** Waits, or throws "cancelled". */
export async function pause(ms: number, signal: AbortSignal | undefined): Promise<void> {
  // Use a derived signal, because Node warns when one signal has many listeners.
  await sleep(Math.max(0, ms), undefined, { signal: signal && AbortSignal.any([signal]) }).catch(() => {
    throw cancelled();
  });
}
