import { unescape as unescapeUrl } from "node:querystring";
import type { Corkboard } from "../board/corkboard.ts";
import { nameIndexOf } from "../board/name-index.ts";
import type { Node } from "../board/records.ts";
import { foldName } from "../text/fold.ts";
import { findMentions } from "../text/mentions.ts";
import type { Span } from "../text/span.ts";
import { WITHHELD } from "./data.ts";

/** Keeps the names of private nodes out of public text: a public source or a summary can name them too. */
export interface Withholder {
  /** Where a text names a private node, in order. */
  find(text: string): Span[];
  text(text: string): string;
  /** The same for every string inside a JSON value. */
  deep<Value>(value: Value): Value;
  /** Whether an address or a file's name spells out a private name. */
  isNamedIn(address: string): boolean;
}

/** The part of `text` within `range`, with each of `spans` withheld. */
export function withhold(text: string, spans: Span[], range: Span = { start: 0, end: text.length }): string {
  let result = "";
  let at = range.start;
  for (const span of spans) {
    if (span.end <= at || span.start >= range.end) continue;
    if (span.start >= at || at === range.start) result += text.slice(at, Math.max(at, span.start)) + WITHHELD;
    at = span.end;
  }
  return result + text.slice(Math.min(at, range.end), range.end);
}

function wordsOf(name: string): string[] {
  return name.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
}

function surnameOf({ name, meta }: Node): string[] {
  const isPerson = meta.kind === undefined || meta.kind === "person";
  return isPerson
    ? wordsOf(name)
        .slice(-1)
        .filter((word) => /^\p{Lu}\p{L}{2}/u.test(word))
    : [];
}

/** Matches the names in any case, with any separator between words. Caseless scripts need no word boundary. */
function patternFor(names: string[]): RegExp {
  const edge = "[\\p{Ll}\\p{Lu}]";
  const choices = names.map((name) => wordsOf(name).join("[^\\p{L}\\p{N}]*")).filter(Boolean);
  const longestFirst = choices.sort((a, b) => b.length - a.length).join("|");
  return new RegExp(`(?<!${edge})(?:${longestFirst || "(?!)"})(?!${edge})`, "giu");
}

export function withholderFor(board: Corkboard, hidden: Node[]): Withholder {
  const hiddenIds = new Set(hidden.map((node) => node.nodeId));
  const names = hidden.flatMap((node) => [node.name, ...node.aliases, ...surnameOf(node)]);
  const pattern = patternFor([...names, ...names.map(foldName)]);

  const find = (text: string): Span[] => {
    if (hidden.length === 0) return [];
    const { mentions } = findMentions(text, nameIndexOf(board));
    const spans: Span[] = mentions.filter(({ nodeIds }) => nodeIds.some((id) => hiddenIds.has(id)));
    // The matcher skips uncertain mentions, but those must be withheld too, unless they are part of a longer name.
    for (const match of text.matchAll(pattern)) {
      const [start, end] = [match.index, match.index + match[0].length];
      const isPart = mentions.some((it) => it.start <= start && it.end >= end && it.end - it.start > end - start);
      const isCommonWord = /^\p{Ll}+$/u.test(match[0]) && !names.includes(match[0]);
      if (!isPart && !isCommonWord) spans.push({ start, end });
    }
    return spans.sort((a, b) => a.start - b.start || b.end - a.end);
  };
  const text = (value: string): string => withhold(value, find(value));
  const deep = (value: unknown): unknown => {
    if (typeof value === "string") return text(value);
    if (Array.isArray(value)) return value.map(deep);
    if (value === null || typeof value !== "object") return value;
    return Object.fromEntries(Object.entries(value).map(([key, field]) => [text(key), deep(field)]));
  };
  return {
    find,
    text,
    deep: <Value>(value: Value): Value => (hidden.length === 0 ? value : (deep(value) as Value)),
    isNamedIn: (address) => hidden.length > 0 && unescapeUrl(address).search(pattern) >= 0,
  };
}
