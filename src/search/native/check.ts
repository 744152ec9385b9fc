import type { Capability } from "../../config/sections/search.ts";
import { CorkboardError } from "../../errors.ts";
import { editDistance, nearest } from "../../text/nearest.ts";
import type { Fields, Provider } from "../provider.ts";
import { describeNative, typeOf } from "./describe.ts";
import { NATIVE_FIELDS } from "./fields.ts";

type ByProvider = Record<string, Fields> | undefined;

const bare = (name: string): string => name.toLowerCase().replace(/[_-]/g, "");

/** A query string has no types, so "2" and "true" mean there what 2 and true do. */
function readingsOf(value: unknown): unknown[] {
  return typeof value === "string" && /^(true|false|\d+)$/.test(value) ? [value, JSON.parse(value)] : [value];
}

function problemWith(provider: string, capability: Capability, name: string, value: unknown): string | undefined {
  const known = NATIVE_FIELDS[provider]?.[capability] ?? {};
  const schema = Object.hasOwn(known, name) ? known[name] : undefined;
  if (schema) {
    const isValid = value == null || readingsOf(value).some((reading) => schema.safeParse(reading).success);
    return isValid ? undefined : `expected ${typeOf(schema)}.`;
  }
  const meant = nearest(name, Object.keys(known));
  const isTypo =
    meant !== undefined && name.length > 4 && name.length < 100 && editDistance(bare(name), bare(meant)) <= 1;
  return isTypo ? `there is no such field. Did you mean "${meant}"?` : undefined;
}

/**
 * Throws on a wrong value or a misspelt name among a caller's native fields. Any other field that we do not know is let
 * through, since vendors add them.
 */
export function checkNative(capability: Capability, given: ByProvider): void {
  for (const [provider, fields] of Object.entries(given ?? {})) {
    for (const [name, value] of Object.entries(fields)) {
      const problem = problemWith(provider, capability, name, value);
      if (!problem) continue;
      const known = describeNative(provider, capability);
      throw new CorkboardError("invalid_input", `native.${provider}.${name}: ${problem}\nIts fields: ${known}`);
    }
  }
}

/** The caller's fields for one provider. A model gets only those listed, since others could raise its cost unseen. */
export function callerFields({ name, tier }: Provider, capability: Capability, given: ByProvider): Fields {
  const fields = given?.[name] ?? {};
  if (tier !== "model") return fields;
  const known = Object.entries(NATIVE_FIELDS[name]?.[capability] ?? {});
  return Object.fromEntries(
    known.filter(([field, schema]) => schema.safeParse(fields[field]).success).map(([field]) => [field, fields[field]]),
  );
}

export function dropsCallerFields(provider: Provider, capability: Capability, given: ByProvider): boolean {
  return (
    Object.keys(callerFields(provider, capability, given)).length < Object.keys(given?.[provider.name] ?? {}).length
  );
}
