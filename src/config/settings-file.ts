import { existsSync, readFileSync } from "node:fs";
import { parse, TomlError } from "smol-toml";
import { z } from "zod";
import { CorkboardError, messageOf } from "../errors.ts";
import { type DecodedText, decodeText } from "../read/decode.ts";
import { isPlainObject } from "../text/hash.ts";
import { mayBeMisread } from "../text/misread.ts";
import { nearest } from "../text/nearest.ts";
import { SettingsFile } from "./sections/index.ts";

export type TomlTable = Record<string, unknown>;

export function unwrap(schema: z.core.$ZodType): z.core.$ZodType {
  const wraps = schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault;
  return wraps ? unwrap(schema.def.innerType) : schema;
}

/** The schema of one key in a table, if the table has such a key. */
export function schemaOfKey(table: z.core.$ZodType | undefined, key: string): z.core.$ZodType | undefined {
  const inner = table && unwrap(table);
  if (inner instanceof z.ZodObject) return Object.hasOwn(inner.shape, key) ? inner.shape[key] : undefined;
  return inner instanceof z.ZodRecord ? inner.def.valueType : undefined;
}

/** Every fixed key below a table, as paths. */
export function knownKeys(table: z.core.$ZodType = SettingsFile): string[][] {
  const inner = unwrap(table);
  if (!(inner instanceof z.ZodObject)) return [[]];
  return Object.entries<z.ZodType>(inner.shape).flatMap(([key, schema]) =>
    knownKeys(schema).map((path) => [key, ...path]),
  );
}

/** Normalises case and hyphens in known keys (`[Budget]`, `Max_USD`). User-chosen keys stay as typed. */
function foldKeys(value: unknown, schema: z.core.$ZodType | undefined): unknown {
  if (!schema || !isPlainObject(value)) return value;
  const fixed = unwrap(schema) instanceof z.ZodObject || schema === SettingsFile.shape.providers;
  const entries = Object.entries(value).map(([typed, inner]) => {
    const folded = typed.toLowerCase().replace(/-/g, "_");
    const key = fixed && !Object.hasOwn(value, folded) && schemaOfKey(schema, folded) ? folded : typed;
    return [key, foldKeys(inner, schemaOfKey(schema, key))];
  });
  return Object.fromEntries(entries);
}

function lineOf(source: string, path: string[]): number {
  const lines = source.toLowerCase().split("\n");
  let line = 0;
  for (const key of path) {
    const found = lines.findIndex(
      (text, index) => index >= line && (text.split(/[#=]/)[0] ?? "").split(/[^\w-]+/).includes(key.toLowerCase()),
    );
    if (found >= 0) line = found;
  }
  return line + 1;
}

function explainUnknown(table: string[], key: string): string {
  const parent = table.reduce<z.core.$ZodType | undefined>(schemaOfKey, SettingsFile);
  const inner = parent && unwrap(parent);
  const siblings = inner instanceof z.ZodObject ? Object.keys(inner.shape) : [];
  const misplaced = knownKeys().find((path) => path.length > 1 && path.at(-1) === key);
  const guess = misplaced ?? [...table, nearest(key, siblings)];
  return `unknown key "${[...table, key].join(".")}". Did you mean "${guess.join(".")}"?`;
}

/** Throws on the first wrong setting. `locate` says where it was written. */
export function checkSettings(table: TomlTable, locate: (path: string[]) => string): void {
  const issue = SettingsFile.safeParse(table).error?.issues[0];
  if (!issue) return;
  const path = issue.path.map(String);
  const unknown = issue.code === "unrecognized_keys" ? issue.keys[0] : undefined;
  const problem = unknown === undefined ? `${path.join(".")}: ${issue.message}.` : explainUnknown(path, unknown);
  throw new CorkboardError(
    "invalid_config",
    `${locate(unknown === undefined ? path : [...path, unknown])}: ${problem}`,
  );
}

function parseToml(source: string, path: string): unknown {
  try {
    return parse(source);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // The parser's own message quotes the line, which may hold a key.
    const cause = error.message.split("\n")[0]?.replace("Invalid TOML document: ", "");
    const line = source.split("\n")[error.line - 1] ?? "";
    let hint = "";
    if (/[“”‘’]/.test(line)) hint = ' Use straight quotation marks (").';
    else if (/"[^"]*\\/.test(line)) hint = " Put a path with backslashes in single quotes.";
    throw new CorkboardError("invalid_config", `${path}, line ${error.line}: ${cause}.${hint}`);
  }
}

/** What one config.toml sets, checked, with no defaults filled in. A missing file sets nothing. */
export function readSettingsFile(path: string): TomlTable {
  if (!existsSync(path)) return {};
  let decoded: DecodedText;
  try {
    decoded = decodeText(readFileSync(path));
  } catch (error) {
    throw new CorkboardError("invalid_config", `Could not read ${path}: ${messageOf(error)}`);
  }
  const source = decoded.text.replace(/\r\n?/g, "\n").replace(/\u00a0/g, " ");
  const table = foldKeys(parseToml(source, path), SettingsFile) as TomlTable;
  if (decoded.guessed && mayBeMisread(JSON.stringify(table))) {
    throw new CorkboardError("invalid_config", `${path} is in a code page that cannot be told. Save it as UTF-8.`);
  }
  checkSettings(table, (keys) => `${path}, line ${lineOf(source, keys)}`);
  return table;
}
