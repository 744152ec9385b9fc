import type { Meta } from "../records.ts";
import { type JsonSchema, variantFor } from "../schema-shape.ts";

/** How statements with the same targets, stance and keys form memos: see docs/define-a-schema.md. */
export type Grouping = "tie" | "event" | "once";

const EVENTS = new Set(
  `paid donated donated_to lent lent_to gave gave_to funded bribed invested_in supported sold sold_to bought bought_from
  acquired met met_with visited hosted stayed_with travelled_with traveled_with introduced wrote_to emailed called
  wrote_about reviewed dedicated_to sued charged accused arrested quarrelled quarreled quarrelled_with quarreled_with
  criticised criticized attacked appointed`.split(/\s+/),
);
const ONCE_ONLY = new Set("married parent_of child_of father_of mother_of founded co_founded cofounded".split(" "));
const SYMMETRIC = new Set(
  `married sibling_of relative_of partner_of friend_of met met_with worked_with quarrelled quarreled quarrelled_with
  quarreled_with travelled_with traveled_with`.split(/\s+/),
);

/** The schema's marks decide. Where it has none, well-known names of kinds do. */
export function groupingOf(schema: JsonSchema | undefined, meta: Meta): Grouping {
  const { event, once } = (schema && variantFor(schema, meta)) ?? {};
  const kind = String(meta.kind);
  if (event) return "event";
  if (once) return "once";
  if (event === undefined && EVENTS.has(kind)) return "event";
  return once === undefined && ONCE_ONLY.has(kind) ? "once" : "tie";
}

/** With no schema, a marriage told from each side must still be one memo. */
export function isSymmetricFreeKind(kind: unknown): boolean {
  return SYMMETRIC.has(String(kind));
}
