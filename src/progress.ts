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
