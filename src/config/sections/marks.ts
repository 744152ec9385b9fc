import { z } from "zod";

/**
 * How a setting is treated beyond its type. A `privileged` one is ignored in a board the user has not trusted.
 * A `path` is relative to its file, and privileged when it leaves the board. Of several values for a `cap`, the lowest wins.
 */
export type Mark = "privileged" | "path" | "cap";

export const marks = z.registry<{ mark: Mark }>();

/** Call it last: the mark is tied to this schema instance, and zod methods return new ones. */
export function marked<Schema extends z.ZodType>(mark: Mark, schema: Schema): Schema {
  marks.add(schema, { mark });
  return schema;
}
