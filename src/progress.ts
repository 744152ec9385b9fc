import { z } from "zod";

/** What a long-running call passes to `onProgress`. */
export interface Progress {
  /** The current step, such as "scrape". */
  step: string;
  /** Items finished so far in this step. */
  done: number;
  /** Items in this step, if known. */
  total?: number;
  /** The current item. It may contain fetched text, so sanitize it before printing. */
  message?: string;
  /** @internal How much of the unfinished items is done, in items. */
  partlyDone?: number;
}

/** Options of every long-running call. A cancelled step keeps its finished work and says so in its result. */
export interface LongCallOptions {
  /** Cancels the call. Default: none. */
  signal?: AbortSignal;
  /** Called as the work advances. Default: none. */
  onProgress?: (progress: Progress) => void;
}

export const LongCallArguments = z.object({
  signal: z.instanceof(AbortSignal).optional(),
  onProgress: z.custom((value) => typeof value === "function", "expected a function").optional(),
});

/** A rate over less time than this says little. */
const SHORTEST_SAMPLE_MS = 3000;

function duration(seconds: number): string {
  if (seconds <= 55) return `${Math.ceil(seconds / 5) * 5} s`;
  const minutes = Math.max(1, Math.round(seconds / 60));
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** For a host: give it every event of one call, and it words each, as in "120/900, about 4 min left". */
export function progressCounter(): (progress: Progress) => string {
  const starts = new Map<string, { at: number; from: number; done: number }>();
  return ({ step, done, total, partlyDone = 0 }) => {
    const [now, reached] = [Date.now(), done + partlyDone];
    const known = starts.get(step);
    // A step that counts from the beginning again is timed anew.
    const start = known && known.done <= done ? known : { at: now, from: reached };
    starts.set(step, { at: start.at, from: start.from, done });
    if (total === undefined) return `${done}`;
    const isTimed = now - start.at >= SHORTEST_SAMPLE_MS && reached > start.from && reached < total;
    const seconds = (((now - start.at) / 1000) * (total - reached)) / (reached - start.from);
    return `${done}/${total}${isTimed ? `, about ${duration(seconds)} left` : ""}`;
  };
}
