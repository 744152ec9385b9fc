import { type Capability, type Mode, Tier } from "../config/sections/search.ts";
import type { Settings } from "../config/settings.ts";
import { CorkboardError } from "../errors.ts";
import { type Account, accountOf, whyUnusable } from "./account.ts";
import { cooldownOf, describeCooldown } from "./ledger/cooldowns.ts";
import { usageOf } from "./ledger/usage.ts";
import type { Provider } from "./provider.ts";
import { PROVIDERS } from "./registry.ts";
import type { Trace } from "./results.ts";

export interface Route {
  /** The providers to try, best first. */
  accounts: Account[];
  /** Specialist sources that the mode adds. */
  specialists: Account[];
  /** Skipped providers whose absence the user would want explained. */
  skipped: Trace[];
  /** The user or the caller gave the order. */
  isNamed: boolean;
}

export function orderSetting(capability: Capability): "providers" | `${Exclude<Capability, "search">}_providers` {
  return capability === "search" ? "providers" : `${capability}_providers`;
}

export function tierOf({ name, config, provider: { tier, allowance } }: Account): Tier {
  if (config.tier || !allowance) return config.tier ?? tier;
  const used = usageOf(name, tier === "monthly" ? "month" : "life");
  return ("usd" in allowance ? used.usd >= allowance.usd : used.calls >= allowance.calls) ? "paid" : tier;
}

export function skip(provider: string, reason: string): Trace {
  return { provider, status: "skipped", ms: 0, reason };
}

export function skipForTerms(provider: string, forbidden: string): Trace {
  return skip(
    provider,
    `Its terms forbid ${forbidden}. If your plan allows it, set providers.${provider}.allow_storing.`,
  );
}

export function providerCalled(name: string): Provider {
  const provider = PROVIDERS.find((each) => each.name === name);
  if (!provider) throw new CorkboardError("not_found", `There is no provider "${name}".`);
  return provider;
}

/** The providers set up for a capability, in the registry's order or the one given. Opens no file. */
export function candidatesFor(
  settings: Settings,
  capability: Capability,
  asked?: string[],
): Omit<Route, "specialists"> {
  const order = asked?.length ? asked : settings.search[orderSetting(capability)];
  const isNamed = order !== undefined;
  const providers = order ? [...new Set(order)].flatMap((name) => PROVIDERS.filter((p) => p.name === name)) : PROVIDERS;
  const skipped: Trace[] = [];
  const accounts = providers
    .map((provider) => accountOf(provider, settings, capability))
    .filter((account) => {
      const obstacle = whyUnusable(account, capability, isNamed);
      if (obstacle && isNamed) skipped.push(skip(account.name, obstacle));
      return !obstacle;
    });
  return { accounts, skipped, isNamed };
}

export function routeFor(
  settings: Settings,
  capability: Capability,
  options: { providers?: string[]; mode?: Mode } = {},
): Route {
  const route = { ...candidatesFor(settings, capability, options.providers), specialists: [] };
  if (route.isNamed) return route;
  const suits = ({ provider }: Account): boolean =>
    provider.modes?.includes(options.mode ?? settings.search.mode) ?? false;
  // An engine of the user's own goes first in every mode.
  const isOwn = ({ name }: Account): boolean => name === "searxng" || name === "custom";
  const ranked = route.accounts
    .filter(({ provider }) => !provider.specialist)
    .map((account) => {
      const withinTier = isOwn(account) ? 0 : suits(account) ? 1 : 2;
      return { account, rank: 3 * Tier.options.indexOf(tierOf(account)) + withinTier };
    });
  return {
    ...route,
    accounts: ranked.sort((a, b) => a.rank - b.rank).map(({ account }) => account),
    specialists: route.accounts.filter((account) => account.provider.specialist && suits(account)),
  };
}

/**
 * Yields each account in order, and adds a trace for those in cooldown. Accounts whose cooldown is not firm are yielded
 * at the end, as a last resort.
 */
export function* inTurn(
  accounts: Account[],
  capability: Capability,
  traces: Trace[],
): Generator<{ account: Account; isLast: boolean; isCoolingDown: boolean }> {
  const fallbacks: Account[] = [];
  for (const account of accounts) {
    const cooldown = cooldownOf(account, capability);
    if (!cooldown) yield { account, isLast: account === accounts.at(-1), isCoolingDown: false };
    else traces.push({ provider: account.name, status: "resting", ms: 0, reason: describeCooldown(cooldown) });
    if (cooldown && !cooldown.firm) fallbacks.push(account);
  }
  for (const account of fallbacks) yield { account, isLast: account === fallbacks.at(-1), isCoolingDown: true };
}

/** The error for when no provider succeeded, with each one's reason. */
export function allProvidersFailed(what: string, traces: Trace[]): CorkboardError {
  const latest = [...new Map(traces.map((trace) => [trace.provider, trace])).values()];
  const offline = latest.filter(({ status }) => status === "offline").map(({ provider }) => provider);
  const reasons = latest
    .filter(({ status }) => status !== "offline")
    .map(({ provider, status, reason }) => `- ${provider} (${status})${reason ? `: ${reason}` : ""}`);
  if (offline.length > 0) reasons.push(`- ${offline.join(", ")} (offline): CORKBOARD_OFFLINE is set.`);
  const code = latest.some(({ status }) => status === "over_cap") ? "budget_exceeded" : "search_failed";
  const opening = reasons.length > 0 ? `Could not ${what}:` : `Could not ${what}: no provider is set up for it.`;
  const advice =
    "`corkboard providers` shows what each provider needs, and `corkboard providers test NAME` tries one anew.";
  return new CorkboardError(code, [opening, ...reasons, advice].join("\n"));
}
