import { Capability } from "../../config/sections/search.ts";
import { describeNative } from "../../search/native/describe.ts";
import type { ProviderStatus } from "../../search/status.ts";
import { dollars, plural } from "../../text/printable.ts";

const TERMS = { no_storing: "results are not stored", show_only: "results are only shown" };

const PERIODS = { month: "this month", "30_days": "in the last 30 days", life: "in all" };

function spendingOf({ calls, usd, maxCalls, maxUsd, period, balance, unit }: ProviderStatus): string[] {
  const used = [
    maxCalls === undefined ? calls > 0 && plural(calls, "call") : `${calls} of ${plural(maxCalls, "call")}`,
    maxUsd === undefined ? usd > 0 && dollars(usd) : `${dollars(usd)} of ${dollars(maxUsd)}`,
  ].filter(Boolean);
  return [
    ...(used.length > 0 ? [`${used.join(", ")} ${PERIODS[period]}`] : []),
    ...(balance === undefined ? [] : [`${balance.toLocaleString("en-US")} ${unit} left`]),
  ];
}

export function statusLines(providers: ProviderStatus[]): string[] {
  const width = Math.max(...providers.map(({ name }) => name.length));
  return providers.map((status) => {
    const { name, state, tier, capabilities, terms, reason } = status;
    const notes = [capabilities.join(", "), ...spendingOf(status), ...(terms ? [TERMS[terms]] : [])];
    const line = `${name.padEnd(width)}  ${state.replaceAll("_", " ").padEnd(11)}  ${tier.padEnd(7)}  ${notes.join("; ")}`;
    return reason ? `${line}\n  ${reason}` : line;
  });
}

export function nativeLines(provider: string): string[] {
  const listed = Capability.options.filter((capability) => describeNative(provider, capability));
  return listed.map((capability) => `Native fields for ${capability}: ${describeNative(provider, capability)}`);
}

export function renderProviders({
  providers,
  order,
}: {
  providers: ProviderStatus[];
  order: Record<string, string[]>;
}): string {
  const unset = providers.filter(({ state }) => state === "not_set_up");
  const orders = Object.entries(order).map(([capability, names]) => `  ${capability}: ${names.join(", ") || "nobody"}`);
  const advice = "`corkboard providers NAME` says what one needs; in pi, /corkboard-setup sets it up.";
  return [
    ...statusLines(providers.filter((status) => !unset.includes(status))),
    "",
    "Asked in this order:",
    ...orders,
    ...(unset.length > 0 ? ["", `Not set up: ${unset.map(({ name }) => name).join(", ")}.`, advice] : []),
  ].join("\n");
}
