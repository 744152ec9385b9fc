import { join } from "node:path";
import type { z } from "zod";
import { openCache } from "../config/cache.ts";
import { type Account, commandSetup } from "./account.ts";

export interface CacheEntry<Value> {
  read(): Value | undefined;
  write(value: Value): void;
}

/** The cache entry for one request to one provider. It stores nothing if the terms or the settings forbid caching. */
export function cacheEntryFor<Value>(
  account: Account,
  schema: z.ZodType<Value>,
  request: object,
  fresh = false,
): CacheEntry<Value> {
  const { name, settings, baseUrl, config, terms, provider } = account;
  const maxAgeMs = settings.search.cache_hours * 3_600_000;
  if (terms || provider.local || maxAgeMs === 0) return { read: () => undefined, write: () => {} };
  const cache = openCache(join(settings.cacheDir, "search"), schema);
  const key = [name, baseUrl, commandSetup(config), config.model, request];
  return { read: () => (fresh ? undefined : cache.get(key, maxAgeMs)), write: (value) => cache.set(key, value) };
}
