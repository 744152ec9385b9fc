import { z } from "zod";
import { SettingsFile } from "../../src/config/sections/index.ts";
import { type Mark, marks } from "../../src/config/sections/marks.ts";
import { unwrap } from "../../src/config/settings-file.ts";
import type { FieldSchema } from "../../src/operations/describe.ts";

interface Setting {
  key: string;
  schema: FieldSchema;
  marks: Mark[];
}

function below(schema: z.core.$ZodType, path: string[], inherited: Mark[]): Setting[] {
  const inner = unwrap(schema);
  const mark = marks.get(schema)?.mark;
  const all = mark ? [...inherited, mark] : inherited;
  if (path.length === 1 && inner instanceof z.ZodRecord) return below(inner.def.valueType, [...path, "NAME"], all);
  const isTable = inner instanceof z.ZodObject && (path.length < 2 || path.at(-1) === "NAME");
  if (!isTable)
    return [{ key: path.join("."), schema: z.toJSONSchema(schema, { io: "input" }) as FieldSchema, marks: all }];
  return Object.entries<z.ZodType>(inner.shape).flatMap(([key, value]) => below(value, [...path, key], all));
}

/** Every key of config.toml. */
export function listSettings(): Setting[] {
  return below(SettingsFile, [], []);
}
