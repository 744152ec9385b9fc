import type { Meta } from "../../../board/records.ts";
import { type JsonSchema, kindsOf, variantFor, variantsOf } from "../../../board/schema-shape.ts";
import { CorkboardError } from "../../../errors.ts";
import { oneLine } from "../../../text/printable.ts";
import { lettersOf } from "../columns.ts";
import { inColumn, schemaOfField } from "../node-rows.ts";
import { type ColumnFormat, typedValue } from "../values.ts";

const BODIES = ["organization", "organisation", "company", "institution"];
/** The kinds that may stand in for one that a schema lacks, the nearest first. */
const NEAREST_KINDS = new Map<string, string[]>([
  ...["individual", "human", "people"].map((kind): [string, string[]] => [kind, ["person"]]),
  ...["business", "firm", "corporation"].map((kind): [string, string[]] => [kind, ["company", ...BODIES]]),
  ...[...BODIES, "publicbody", "org"].map((kind): [string, string[]] => [kind, BODIES]),
]);
const FIELD_NAMES = new Map([
  ["born", ["born", "birthdate", "dateofbirth", "birth"]],
  ["died", ["died", "deathdate", "dateofdeath", "death"]],
]);

/** The kinds of which every node must have one. Empty if the schema leaves that open. */
export function requiredKinds(schema: JsonSchema | undefined): string[] {
  const kinds = schema ? variantsOf(schema).map(kindsOf) : [];
  return kinds.some((each) => each.length === 0) ? [] : kinds.flat();
}

/** The schema's name for a kind of node, if it has one. */
export function nodeKindIn(schema: JsonSchema | undefined, kind: string): string | undefined {
  const kinds = requiredKinds(schema);
  if (kinds.length === 0) return kind;
  const names = [lettersOf(kind), ...(NEAREST_KINDS.get(lettersOf(kind)) ?? [])];
  return names.map((name) => kinds.find((each) => lettersOf(each) === name)).find(Boolean);
}

/** A node's meta in the terms of the node schema. The fields that it has no place for are added to `leftOut`. */
export function fitNode(
  schema: JsonSchema | undefined,
  fields: Meta,
  format: ColumnFormat,
  leftOut: Set<string>,
): Meta {
  if (!schema) return fields;
  const { kind: written, ...rest } = fields;
  const kind = written === undefined ? undefined : nodeKindIn(schema, String(written));
  const variant = variantFor(schema, { kind });
  if (!variant) {
    const problem =
      written === undefined
        ? "Nothing says what kind of node it is"
        : `"${oneLine(String(written), 60)}" is no kind of node`;
    const advice =
      written === undefined
        ? "Give `kind`, a column such as source_kind, or a file of `nodes`"
        : "Add it to the schema";
    throw new CorkboardError(
      "schema_mismatch",
      `${problem}. ${advice}. The kinds are: ${requiredKinds(schema).join(", ")}`,
    );
  }
  const keys = Object.keys(variant.properties ?? {});
  const isOpen = !variant.properties || "additionalProperties" in variant;
  const meta: Meta = kind !== undefined && (isOpen || keys.includes("kind")) ? { kind } : {};
  const described: string[] = [];
  for (const [field, value] of Object.entries(rest)) {
    const names = FIELD_NAMES.get(field) ?? [lettersOf(field)];
    const key = keys.find((each) => names.includes(lettersOf(each)));
    const type = key ? schemaOfField(schema, meta, key) : {};
    const isTooVague = "format" in type && FIELD_NAMES.has(field) && !/^\d{4}-\d\d-\d\d$/.test(String(value));
    if (key && !isTooVague)
      meta[key] = typeof value === "string" ? inColumn(field, () => typedValue(value, type, format)) : value;
    else if (isOpen && !key) meta[field] = value;
    // These tell a node from its namesakes.
    else if (keys.includes("description") && !rest.description && /^(born|died|title|organization)$/.test(field)) {
      described.push(FIELD_NAMES.has(field) ? `${field} ${value}` : String(value));
    } else leftOut.add(field);
  }
  return described.length > 0 ? { ...meta, description: described.join(", ") } : meta;
}
