import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { openCache } from "../config/cache.ts";
import type { Settings } from "../config/settings.ts";
import { CorkboardError } from "../errors.ts";
import { request } from "../net/client.ts";
import { isOffline } from "../net/guard.ts";
import { serviceUrl, userAgent } from "../net/service.ts";
import { waitForWikimedia } from "../search/pace.ts";
import { oneLine } from "../text/printable.ts";

const ENDPOINTS = {
  wikidata: "https://www.wikidata.org/w/api.php?format=json",
  wikipedia: "https://en.wikipedia.org/w/api.php?format=json&formatversion=2",
};
const CACHE_MS = 30 * 24 * 3600 * 1000;
const TRIES = 3;
const LONGEST_WAIT_S = 65;

const ApiError = z.object({ error: z.object({ info: z.string() }) });

/** One call's requests to Wikidata and Wikipedia: one at a time, paced and cached. */
export class Wikimedia {
  readonly #settings: Settings;
  readonly #signal: AbortSignal | undefined;
  #nextAt = 0;

  constructor(settings: Settings, signal?: AbortSignal) {
    this.#settings = settings;
    this.#signal = signal;
  }

  async get<Reply>(
    site: keyof typeof ENDPOINTS,
    parameters: Record<string, string>,
    schema: z.ZodType<Reply>,
  ): Promise<Reply> {
    const url = serviceUrl(this.#settings, site, `${ENDPOINTS[site]}&${new URLSearchParams(parameters)}`);
    const cache = openCache(join(this.#settings.cacheDir, "wikimedia"), schema);
    const cached = cache.get(url, CACHE_MS);
    if (cached) return cached;
    const json = await this.#fetchJson(site, url);
    const refusal = ApiError.safeParse(json).data?.error.info;
    const reply = refusal === undefined ? schema.safeParse(json).data : undefined;
    if (!reply) throw failure(site, refusal ?? "its reply was not what its API describes");
    cache.set(url, reply);
    return reply;
  }

  async #fetchJson(site: string, url: string): Promise<unknown> {
    const settings = this.#settings;
    const signal = this.#signal;
    for (let tries = 1; ; tries++) {
      await sleep(Math.max(0, this.#nextAt - Date.now()), undefined, { signal });
      if (!settings.providers[site]?.base_url && !isOffline()) await waitForWikimedia(settings, signal);
      const headers = { "user-agent": userAgent(settings.search.contact), accept: "application/json" };
      const reply = await request(url, { settings, purpose: "service", headers, signal });
      if (reply.status === 200) return jsonOf(reply.body);
      const waitS = secondsToWait(reply.headers.get("retry-after"));
      const isBusy = reply.status === 429 || reply.status === 503;
      if (!isBusy || tries === TRIES || waitS > LONGEST_WAIT_S) throw failure(site, `HTTP ${reply.status}`);
      this.#nextAt = Date.now() + waitS * 1000;
    }
  }
}

function secondsToWait(retryAfter: string | null): number {
  const seconds = /^\d+$/.test(retryAfter ?? "")
    ? Number(retryAfter)
    : (Date.parse(retryAfter ?? "") - Date.now()) / 1000;
  return Number.isNaN(seconds) ? 5 : seconds;
}

function jsonOf(body: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(body));
  } catch {
    return undefined;
  }
}

function failure(site: string, why: string): CorkboardError {
  return new CorkboardError("network_failed", `Could not ask ${site}: ${oneLine(why, 200)}.`);
}
