import { z } from "zod";
import type { Capability } from "../../config/sections/search.ts";
import { NATIVE_FIELDS } from "./fields.ts";

export function typeOf(schema: z.core.$ZodType): string {
  if (schema instanceof z.ZodEnum) return schema.options.join("|");
  if (schema instanceof z.ZodLiteral) return [...new Set([...schema.values].map(String))].join("|");
  if (schema instanceof z.ZodUnion)
    return schema.options
      .map(typeOf)
      .join("|")
      .replace(/\|string$/, "|…");
  if (schema instanceof z.ZodOptional) return typeOf(schema.unwrap());
  if (schema instanceof z.ZodObject) return `{ ${listOf(schema.shape)} }`;
  if (schema instanceof z.ZodNumber) {
    const isBounded = (schema.maxValue ?? Number.POSITIVE_INFINITY) < Number.MAX_SAFE_INTEGER;
    return isBounded ? `${schema.minValue} to ${schema.maxValue}` : `${schema.minValue} or more`;
  }
  return schema instanceof z.ZodRecord ? "object" : schema._zod.def.type;
}

function listOf(fields: Record<string, z.core.$ZodType>): string {
  return Object.entries(fields)
    .map(([name, schema]) => `${name} (${typeOf(schema)})`)
    .join(", ");
}

/** One provider's native fields in a line, or "" if we know none. */
export function describeNative(provider: string, capability: Capability): string {
  return listOf(NATIVE_FIELDS[provider]?.[capability] ?? {});
}

export function nativeHelp(capability: Capability): string {
  const providers = Object.keys(NATIVE_FIELDS).filter((name) => NATIVE_FIELDS[name]?.[capability]);
  return ["Fields of `native`:", ...providers.map((name) => `  ${name}: ${describeNative(name, capability)}`)].join(
    "\n",
  );
}
