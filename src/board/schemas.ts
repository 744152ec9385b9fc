import { existsSync, readFileSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import { z } from "zod";
import { userCodeLoader } from "../config/user-code.ts";
import { CorkboardError, messageOf } from "../errors.ts";
import { decodeText } from "../read/decode.ts";
import { sha256 } from "../text/hash.ts";
import { validate } from "../text/validate.ts";
import { followSchema } from "./claims/regroup.ts";
import type { Corkboard } from "./corkboard.ts";
import { now, readInfo, writeInfo } from "./info.ts";
import { Meta } from "./records.ts";
import type { JsonSchema } from "./schema-shape.ts";

type SchemaRole = "node" | "memo";

export interface MetaSchema {
  zod: z.ZodType;
  json: JsonSchema;
  /** `json` as text, as the database keeps it. */
  stored: string;
}

const MAX_META_CHARS = 100_000;
const loaded = new Map<string, MetaSchema>();

function cachedSchema(key: string, make: () => MetaSchema): MetaSchema {
  const schema = loaded.get(key) ?? make();
  loaded.set(key, schema);
  return schema;
}

function explainLoadFailure(error: unknown, path: string): CorkboardError {
  const trace = `${messageOf(error)}\n${error instanceof Error ? error.stack : ""}`;
  const line = trace.split(`${basename(path)}:`)[1]?.match(/^\d+/)?.[0];
  const cause = messageOf(error).split("\n")[0]?.trim();
  return new CorkboardError("invalid_schema", `${path}${line ? `, line ${line}` : ""}: ${cause}`, { cause: error });
}

function runSchemaFile(path: string, name: string): MetaSchema {
  let exported: unknown;
  try {
    const source = decodeText(readFileSync(path)).text;
    exported = (userCodeLoader().evalModule(source, { filename: path, forceTranspile: true }) as Meta)[name];
  } catch (error) {
    throw explainLoadFailure(error, path);
  }
  if (!(exported instanceof z.ZodType)) {
    throw new CorkboardError(
      "invalid_schema",
      `${path} does not export a zod schema called ${name}, as config.toml says.`,
    );
  }
  const stored = JSON.stringify(z.toJSONSchema(exported, { io: "input", unrepresentable: "any" }));
  return { zod: exported, json: JSON.parse(stored), stored };
}

function schemaFromCode(dir: string, reference: string): MetaSchema {
  const [file = "", name = ""] = reference.split(":");
  const path = [".ts", ".js", ".mjs", ""].map((ending) => resolve(dir, file + ending)).find(existsSync);
  if (!path)
    throw new CorkboardError("invalid_schema", `config.toml names "${reference}", but there is no ${file}.ts.`);
  const { mtimeMs, size } = statSync(path);
  return cachedSchema(`${path}:${name}:${mtimeMs}:${size}`, () => runSchemaFile(path, name));
}

/** The schema as the database keeps it. Runs none of the board's code. */
export function storedSchema(board: Corkboard, role: SchemaRole): MetaSchema | undefined {
  const stored = readInfo(board.db, `${role}_schema`);
  if (stored === undefined) return undefined;
  return cachedSchema(stored, () => ({ zod: z.fromJSONSchema(JSON.parse(stored)), json: JSON.parse(stored), stored }));
}

/** Changes whenever the memo schema does, which makes every passage worth reading again. */
export function memoSchemaHash(board: Corkboard): string {
  return sha256(readInfo(board.db, "memo_schema") ?? "").slice(0, 12);
}

/** The schema that writes must meet: the board's own code if it is trusted, and otherwise the stored copy. */
export function activeSchema(board: Corkboard, role: SchemaRole): MetaSchema | undefined {
  const reference = board.settings.schemas[role];
  if (!board.trusted) {
    const stored = storedSchema(board, role);
    if (stored || !reference) return stored;
    throw new CorkboardError(
      "untrusted_board",
      "This board's schema is code that you have not approved here. Read schemas.ts and config.toml, " +
        "then run `corkboard trust` (in pi, /corkboard-trust).",
    );
  }
  const schema = reference ? schemaFromCode(board.dir, reference) : undefined;
  if (schema?.stored !== readInfo(board.db, `${role}_schema`)) {
    board.db.write(() => {
      const before = JSON.parse(readInfo(board.db, `${role}_schema`) ?? "null") ?? undefined;
      writeInfo(board.db, `${role}_schema`, schema?.stored);
      if (role !== "memo") return;
      followSchema(board, before, schema?.json);
      board.db.run("INSERT OR IGNORE INTO unindexed (fodder_id) SELECT DISTINCT fodder_id FROM readings");
      board.db.run("UPDATE memo_checks SET checked = 0, misfit = NULL");
      writeInfo(board.db, "memo_schema_since", now());
    });
  }
  return schema;
}

/** `meta` as it will be stored: checked, with the schema's defaults, as plain JSON. */
export function checkMeta(schema: MetaSchema | undefined, meta: Meta, what: string): Meta {
  const checked = schema ? validate(schema.zod, meta, `The meta of ${what}`, "schema_mismatch") : meta;
  const parsed = validate(Meta, checked, `The meta of ${what}`, "schema_mismatch");
  // zod would drop unknown fields silently.
  const unknown = Object.keys(meta).filter((key) => meta[key] !== undefined && !(key in parsed));
  if (unknown.length > 0) {
    throw new CorkboardError("schema_mismatch", `The schema has no field "${unknown.join('", "')}" for ${what}.`);
  }
  let json: string;
  try {
    json = JSON.stringify(parsed);
  } catch (error) {
    throw new CorkboardError("invalid_input", `The meta of ${what} cannot be stored as JSON: ${messageOf(error)}`);
  }
  if (json.length > MAX_META_CHARS) {
    throw new CorkboardError("too_large", `The meta of ${what} is over 100,000 characters. Add long text as a source.`);
  }
  return JSON.parse(json);
}
