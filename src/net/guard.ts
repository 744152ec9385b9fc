import type { LookupAddress } from "node:dns";
import { lookup } from "node:dns/promises";
import { isIP } from "node:net";
import ipaddr from "ipaddr.js";
import { CorkboardError } from "../errors.ts";

/** The private hosts and ranges a request may reach. "any" is for an address that the user or a vendor gave us. */
export type AllowedHosts = readonly string[] | "any";

type Address = ipaddr.IPv4 | ipaddr.IPv6;

// Proxies that resolve names themselves answer lookups from this range.
const PLACEHOLDER_RANGE = "198.18.0.0/15";

export function isOffline(): boolean {
  return !["", "0", "false"].includes(process.env.CORKBOARD_OFFLINE ?? "");
}

/** A host without the brackets or closing dot that a URL may give it. */
export function bareHost(host: string): string {
  return host.toLowerCase().replace(/^\[|\]$|\.$/g, "");
}

function parseAddress(text: string): Address {
  const address = ipaddr.process(text);
  const isNat64 = address.kind() === "ipv6" && address.match(ipaddr.parseCIDR("64:ff9b::/96"));
  return isNat64 ? ipaddr.fromByteArray(address.toByteArray().slice(12)) : address;
}

function isPublicAddress(address: Address): boolean {
  return address.range() === "unicast" && (address.kind() === "ipv4" || address.match(ipaddr.parseCIDR("2000::/3")));
}

/** Whether `rule` (an address, a range, a name or `*.name`) covers `host`. */
export function coversHost(rule: string, host: string): boolean {
  const wanted = bareHost(rule.trim());
  if (!isIP(host)) return wanted.startsWith("*.") ? host.endsWith(wanted.slice(1)) : host === wanted;
  const address = parseAddress(host);
  if (isIP(wanted)) return parseAddress(wanted).toString() === address.toString();
  if (!ipaddr.isValidCIDR(wanted)) return false;
  const range = ipaddr.parseCIDR(wanted);
  return range[0].kind() === address.kind() && address.match(range);
}

export function isLoopback(host: string): boolean {
  const name = bareHost(host);
  return isIP(name) ? ipaddr.process(name).range() === "loopback" : /(^|\.)localhost$/.test(name);
}

/** Whether a host's name or address alone shows it to be private. Makes no DNS lookup. */
export function looksPrivate(host: string): boolean {
  const name = bareHost(host);
  if (isIP(name)) return !isPublicAddress(parseAddress(name));
  return !name.includes(".") || /\.(localhost|local|internal|intranet|lan|corp|home|home\.arpa|onion)$/.test(name);
}

/** Throws unless `host`, which stands for `address`, is public or allowed. */
export function checkAddress(host: string, address: string, allowedHosts: AllowedHosts): void {
  if (allowedHosts === "any" || isPublicAddress(parseAddress(address))) return;
  if (allowedHosts.some((rule) => coversHost(rule, host) || coversHost(rule, address))) return;
  const label = host === address ? host : `${host} (${address})`;
  const advice =
    host !== address && coversHost(PLACEHOLDER_RANGE, address)
      ? `a placeholder address, as some proxies and VPNs hand out. If you use one, add "${PLACEHOLDER_RANGE}"`
      : `a private address. To read pages from it, add "${host}"`;
  throw new CorkboardError("address_refused", `${label} is ${advice} to network.allow in config.toml.`);
}

/** The checks that need no DNS lookup: offline mode, and private IP addresses. */
export function checkHost(host: string, allowedHosts: AllowedHosts): void {
  const name = bareHost(host);
  if (isOffline() && !isLoopback(name)) {
    throw new CorkboardError("offline", `${name} is out of reach while CORKBOARD_OFFLINE is set.`);
  }
  if (isIP(name)) checkAddress(name, name, allowedHosts);
}

async function addressesOf(name: string): Promise<LookupAddress[]> {
  if (isIP(name)) return [{ address: name, family: isIP(name) }];
  if (!isLoopback(name)) return lookup(name, { all: true });
  return [
    { address: "127.0.0.1", family: 4 },
    { address: "::1", family: 6 },
  ];
}

/** The addresses of `host` that may be reached. Connect to these, never to the name: a second lookup may differ. */
export async function resolveGuarded(host: string, allowedHosts: AllowedHosts): Promise<LookupAddress[]> {
  const name = bareHost(host);
  checkHost(name, allowedHosts);
  const refusals: unknown[] = [];
  const permitted = (await addressesOf(name)).filter(({ address }) => {
    try {
      checkAddress(name, address, allowedHosts);
      return true;
    } catch (refusal) {
      refusals.push(refusal);
      return false;
    }
  });
  if (permitted.length === 0) throw refusals[0];
  return permitted;
}

/** Whether a host is, or resolves to, something that must not be named to an outside service. */
export async function isPrivateHost(host: string): Promise<boolean> {
  if (looksPrivate(host)) return true;
  if (isOffline()) return false;
  const addresses = await addressesOf(bareHost(host)).catch(() => []);
  return addresses.some(({ address }) => looksPrivate(address) && !coversHost(PLACEHOLDER_RANGE, address));
}
