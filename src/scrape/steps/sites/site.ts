import { type Reply, request } from "../../../net/client.ts";
import { serviceUrl, userAgent } from "../../../net/service.ts";
import { ProblemError } from "../../problem.ts";
import { limitsOf, type PageFetch, type Step } from "../../step.ts";

/** Knows a cleaner source than the page itself for some addresses. When it fails, the page is fetched as any other. */
export interface Site {
  /** Names its step in traces, and is the `via` of what it gets. */
  name: string;
  /** How to get this address, if it is one of the site's. */
  source(url: URL): Step["get"] | undefined;
  /** Something less than the page, for when nothing else has worked. */
  lastResort?(url: URL): Step["get"] | undefined;
}

/** Asks one of a site's own services, at `providers.NAME.base_url` if that is set. Throws unless it answers 200. */
export async function askService(pageFetch: PageFetch, name: string, address: string, accept = "*/*"): Promise<Reply> {
  const reply = await request(serviceUrl(pageFetch.settings, name, address), {
    ...limitsOf(pageFetch, "service"),
    headers: { accept, "user-agent": userAgent(pageFetch.settings.search.contact) },
    cookies: pageFetch.cookies,
  });
  if (reply.status === 200) return reply;
  throw new ProblemError("bad_reply", `${new URL(address).host} answered HTTP ${reply.status}.`);
}

/** Percent-decodes part of a URL. Invalid escapes leave it unchanged. */
export function unescaped(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}
