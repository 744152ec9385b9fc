import { z } from "zod";
import { codeOf } from "../../errors.ts";
import { pause } from "../../net/abort.ts";
import { type Reply, request } from "../../net/client.ts";
import { isLoopback, isOffline, looksPrivate } from "../../net/guard.ts";
import { serviceUrl } from "../../net/service.ts";
import { isWebUrl } from "../../text/url.ts";
import { ProblemError } from "../problem.ts";
import { limitsOf, type PageFetch, parseJsonReply, type Retrieved, Skipped, type Step } from "../step.ts";
import { requireShareable } from "./outside.ts";

const LOOKUP_LIMIT_MS = 10_000;
const GAP_MS = 1000;
const COOLDOWN_MS = 60_000;

const Timestamp = z.string().regex(/^\d{4,14}$/);
const Availability = z.object({ archived_snapshots: z.object({ closest: z.object({ timestamp: Timestamp }) }) });
const Captures = z.array(z.array(z.string()));

/** "20190304120000" as an ISO time. */
export function timeOfCapture(timestamp: string): string {
  const full = timestamp + "00000101000000".slice(timestamp.length);
  return full.replace(/^(....)(..)(..)(..)(..)(..)$/, "$1-$2-$3T$4:$5:$6.000Z");
}

export function mementoTime(reply: Reply): string | undefined {
  const time = Date.parse(reply.headers.get("memento-datetime") ?? "");
  return Number.isNaN(time) ? undefined : new Date(time).toISOString();
}

/** The Wayback Machine step. One instance rate-limits a whole batch, and starts a cooldown when the archive is down. */
export function wayback(): Step {
  let nextAt = 0;
  let cooldownUntil = 0;

  async function ask(pageFetch: PageFetch, address: string, timeoutMs: number): Promise<Reply> {
    const url = serviceUrl(pageFetch.settings, "wayback", address);
    const wait = Math.max(0, nextAt - Date.now());
    if (!looksPrivate(new URL(url).hostname)) nextAt = Date.now() + wait + GAP_MS;
    if (Date.now() >= cooldownUntil) await pause(wait, pageFetch.signal);
    if (Date.now() < cooldownUntil)
      throw new ProblemError("unreachable", "The Wayback Machine was out of reach just now.");
    const reply = await request(url, { ...limitsOf(pageFetch, "service"), timeoutMs }).catch((error: unknown) => {
      if (["network_failed", "timed_out"].includes(codeOf(error) ?? "")) cooldownUntil = Date.now() + COOLDOWN_MS;
      throw error;
    });
    if (reply.status === 429) cooldownUntil = Date.now() + COOLDOWN_MS;
    return reply;
  }

  async function capture(pageFetch: PageFetch, timestamp: string): Promise<Retrieved> {
    const reply = await ask(
      pageFetch,
      `https://web.archive.org/web/${timestamp}id_/${pageFetch.url}`,
      pageFetch.timeoutMs,
    );
    // The archive may have sent us on to a nearby capture, or along a redirect that it recorded.
    const [, base, served = timestamp, original = ""] = /^(.*?\/web\/)(\d{4,14})id_\/(.*)$/.exec(reply.url) ?? [];
    const url = isWebUrl(original) ? original : pageFetch.url;
    const at = mementoTime(reply) ?? timeOfCapture(served);
    return { ...reply, url, snapshot: { url: base ? `${base}${served}/${url}` : reply.url, at } };
  }

  return {
    name: "wayback",
    setting: "wayback",
    remedy: "archive",
    async *get(pageFetch) {
      const lookup = serviceUrl(pageFetch.settings, "wayback", "https://archive.org/wayback/available");
      await requireShareable(pageFetch, lookup);
      if (isOffline() && !isLoopback(new URL(lookup).hostname)) throw new Skipped("CORKBOARD_OFFLINE is set.");
      const limit = Math.min(LOOKUP_LIMIT_MS, pageFetch.timeoutMs);
      const page = `url=${encodeURIComponent(pageFetch.url)}`;
      const available = parseJsonReply(
        await ask(pageFetch, `https://archive.org/wayback/available?${page}`, limit),
        Availability,
      );
      const closest = available?.archived_snapshots.closest.timestamp;
      if (closest) yield await capture(pageFetch, closest);

      // "None" from the first lookup may only mean that it is busy, and the newest capture may be of a block page.
      const query = `${page}&output=json&fl=timestamp,original,statuscode,mimetype&filter=statuscode:200&collapse=digest&limit=-3`;
      const listing = await ask(pageFetch, `https://web.archive.org/cdx/search/cdx?${query}`, limit);
      const listed = (parseJsonReply(listing, Captures) ?? []).flatMap(
        ([time]) => Timestamp.safeParse(time).data ?? [],
      );
      for (const timestamp of listed.sort().reverse())
        if (timestamp !== closest) yield await capture(pageFetch, timestamp);
      if (listing.status === 429 || listing.status >= 500) {
        throw new ProblemError("unreachable", `The Wayback Machine answered HTTP ${listing.status}.`);
      }
      throw new ProblemError("gone", "The Wayback Machine has no usable copy.");
    },
  };
}
