import { dollars, plural } from "../../text/printable.ts";
import type { Account, Limits } from "../account.ts";
import { Failure } from "../failure.ts";
import { today } from "../filters.ts";
import type { Cost } from "../provider.ts";
import { ledger, persistentLedger } from "./database.ts";

// Sums of prices are not exact in binary.
export const USD_SLACK = 1e-9;
const LONGEST_QUEUE_MS = 3_600_000;

export interface ProviderUsage {
  calls: number;
  usd: number;
}

interface Charge extends Required<Cost> {
  provider: string;
  day: string;
}

const SPANS = { month: "a month", "30_days": "in 30 days", life: "in all" };

export function usageOf(provider: string, period: Limits["period"]): ProviderUsage {
  const since = { month: `${today().slice(0, 7)}-01`, "30_days": today(30), life: "" }[period];
  // The `month` column holds a day. Older rows hold a month, and count if any of it is in the period.
  const sql = "SELECT total(calls) AS calls, total(usd) AS usd FROM usage WHERE provider = ? AND month || '-31' >= ?";
  return ledger().get(sql, provider, since) as ProviderUsage;
}

export function balanceOf(provider: string): number | undefined {
  return ledger().value("SELECT units FROM balances WHERE provider = ?", provider);
}

/** With no `units`, the balance is no longer tracked. */
export function setBalance(provider: string, units: number | undefined): void {
  if (units === undefined) persistentLedger().run("DELETE FROM balances WHERE provider = ?", provider);
  else persistentLedger().run("INSERT OR REPLACE INTO balances (provider, units) VALUES (?, ?)", provider, units);
}

/** Describes the limit that one more call at this cost would exceed, if any. */
export function exceededLimit({ name, limits, provider }: Account, cost: Required<Cost>): string | undefined {
  const { maxCalls, maxUsd, period } = limits;
  const used = usageOf(name, period);
  const span = SPANS[period];
  if (maxCalls !== undefined && used.calls >= maxCalls) {
    return `Its budget of ${plural(maxCalls, "call")} ${span} is used (providers.${name}.max_calls).`;
  }
  if (maxUsd !== undefined && used.usd + cost.usd > maxUsd + USD_SLACK) {
    return `At up to ${dollars(cost.usd)}, this call could pass its budget of ${dollars(maxUsd)} ${span} (providers.${name}.max_usd).`;
  }
  const balance = balanceOf(name);
  if (balance === undefined || balance >= cost.units) return undefined;
  return `Its balance is down to ${balance} ${provider.unit ?? "calls"}. \`corkboard providers balance\` sets it.`;
}

function add({ provider, day, usd, units }: Charge, calls: number): void {
  ledger().run(
    `INSERT INTO usage (provider, month, calls, usd) VALUES (?, ?, ?, ?)
     ON CONFLICT DO UPDATE SET calls = calls + excluded.calls, usd = max(0, usd + excluded.usd)`,
    ...[provider, day, calls, usd],
  );
  ledger().run("UPDATE balances SET units = max(0, units - ?) WHERE provider = ?", units, provider);
}

/** Counts a call before it is sent, so two processes cannot both use the last one, and a killed call still counts. */
export function charge(account: Account, cost: Required<Cost>): Charge {
  const { maxCalls, maxUsd } = account.limits;
  return (maxCalls === undefined && maxUsd === undefined ? ledger() : persistentLedger()).write(() => {
    const limit = exceededLimit(account, cost);
    if (limit) throw new Failure("over_budget", limit);
    const entry = { provider: account.name, day: today(), ...cost };
    add(entry, 1);
    return entry;
  });
}

/** Replaces what was charged with what the call really cost. It stays counted as a call. */
export function correct(entry: Charge, { usd, units }: Required<Cost>): void {
  if (usd === entry.usd && units === entry.units) return;
  ledger().write(() => add({ ...entry, usd: usd - entry.usd, units: units - entry.units }, 0));
}

/** Takes back the charge for a call that was never sent. */
export function refund(entry: Charge): void {
  ledger().write(() => add({ ...entry, usd: -entry.usd, units: -entry.units }, -1));
}

/**
 * Rate-limits a provider to `rps` requests a second across processes: reserves the next send time and returns the wait.
 * If that would exceed `longestMs`, it reserves nothing and returns undefined.
 */
export function takeTurn(provider: string, rps: number, longestMs = LONGEST_QUEUE_MS): number | undefined {
  return ledger().write(() => {
    const now = Date.now();
    const queued = (ledger().value<number>("SELECT next_ms FROM turns WHERE provider = ?", provider) ?? 0) - now;
    // A longer queue means that the clock was set back.
    const wait = queued > 0 && queued < LONGEST_QUEUE_MS ? queued : 0;
    if (wait > longestMs) return undefined;
    ledger().run("INSERT OR REPLACE INTO turns (provider, next_ms) VALUES (?, ?)", provider, now + wait + 1000 / rps);
    return wait;
  });
}
