import { z } from "zod";
import { isPlainObject } from "../text/hash.ts";
import { Failure } from "./failure.ts";
import type { Fields, ResultLink } from "./provider.ts";

// Vendors leave fields out, send null and change types, so replies are read field by field: one odd field must not
// cost the whole reply.
const Text = z.union([z.string(), z.array(z.string()).transform((parts) => parts.join(" … "))]);

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The value at a dotted path. */
export function at(json: unknown, path: string): unknown {
  const step = (value: unknown, key: string): unknown => {
    return typeof value === "object" && value !== null ? (value as Fields)[key] : undefined;
  };
  return (path ? path.split(".").reduce(step, json) : json) ?? undefined;
}

/** The first of these paths that holds any text. */
export function textAt(json: unknown, ...paths: string[]): string | undefined {
  return paths.map((path) => Text.safeParse(at(json, path)).data).find((text) => text?.trim());
}

export function numberAt(json: unknown, path: string): number | undefined {
  return z.number().nonnegative().safeParse(at(json, path)).data;
}

/** The list at a path, or only its items of one `type`. */
export function listAt(json: unknown, path: string, type?: string): unknown[] {
  const items = z.array(z.unknown()).safeParse(at(json, path)).data ?? [];
  return type === undefined ? items : items.filter((item) => at(item, "type") === type);
}

/** The message in an error body, from any of the fields that vendors commonly use. */
export function errorMessageIn(json: unknown): string | undefined {
  const places = "error.message error.detail error.info detail.error error detail message errors.0.message error.code";
  const [error, message] = [textAt(json, "error"), textAt(json, "message")];
  // With both, `error` is only a heading.
  return error && message && error !== message ? `${error}: ${message}` : textAt(json, ...places.split(" "));
}

function unexpected(json: unknown, path: string): Failure {
  return new Failure("malformed", errorMessageIn(json) ?? `The reply has no "${path}".`);
}

export function requiredAt(json: unknown, path: string): unknown {
  const value = at(json, path);
  if (value === undefined) throw unexpected(json, path);
  return value;
}

export function requiredText(json: unknown, path: string): string {
  const text = textAt(json, path);
  if (text === undefined) throw unexpected(json, path);
  return text;
}

/**
 * A reply's list of results. A missing list means "none" only beside one of the `envelope` fields that a good reply
 * has: any other JSON must not pass for "nothing found".
 */
export function rowsAt(json: unknown, path: string, envelope: string[] = []): unknown[] {
  const rows = at(json, path);
  const hasFailed = at(json, "error") || at(json, "success") === false;
  if (Array.isArray(rows) && (rows.length > 0 || !hasFailed)) return rows;
  if (rows === undefined && !hasFailed && envelope.some((field) => at(json, field) !== undefined)) return [];
  throw unexpected(json, path);
}

type LinkField = "url" | "title" | "snippet" | "date" | "text";

/** Reads links from rows. `names` gives the paths that differ from a link's own field names, with "|" between choices. */
export function linksIn(rows: unknown[], names: Partial<Record<LinkField, string>> = {}): ResultLink[] {
  return rows.map((row) => {
    const read = (field: LinkField): string | undefined => textAt(row, ...(names[field] ?? field).split("|"));
    return {
      url: read("url") ?? "",
      title: read("title"),
      snippet: read("snippet"),
      date: read("date"),
      text: names.text ? read("text") : undefined,
    };
  });
}

/** The JSON events of a server-sent stream. */
export function eventsIn(stream: string): unknown[] {
  const lines = stream.split(/\r?\n/).filter((line) => line.startsWith("data:"));
  return lines.map((line) => parseJson(line.slice(5))).filter((event) => event !== undefined);
}

/** Deep-merges objects, later ones winning. Undefined values are skipped. */
export function mergeFields(...layers: (Fields | undefined)[]): Fields {
  const merged = new Map<string, unknown>();
  for (const [name, value] of layers.flatMap((layer) => Object.entries(layer ?? {}))) {
    const earlier = merged.get(name);
    if (isPlainObject(value)) merged.set(name, mergeFields(isPlainObject(earlier) ? earlier : {}, value));
    else if (value !== undefined) merged.set(name, value);
  }
  return Object.fromEntries(merged);
}
