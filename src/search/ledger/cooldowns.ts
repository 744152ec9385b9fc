import type { Capability } from "../../config/sections/search.ts";
import { type Account, fingerprintOf } from "../account.ts";
import type { Failure, FailureKind } from "../failure.ts";
import { ledger } from "./database.ts";

const MINUTE_MS = 60_000;
const MAX_COOLDOWN_MS = 24 * 60 * MINUTE_MS;
const MOST_DOUBLINGS = 5;
// A reader that hangs or fails on one page may be fine on the next, so it is given this many before it rests.
const PAGES_BEFORE_COOLDOWN = 3;

/** The first cooldown for each kind of failure that is the provider's. It doubles while the failures go on. */
const COOLDOWN_MINUTES: Partial<Record<FailureKind, number>> = {
  bad_key: 30,
  no_credit: 60,
  blocked: 10,
  rate_limited: 1,
  timed_out: 1,
  unavailable: 1,
  malformed: 1,
};

interface Cooldown {
  failures: number;
  untilMs: number;
  /** 1 if the provider refused us or asked us to wait. Other cooldowns are ignored when no other provider answers. */
  firm: number;
  kind: FailureKind;
  reason: string;
}

const THIS_ACCOUNT = "provider = ? AND capability = ? AND fingerprint = ?";

function keyOf(account: Account, capability: Capability): string[] {
  return [account.name, capability, fingerprintOf(account)];
}

function lastCooldown(account: Account, capability: Capability): Cooldown | undefined {
  const sql = `SELECT failures, until_ms AS untilMs, firm, kind, reason FROM rests WHERE ${THIS_ACCOUNT}`;
  return ledger().get(sql, ...keyOf(account, capability));
}

export function cooldownOf(account: Account, capability: Capability): Cooldown | undefined {
  const cooldown = lastCooldown(account, capability);
  return cooldown && cooldown.untilMs > Date.now() ? cooldown : undefined;
}

export function startCooldown(
  account: Account,
  capability: Capability,
  { kind, message, retryAfterMs, status }: Failure,
): void {
  const minutes = COOLDOWN_MINUTES[kind];
  if (minutes === undefined) return;
  ledger().write(() => {
    const last = lastCooldown(account, capability);
    const isCoolingDown = last !== undefined && last.untilMs > Date.now();
    if (isCoolingDown && last.firm) return;
    // Calls that were in flight together count as one failure.
    const failures = (last?.failures ?? 0) + (isCoolingDown ? 0 : 1);
    const mayBeThePage =
      kind === "timed_out" || kind === "malformed" || (kind === "unavailable" && status !== undefined);
    const doublings = failures - (capability === "contents" && mayBeThePage ? PAGES_BEFORE_COOLDOWN : 1);
    const ms = retryAfterMs || (doublings < 0 ? 0 : minutes * MINUTE_MS * 2 ** Math.min(doublings, MOST_DOUBLINGS));
    const firm = Boolean(retryAfterMs) || ["bad_key", "no_credit", "blocked"].includes(kind);
    ledger().run(
      `INSERT OR REPLACE INTO rests (provider, capability, fingerprint, failures, until_ms, firm, kind, reason)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?)`,
      ...keyOf(account, capability),
      ...[failures, Date.now() + Math.min(ms, MAX_COOLDOWN_MS), Number(firm), kind, message],
    );
  });
}

/** Clears the cooldown after a success, unless a firm one began while that call was in flight. */
export function noteRecovery(account: Account, capability: Capability): void {
  const last = lastCooldown(account, capability);
  if (!last || (last.firm && last.untilMs > Date.now())) return;
  ledger().run(`DELETE FROM rests WHERE ${THIS_ACCOUNT}`, ...keyOf(account, capability));
}

export function endCooldowns(provider: string): void {
  ledger().run("DELETE FROM rests WHERE provider = ?", provider);
}

export function describeCooldown({ kind, reason, untilMs }: Cooldown): string {
  return `For ${Math.ceil((untilMs - Date.now()) / MINUTE_MS)} min more, after ${kind}: ${reason}`;
}
