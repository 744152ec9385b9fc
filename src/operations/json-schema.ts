import { z } from "zod";

/** The JSON Schema given to clients. Outputs allow extra properties, so that a later release can add fields. */
export function publishedSchema(schema: z.ZodType, io: "input" | "output"): Record<string, unknown> {
  const { $schema: _dialect, ...json } = z.toJSONSchema(schema, {
    io,
    override({ jsonSchema }) {
      if (io === "output" && jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
      // JSON Schema dialects write tuples differently, but all accept a plain array.
      if (!jsonSchema.prefixItems) return;
      jsonSchema.items = { anyOf: jsonSchema.prefixItems.filter((item) => typeof item === "object") };
      delete jsonSchema.prefixItems;
    },
  });
  return json;
}
