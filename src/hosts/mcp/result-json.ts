import { AGENT_PAGE_CHARS } from "../../operations/fields.ts";
import type { Outcome } from "../../operations/run.ts";
import { isPlainObject } from "../../text/hash.ts";

// Field names and escapes make JSON this much longer than the same words as text.
const JSON_OVERHEAD = 1.4;
// Tried in turn, until the result fits.
const LIMITS = [
  { chars: 1500, items: Number.POSITIVE_INFINITY },
  { chars: 600, items: 50 },
  { chars: 300, items: 20 },
  { chars: 300, items: 10 },
  { chars: 150, items: 5 },
];

// Cutting these would make a quote inexact, an address wrong, or a page skip what `next` passes over.
const KEPT_WHOLE = /^(quote|items|rows|columns|next|targetNodeIds|handOff)$|url$/i;

function shortened(value: unknown, key: string, limits: (typeof LIMITS)[number], text: string): unknown {
  const isKept = KEPT_WHOLE.test(key);
  if (typeof value === "string") {
    const isShownWhole = (): boolean => text.includes(value.trimEnd().slice(-60));
    if (value.length <= limits.chars || isKept || isShownWhole()) return value;
    return `${value.slice(0, limits.chars).toWellFormed()}…`;
  }
  if (Array.isArray(value)) {
    return value.slice(0, isKept ? undefined : limits.items).map((item) => shortened(item, "", limits, text));
  }
  if (!isPlainObject(value) || isKept) return value;
  return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, shortened(inner, name, limits, text)]));
}

/** A result's JSON at about the size of a page of text, with its notices. Some clients show a model nothing else. */
export function resultJson({ output, text, notices }: Outcome): Record<string, unknown> {
  const whole = JSON.parse(JSON.stringify(output));
  const maxChars = Math.max(AGENT_PAGE_CHARS, text.length) * JSON_OVERHEAD;
  let [json, notice] = [whole, ""];
  for (const limits of LIMITS) {
    if (JSON.stringify(json).length <= maxChars) break;
    json = shortened(whole, "", limits, text);
    const lists = Number.isFinite(limits.items) ? `, and lists to their first ${limits.items} entries` : "";
    notice = `To fit, long texts in this result are cut at "…"${lists}. Ask for less at a time to get more of each.`;
  }
  const all = JSON.stringify(json) === JSON.stringify(whole) ? notices : [...notices, notice];
  return all.length > 0 ? { ...json, notices: all } : json;
}
