import type { Settings } from "../config/settings.ts";
import { cancelled, pause } from "../net/abort.ts";
import { type Account, usesVendor } from "./account.ts";
import { Failure } from "./failure.ts";
import { takeTurn } from "./ledger/usage.ts";

interface Pace {
  /** Requests with the same name share one limit. */
  name: string;
  rps?: number;
}

/** Wikimedia allows 200 requests a minute from a User-Agent with a contact, and 10 from one without. */
function wikimediaPace({ search }: Settings): Pace {
  return search.contact?.trim() ? { name: "wikimedia", rps: 3 } : { name: "wikimedia_anonymous", rps: 1 / 6 };
}

function paceOf(account: Account): Pace {
  const { name, provider, settings } = account;
  const limits: Record<string, number | undefined> = settings.rate_limits;
  const rps = limits[`${name}_rps`];
  if (rps !== undefined || !usesVendor(account)) return { name, rps };
  return provider.wikimedia ? wikimediaPace(settings) : { name, rps: provider.rps };
}

async function wait({ name, rps }: Pace, signal?: AbortSignal, longestMs?: number): Promise<void> {
  const ms = rps === undefined ? 0 : takeTurn(name, rps, longestMs);
  if (ms === undefined) throw new Failure("busy", "Too many calls are waiting their turn to meet the deadline.");
  if (ms > 0) await pause(ms, signal);
  if (signal?.aborted) throw cancelled();
}

/** Waits until a provider's rate limit, which all processes share, allows another request. */
export function waitForTurn(account: Account, signal?: AbortSignal, deadlineS?: number): Promise<void> {
  // Half of a deadline is kept for the call itself.
  return wait(paceOf(account), signal, deadlineS && deadlineS * 500);
}

/** The same, for a request to one of Wikimedia's own servers that goes through no provider. */
export function waitForWikimedia(settings: Settings, signal?: AbortSignal): Promise<void> {
  return wait(wikimediaPace(settings), signal);
}
