import { codeOf } from "../../errors.ts";
import { type Reply, request } from "../../net/client.ts";
import { requestAsBrowser } from "../../net/impit.ts";
import { isWebUrl } from "../../text/url.ts";
import { markupOf } from "../gate/gate.ts";
import { type PageFetch, pageOptionsOf, Skipped, type Step } from "../step.ts";

const ACCEPT = "text/html,application/xhtml+xml,application/pdf;q=0.9,*/*;q=0.8";
const MOST_REFRESHES = 3;
const LARGEST_FORWARDING_PAGE = 8192;

/** Where a page that does nothing but forward its reader sends them. */
function refreshTarget({ url, status, body }: Reply): string | undefined {
  if (status !== 200 || body.length > LARGEST_FORWARDING_PAGE) return undefined;
  const html = markupOf(body).replace(/<noscript[\s\S]*?<\/noscript>|<!--[\s\S]*?-->/gi, "");
  const tag = /<meta[^>]*http-equiv=["']?refresh[^>]*>/i.exec(html)?.[0] ?? "";
  const given = /content=["']\s*[0-5]\s*[;,]\s*url\s*=\s*['"]?([^"'>]+)/i.exec(tag)?.[1]?.replaceAll("&amp;", "&");
  const target = given && URL.canParse(given, url) ? new URL(given, url).href : "";
  return isWebUrl(target) && target !== url ? target : undefined;
}

async function followingRefreshes(
  pageFetch: PageFetch,
  send: (url: string, headers: PageFetch["headers"]) => Promise<Reply>,
): Promise<Reply> {
  let reply = await send(pageFetch.url, pageFetch.headers);
  for (let count = 0; count < MOST_REFRESHES; count++) {
    const target = refreshTarget(reply);
    if (!target) break;
    await pageFetch.approve?.(target);
    reply = await send(target, new URL(target).origin === new URL(pageFetch.url).origin ? pageFetch.headers : {});
  }
  return reply;
}

export const http: Step = {
  name: "http",
  direct: true,
  async *get(pageFetch) {
    yield await followingRefreshes(pageFetch, (url, headers) => {
      return request(url, { ...pageOptionsOf(pageFetch), headers: { accept: ACCEPT, ...headers } });
    });
  },
};

export const impit: Step = {
  name: "impit",
  setting: "impit",
  remedy: "impit",
  direct: true,
  async *get(pageFetch) {
    yield await followingRefreshes(pageFetch, (url, headers) => {
      return requestAsBrowser(url, { ...pageOptionsOf(pageFetch), headers });
    }).catch((error: Error) => {
      throw codeOf(error) === "missing_dependency" ? new Skipped(error.message) : error;
    });
  },
};
