import { z } from "zod";
import { Capability, Period, Tier } from "../config/sections/search.ts";
import type { Settings } from "../config/settings.ts";
import { type Account, accountOf, whyUnusable } from "./account.ts";
import { cooldownOf, describeCooldown } from "./ledger/cooldowns.ts";
import { balanceOf, exceededLimit, usageOf } from "./ledger/usage.ts";
import { lowestCeiling } from "./price.ts";
import type { Offer, Provider } from "./provider.ts";
import { orderSetting, routeFor, tierOf } from "./route.ts";

const SAMPLE_REQUEST = { query: "", url: "", count: 10, page: 1 };

export const ProviderStatus = z.object({
  name: z.string(),
  state: z.enum(["ready", "resting", "over_budget", "not_set_up", "off"]),
  reason: z.string().optional(),
  tier: Tier,
  capabilities: z.array(Capability),
  period: Period,
  calls: z.int().describe("In the period."),
  usd: z.number().describe("In the period, at list price."),
  maxCalls: z.int().optional(),
  maxUsd: z.number().optional(),
  balance: z.number().optional(),
  unit: z.string().describe("What its balance is counted in."),
  terms: z.enum(["no_storing", "show_only"]).optional(),
});
export type ProviderStatus = z.infer<typeof ProviderStatus>;

function capabilitiesOf(provider: Provider): Capability[] {
  return Capability.options.filter((capability) => provider[capability]);
}

function obstacleInSettings({ provider, settings, name }: Account, capability: Capability): string | undefined {
  const order = settings.search[orderSetting(capability)];
  return whyUnusable(accountOf(provider, settings, capability), capability, order?.includes(name) ?? false);
}

function stateOf(account: Account, usable: Capability[]): Pick<ProviderStatus, "state" | "reason"> {
  const [first] = usable;
  if (!first) {
    const reason = obstacleInSettings(account, capabilitiesOf(account.provider)[0] ?? "search");
    return { state: account.config.enabled === false ? "off" : "not_set_up", reason };
  }
  const offer = account.provider[first] as Offer<typeof SAMPLE_REQUEST, unknown>;
  const limit = exceededLimit(account, lowestCeiling(account, first, offer, SAMPLE_REQUEST, {}));
  if (limit) return { state: "over_budget", reason: limit };
  const cooldowns = usable.flatMap((capability) => {
    const cooldown = cooldownOf(accountOf(account.provider, account.settings, capability), capability);
    return cooldown ? `${capability}: ${describeCooldown(cooldown)}` : [];
  });
  return cooldowns.length > 0 ? { state: "resting", reason: cooldowns.join(" ") } : { state: "ready" };
}

/** What is known of a provider without asking it. */
export function statusOf(provider: Provider, settings: Settings): ProviderStatus {
  const account = accountOf(provider, settings);
  const { name, limits, terms } = account;
  const usable = capabilitiesOf(provider).filter((capability) => !obstacleInSettings(account, capability));
  const { calls, usd } = usageOf(name, limits.period);
  return {
    name,
    ...stateOf(account, usable),
    tier: tierOf(account),
    capabilities: usable.length > 0 ? usable : capabilitiesOf(provider),
    ...limits,
    calls,
    usd: Number(usd.toFixed(6)),
    balance: balanceOf(name),
    unit: provider.unit ?? "calls",
    terms,
  };
}

/** For each capability, the providers that would be tried, best first. */
export function ordersOf(settings: Settings): Record<Capability, string[]> {
  const orderOf = (capability: Capability): string[] => routeFor(settings, capability).accounts.map(({ name }) => name);
  return Object.fromEntries(Capability.options.map((each) => [each, orderOf(each)])) as Record<Capability, string[]>;
}
