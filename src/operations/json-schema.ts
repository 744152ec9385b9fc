import { z } from "zod";

/** A schema for other programs. Results are left open, so that a later release can add fields to them. */
export function publishedSchema(schema: z.ZodType, io: "input" | "output"): Record<string, unknown> {
  const { $schema: _dialect, ...json } = z.toJSONSchema(schema, {
    io,
    override({ jsonSchema }) {
      if (io === "output" && jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
      // Dialects disagree on how to write a tuple, and all read a plain list.
      if (!jsonSchema.prefixItems) return;
      jsonSchema.items = { anyOf: jsonSchema.prefixItems.filter((item) => typeof item === "object") };
      delete jsonSchema.prefixItems;
    },
  });
  return json;
}
