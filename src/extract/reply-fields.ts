import type { Meta } from "../board/records.ts";
import { type JsonSchema, variantFor } from "../board/schema-shape.ts";
import { slugify } from "../text/fold.ts";
import type { PromptDocument } from "./prompt.ts";

function takesText(field: JsonSchema): boolean {
  const choices = field.enum ?? (field.const === undefined ? undefined : [field.const]);
  if (choices) return choices.some((choice) => typeof choice === "string");
  const members = field.anyOf ?? field.oneOf;
  if (members) return members.some(takesText);
  return field.type === undefined ? !field.$ref : [field.type].flat().includes("string");
}

/** Reply values are strings, so other types are parsed as JSON. Invalid JSON is left for the schema to report. */
function decoded(value: unknown, field: JsonSchema | undefined): unknown {
  if (typeof value !== "string" || !field || takesText(field)) return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}

/** Removes the prompt's sentence numbers and namesake ids from free text. */
function withoutLabels(value: unknown, document: PromptDocument): unknown {
  if (Array.isArray(value)) return value.map((item) => withoutLabels(item, document));
  if (typeof value !== "string") return value;
  let text = value.replace(/ ?\[\d{1,3}(, ?\d{1,3})*\]/g, "");
  for (const [label, { name }] of document.entities) text = text.replaceAll(label, () => name);
  return text;
}

/** A memo's `meta` from the kind and fields in a reply. */
export function metaFrom(
  reply: { kind?: string; fields: { name: string; value?: unknown }[] | Meta },
  schema: JsonSchema | undefined,
  document: PromptDocument,
): Meta {
  const variant = schema && variantFor(schema, { kind: reply.kind });
  const given = Array.isArray(reply.fields)
    ? reply.fields.map(({ name, value }) => [name, value] as const)
    : Object.entries(reply.fields);
  const fields = given
    .filter(([name, value]) => name !== "kind" && value !== "" && value !== null && value !== undefined)
    .map(([name, value]) => [name, withoutLabels(decoded(value, variant?.properties?.[name]), document)]);
  // With no schema, "Friend of" and "friend_of" are one kind.
  const kind = schema ? reply.kind : slugify(reply.kind ?? "").replaceAll("-", "_") || undefined;
  const hasKind = kind !== undefined && (!variant || variant.properties?.kind !== undefined);
  return Object.fromEntries(hasKind ? [["kind", kind], ...fields] : fields);
}
