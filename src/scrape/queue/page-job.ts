import { z } from "zod";
import { fetch } from "../../config/sections/fetch.ts";
import { type Answer, MAX_LOSSES } from "../../net/queue/jobs.ts";
import { JobAddress } from "../../net/queue/protocol.ts";
import { isWebUrl } from "../../text/url.ts";
import { Fetched, type FetchOutcome, Missed } from "../outcome.ts";

export const PAGE_QUEUE = "pages";
/**
 * Marks where hosted readers would have run in a worker's trace. Workers skip them, as only the board can cap the cost.
 */
export const READERS_STEP = "readers";
const LONGEST_RETRY_AFTER_MS = 30 * 86_400_000;

/** All that a worker is told of a page: nothing of the board, and no cookie, header or key. */
export const PageJob = JobAddress.extend({
  url: z.string().refine(isWebUrl),
  site: z.string(),
  waitMs: z.number().nonnegative(),
  robots: z.boolean(),
  fetch: z.object({
    timeout_s: fetch.shape.timeout_s,
    max_mib: fetch.shape.max_mib,
    skip_steps: fetch.shape.skip_steps,
  }),
});
export type PageJob = z.infer<typeof PageJob>;

export const PageStep = z.object({
  step: z.string().max(100),
  asksSite: z.boolean(),
  crawlDelayMs: z.number().min(0).max(3_600_000),
});

function failure(url: string, reason: string): Missed {
  return { status: "failed", url, reason, retryAfterMs: 0, notes: [], steps: [] };
}

export function checkedOutcome(answer: Answer, url: string): FetchOutcome {
  if (!answer)
    return failure(url, `${MAX_LOSSES} times a worker began on this page and gave no answer. See their logs.`);
  const { outcome: given, bytes } = answer;
  const outcome = Fetched.safeParse(given).data ?? Missed.safeParse(given).data;
  const malformed = failure(url, "A worker's answer was malformed, or was about another page.");
  if (outcome?.url !== url) return malformed;
  if (outcome.status === "ok") {
    const addresses = [outcome.finalUrl ?? url, outcome.snapshotUrl ?? url];
    return addresses.every(isWebUrl) ? { ...outcome, bytes } : malformed;
  }
  return { ...outcome, retryAfterMs: outcome.retryAfterMs && Math.min(outcome.retryAfterMs, LONGEST_RETRY_AFTER_MS) };
}
