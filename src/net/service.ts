import { packageVersion } from "../config/package.ts";
import type { Settings } from "../config/settings.ts";

/** `url` with the scheme, host and port of `providers.NAME.base_url`, if that is set. A path there goes in front. */
export function serviceUrl(settings: Settings, provider: string, url: string): string {
  const baseUrl = settings.providers[provider]?.base_url;
  if (!baseUrl) return url;
  const base = new URL(baseUrl);
  const { pathname, search } = new URL(url);
  const prefix = base.pathname.replace(/\/+$/, "");
  return `${base.origin}${`${pathname}/`.startsWith(`${prefix}/`) ? "" : prefix}${pathname}${search}`;
}

let agent: string | undefined;

/** Our User-Agent header. Wikimedia and others ask for a `contact`: a URL or an email address. */
export function userAgent(contact?: string): string {
  agent ??= `corkboard/${packageVersion()}`;
  return contact ? `${agent} (${contact.replace(/[^ -~]/g, "")})` : agent;
}
