import type { Chain, PageRequest } from "./chain.ts";
import type { FetchOutcome, Missed } from "./outcome.ts";
import type { SitePacer } from "./schedule.ts";

/** Where a batch's pages are fetched: in this process, or on workers. */
export interface Fetcher {
  chain: Chain;
  /** How many pages it takes at once, if not fetch.concurrency. */
  capacity?(): number;
  close?(): Promise<void>;
}

/** Runs the chain for one page, and tells the scheduler of each request to the site and of any Retry-After. */
export async function fetchInTurn(
  chain: Chain,
  page: Pick<PageRequest, "url" | "private">,
  turn: SitePacer,
  onStep: (step: string) => void,
): Promise<FetchOutcome> {
  const outcome = await chain({
    url: page.url,
    private: page.private,
    pacer: turn,
    onStep({ step, asksSite, crawlDelayMs }): void {
      if (asksSite) turn.asking(crawlDelayMs);
      onStep(step);
    },
  });
  if (outcome.status !== "ok" && outcome.retryAfterMs) turn.hold(outcome.retryAfterMs);
  return outcome;
}

/** The outcome for a page that was postponed because its site is in a rate-limit cooldown. */
export function putOffOutcome(url: string, retryAfterMs: number): Missed {
  const reason = `The site has hit its rate limit for us, and asked for ${Math.ceil(retryAfterMs / 60_000)} minutes' rest.`;
  return { status: "blocked", url, reason, retryAfterMs, notes: [], steps: [] };
}
