import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { z } from "zod";
import { canonicalJson, sha256 } from "../text/hash.ts";
import { writeFileAtomically } from "./files.ts";

/**
 * A JSON cache with one file per hashed key, so processes and boards can share a folder. Safe to delete at any time.
 */
export interface Cache<Value> {
  get(key: unknown, maxAgeMs?: number): Value | undefined;
  set(key: unknown, value: Value): void;
}

export function openCache<Value>(folder: string, schema: z.ZodType<Value>): Cache<Value> {
  const pathOf = (key: unknown): string => {
    const hash = sha256(canonicalJson(key));
    return join(folder, hash.slice(0, 2), `${hash}.json`);
  };
  return {
    get(key, maxAgeMs) {
      const path = pathOf(key);
      try {
        if (maxAgeMs !== undefined && Date.now() - statSync(path).mtimeMs >= maxAgeMs) return undefined;
        return schema.parse(JSON.parse(readFileSync(path, "utf8")));
      } catch {
        return undefined; // A damaged entry is a miss, and the next answer replaces it.
      }
    },
    set(key, value) {
      try {
        writeFileAtomically(pathOf(key), JSON.stringify(value), { mode: 0o600 });
      } catch {
        // An answer that was paid for must reach its caller even when it cannot be kept. `doctor` reports the folder.
      }
    },
  };
}

/** How many entries below a folder cannot be read. */
export function damagedCacheEntries(folder: string): number {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
  return names.filter((name) => {
    try {
      if (name.endsWith(".json")) JSON.parse(readFileSync(join(folder, name), "utf8"));
      return false;
    } catch {
      return true;
    }
  }).length;
}
