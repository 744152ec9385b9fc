import { readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { openCache } from "../config/cache.ts";
import type { Settings } from "../config/settings.ts";
import { Fetched } from "../scrape/outcome.ts";

const KEPT_MS = 15 * 60_000;
const MOST_KEPT_BYTES = 4 * 2 ** 20;

const Entry = Fetched.extend({ bytes: z.string().optional() });

/** With its `bytes`, a page that was read outside a board can be stored on one. */
type CachedPage = Fetched & { bytes?: Uint8Array };

export interface PageCache {
  get(key: string): CachedPage | undefined;
  set(key: string, page: CachedPage): void;
}

function sweep(folder: string): void {
  try {
    for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
      const path = join(folder, name);
      if (/[0-9a-f]{64}\.json$/.test(name) && Date.now() - statSync(path).mtimeMs > KEPT_MS) rmSync(path);
    }
  } catch {
    // There is no cache yet, or another process is sweeping it.
  }
}

/** Pages as they were read in the last 15 minutes, so that paging through one costs nothing. */
export function openPageCache(settings: Settings): PageCache {
  const folder = join(settings.cacheDir, "pages");
  const cache = openCache(folder, Entry);
  sweep(folder);
  // A page from a private host is served only while that host is allowed.
  return {
    get(key): CachedPage | undefined {
      const entry = cache.get([key, settings.network.allow], KEPT_MS);
      return entry && { ...entry, bytes: entry.bytes === undefined ? undefined : Buffer.from(entry.bytes, "base64") };
    },
    set(key, { bytes, ...page }): void {
      const kept = bytes && bytes.length <= MOST_KEPT_BYTES ? Buffer.from(bytes).toString("base64") : undefined;
      cache.set([key, settings.network.allow], { ...page, bytes: kept });
    },
  };
}
