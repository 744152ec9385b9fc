import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { parse } from "smol-toml";
import { z } from "zod";
import { isPlainObject } from "../text/hash.ts";
import { isInside } from "./files.ts";
import { homePath } from "./home.ts";
import { SettingsFile } from "./sections/index.ts";
import { marks } from "./sections/marks.ts";
import { checkSettings, knownKeys, readSettingsFile, schemaOfKey, type TomlTable, unwrap } from "./settings-file.ts";

export type Settings = z.output<typeof SettingsFile> & {
  /** The board's `caches/`, or the user's when there is no board. */
  cacheDir: string;
  /** Privileged keys that were passed over because the board is not trusted. */
  ignored: string[];
  /** @internal The keys of `[llm]` that the user set, as opposed to defaults. */
  llmKeysSet: string[];
};

interface Layer {
  table: TomlTable;
  folder: string;
  trusted: boolean;
}

function environmentLayer(): Layer {
  const table: Record<string, TomlTable> = {};
  for (const path of knownKeys().filter((keys) => keys.length === 2)) {
    const [section = "", key = ""] = path;
    const text = process.env[variableFor(path)];
    if (!text) continue;
    const schema = schemaOfKey(schemaOfKey(SettingsFile, section), key);
    table[section] = { ...table[section], [key]: schema ? environmentValue(text, unwrap(schema)) : text };
  }
  checkSettings(table, (path) => `The variable ${variableFor(path.slice(0, 2))}`);
  return { table, folder: process.cwd(), trusted: true };
}

function variableFor(path: string[]): string {
  return `CORKBOARD_${path.join("_").toUpperCase()}`;
}

function environmentValue(text: string, schema: z.core.$ZodType): unknown {
  if (schema instanceof z.ZodString) return text;
  try {
    return parse(`value = ${text}`).value;
  } catch {
    return schema instanceof z.ZodArray ? text.split(",").map((item) => item.trim()) : text;
  }
}

function overlay(base: TomlTable, layer: Layer, ignored: string[], schema: z.core.$ZodType, path: string[]): TomlTable {
  const merged = new Map(Object.entries(base));
  for (const [key, value] of Object.entries(layer.table)) {
    const inner = schemaOfKey(schema, key);
    const mark = inner && marks.get(inner)?.mark;
    const earlier = merged.get(key);
    const location = mark === "path" ? resolve(layer.folder, String(value).replace(/^~(?=[/\\])/, homedir())) : "";
    if (!layer.trusted && (mark === "privileged" || (mark === "path" && !isInside(layer.folder, location)))) {
      ignored.push([...path, key].join("."));
    } else if (mark === "path") {
      merged.set(key, location);
    } else if (mark === "cap" && typeof earlier === "number") {
      merged.set(key, Math.min(earlier, Number(value)));
    } else if (inner && isPlainObject(value)) {
      const below = isPlainObject(earlier) ? earlier : {};
      merged.set(key, overlay(below, { ...layer, table: value }, ignored, inner, [...path, key]));
    } else {
      merged.set(key, value);
    }
  }
  return Object.fromEntries(merged);
}

/** Loads settings. The environment overrides the board's config.toml, which overrides the user's. */
export function loadSettings(board?: { dir: string; trusted: boolean }): Settings {
  const fileLayer = (folder: string, trusted: boolean): Layer => {
    return { table: readSettingsFile(join(folder, "config.toml")), folder, trusted };
  };
  const layers = [fileLayer(homePath(), true), ...(board ? [fileLayer(board.dir, board.trusted)] : [])];
  const ignored: string[] = [];
  const table = [...layers, environmentLayer()].reduce<TomlTable>(
    (base, layer) => overlay(base, layer, ignored, SettingsFile, []),
    {},
  );
  const llmKeysSet = isPlainObject(table.llm) ? Object.keys(table.llm) : [];
  return { ...SettingsFile.parse(table), cacheDir: join(board?.dir ?? homePath(), "caches"), ignored, llmKeysSet };
}
