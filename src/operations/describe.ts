import { z } from "zod";
import type { Operation } from "./operation.ts";

export interface FieldSchema {
  type?: string;
  description?: string;
  default?: unknown;
  enum?: unknown[];
  const?: unknown;
  items?: FieldSchema;
  prefixItems?: FieldSchema[];
  anyOf?: FieldSchema[];
  properties?: Record<string, FieldSchema>;
  required?: string[];
}

export interface Field {
  name: string;
  schema: FieldSchema;
  required: boolean;
}

export function fieldsOf(operation: Operation): Field[] {
  const { properties = {}, required = [] } = z.toJSONSchema(operation.input, { io: "input" }) as FieldSchema;
  return Object.entries(properties).map(([name, schema]) => ({ name, schema, required: required.includes(name) }));
}

/** A type as a TypeScript reader would write it. */
export function typeText(schema: FieldSchema): string {
  if (schema.const !== undefined) return JSON.stringify(schema.const);
  if (schema.enum) return schema.enum.map((choice) => JSON.stringify(choice)).join(" | ");
  if (schema.anyOf) return schema.anyOf.map(typeText).join(" | ");
  if (schema.prefixItems) return `[${schema.prefixItems.map(typeText).join(", ")}]`;
  if (schema.items)
    return schema.items.enum || schema.items.anyOf ? `(${typeText(schema.items)})[]` : `${typeText(schema.items)}[]`;
  if (schema.properties) return `{ ${Object.keys(schema.properties).join(", ")} }`;
  return schema.type ?? "JSON";
}

export function defaultText({ default: value }: FieldSchema): string {
  const isEmpty = value === undefined || value === false || ["[]", "{}"].includes(JSON.stringify(value));
  return isEmpty ? "" : ` Default: ${JSON.stringify(value)}.`;
}

export function describeFields(operation: Operation): string {
  const lines = fieldsOf(operation).map(({ name, schema, required }) => {
    return `  ${name}${required ? "" : "?"}: ${typeText(schema)}. ${schema.description ?? ""}${defaultText(schema)}`;
  });
  return lines.join("\n") || "  (no arguments)";
}
