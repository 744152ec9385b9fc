import { readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { openCache } from "../config/cache.ts";
import type { Settings } from "../config/settings.ts";
import { Fetched } from "./outcome.ts";

const KEPT_MS = 15 * 60_000;

export interface PageCache {
  get(key: string): Fetched | undefined;
  set(key: string, fetched: Fetched): void;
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
  const cache = openCache(folder, Fetched);
  sweep(folder);
  // A page from a private host is served only while that host is allowed.
  return {
    get: (key) => cache.get([key, settings.network.allow], KEPT_MS),
    set: (key, fetched) => cache.set([key, settings.network.allow], Fetched.parse(fetched)),
  };
}
