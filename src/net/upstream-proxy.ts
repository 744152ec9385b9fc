import { CorkboardError } from "../errors.ts";
import { isWebUrl } from "../text/url.ts";
import { bareHost, coversHost, isLoopback } from "./guard.ts";

function variable(name: string): string {
  return (process.env[name.toLowerCase()] || process.env[name] || "").trim();
}

function isExempt(url: URL): boolean {
  const host = bareHost(url.hostname);
  const port = url.port || (url.protocol === "https:" ? "443" : "80");
  return variable("NO_PROXY")
    .split(/[\s,]+/)
    .some((entry) => {
      const [, name = entry, onlyPort = port] = /^([^:]+|\[.+\]):(\d+)$/.exec(entry) ?? [];
      const domain = name.replace(/^\*?\./, "");
      return entry === "*" || (onlyPort === port && (coversHost(domain, host) || coversHost(`*.${domain}`, host)));
    });
}

/** The user's proxy for `url`, from HTTPS_PROXY, HTTP_PROXY and NO_PROXY. */
export function upstreamProxy(url: URL): URL | undefined {
  const name = url.protocol === "https:" && variable("HTTPS_PROXY") ? "HTTPS_PROXY" : "HTTP_PROXY";
  const value = variable(name);
  if (!value || isExempt(url)) return undefined;
  const address = value.includes("://") ? value : `http://${value}`;
  if (isWebUrl(address)) {
    const proxy = new URL(address);
    // Another machine's loopback is not ours.
    return isLoopback(url.hostname) && !isLoopback(proxy.hostname) ? undefined : proxy;
  }
  if (isLoopback(url.hostname)) return undefined;
  // The value may hold a password, so it is not shown.
  throw new CorkboardError("invalid_config", `${name} must be an http:// or https:// address.`);
}
