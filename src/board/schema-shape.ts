import type { Meta } from "./records.ts";

/** The part of JSON Schema that we read. The marks (`symmetric` and below) come from zod's `.meta()`. */
export interface JsonSchema {
  type?: string | string[];
  description?: string;
  const?: unknown;
  enum?: unknown[];
  properties?: Record<string, JsonSchema>;
  required?: string[];
  items?: JsonSchema;
  oneOf?: JsonSchema[];
  anyOf?: JsonSchema[];
  $ref?: string;
  $defs?: Record<string, JsonSchema>;
  /** On a kind: the order of its targets means nothing. */
  symmetric?: boolean;
  /** On a kind: each statement tells an occasion of its own. */
  event?: boolean;
  /** On a kind: it can be true only once for its targets. */
  once?: boolean;
  /** On a kind: what each target is, in order, such as ["mentor", "pupil"]. */
  targets?: string[];
  /** On a field: statements that differ in it are different memos. */
  key?: boolean;
}

/** The objects that a schema allows: the members of a union, or itself. */
export function variantsOf(schema: JsonSchema, root: JsonSchema = schema): JsonSchema[] {
  const target = schema.$ref && root.$defs?.[schema.$ref.replace("#/$defs/", "")];
  if (target) return variantsOf(target, root);
  const members = schema.oneOf ?? schema.anyOf;
  return members ? members.flatMap((member) => variantsOf(member, root)) : [schema];
}

/** The values that a variant allows for `kind`. Empty when it does not fix them. */
export function kindsOf(variant: JsonSchema): string[] {
  const kind = variant.properties?.kind;
  return (kind?.const === undefined ? (kind?.enum ?? []) : [kind.const]).map(String);
}

export function variantFor(schema: JsonSchema, meta: Meta): JsonSchema | undefined {
  const variants = variantsOf(schema);
  const named = variants.find((variant) => kindsOf(variant).includes(String(meta.kind)));
  return named ?? variants.find((variant) => kindsOf(variant).length === 0);
}

/** `.meta()` before `.nullable()` lands inside the union that the latter makes. */
export function isKey(field: JsonSchema): boolean {
  return field.key === true || (field.anyOf ?? []).some(isKey);
}
