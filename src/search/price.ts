import type { Capability } from "../config/sections/search.ts";
import type { Account } from "./account.ts";
import { mergeFields } from "./json.ts";
import type { Cost, Fields, Offer } from "./provider.ts";

/** What one call is expected to cost. */
export function priceOf<Request>(
  { config, settings }: Account,
  capability: Capability,
  offer: Offer<Request, unknown>,
  request: Request,
  native: Fields,
): Required<Cost> {
  const { usd = 0, units = 1 } = offer;
  const listed = typeof usd === "number" ? usd : usd(request, native, { config, settings });
  return {
    usd: config.prices?.[capability] ?? (config.tier === "free" ? 0 : listed),
    units: typeof units === "number" ? units : units(request, native),
  };
}

export function hasOwnPrice({ config }: Account, capability: Capability): boolean {
  return config.tier === "free" || config.prices?.[capability] !== undefined;
}

/** The most that one call can cost. */
export function ceilingOf<Request>(
  account: Account,
  capability: Capability,
  offer: Offer<Request, unknown>,
  request: Request,
  native: Fields,
): Required<Cost> {
  const price = priceOf(account, capability, offer, request, native);
  const { usd = price.usd, units = price.units } = offer.ceiling?.(request, native, account) ?? {};
  return { usd: hasOwnPrice(account, capability) ? price.usd : usd, units };
}

/** The least room under a cap with which a call can start. */
export const lowestCeiling: typeof ceilingOf = (account, capability, offer, request, native) =>
  ceilingOf(account, capability, offer, request, mergeFields(native, offer.tighter?.at(-1)));
