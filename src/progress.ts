import { z } from "zod";

export interface Progress {
  /** The step at work, such as "scrape". */
  step: string;
  done: number;
  total?: number;
  /** What is in hand. May hold fetched text: hosts make it safe to print. */
  message?: string;
}

/** What every long call accepts. A cancelled step keeps what it finished and says so in its result. */
export interface LongCallOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export const LongCallArguments = z.object({
  signal: z.instanceof(AbortSignal).optional(),
  onProgress: z.custom((value) => typeof value === "function", "expected a function").optional(),
});
