import { unescape as unescapeUrl } from "node:querystring";
import { foldName } from "./fold.ts";
import { isPlainObject } from "./hash.ts";
import { findMentions, type NamedNode, type NameIndex } from "./mentions.ts";
import type { Span } from "./span.ts";
import { WITHHELD } from "./withheld-mark.ts";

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

export const WITHHOLDS_NOTHING: Withholder = {
  find: () => [],
  text: (text) => text,
  deep: (value) => value,
  isNamedIn: () => false,
};

// Between the words of a name, also as JSON and URLs write white space.
const GAP = "(?:\\\\[nrt]|%[0-9a-f]{2}|[^\\p{L}\\p{N}])*";
const CASED_LETTER = "[\\p{Ll}\\p{Lu}]";
/** Fields whose values are made from names, in lower case. */
const IDENTIFIER_FIELD = /(^id|Ids?|_ids?|^next|url|^path|^subject|^folded)$/i;
/** An inflected name keeps all but its last few letters. */
const ENDING_LETTERS = 3;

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

/** A person's name surname first, and the surname alone. */
function personalForms({ name, kind = "person" }: NamedNode): string[] {
  const words = wordsOf(name.split(",").reverse().join(" "));
  const surname = words.at(-1) ?? "";
  if (kind !== "person" || !/^\p{Lu}\p{L}{2}/u.test(surname)) return [];
  return [words.join(" "), [surname, ...words.slice(0, -1)].join(" "), surname];
}

/** Matches the names in any case, with any separator between words. Caseless scripts need no word boundary. */
function patternFor(names: string[]): RegExp {
  const choices = [...new Set(names.map((name) => wordsOf(name).join(GAP)))].filter(Boolean);
  const longestFirst = choices.sort((a, b) => b.length - a.length).join("|");
  return new RegExp(
    `(?:(?<!${CASED_LETTER})|(?<=\\\\[nrt]|%[0-9a-f]{2}))(?:${longestFirst || "(?!)"})(?!${CASED_LETTER})`,
    "giu",
  );
}

/** `nameIndex` holds all of the board's names, so that a public namesake is told from a private one. */
export function withholderFor(
  hidden: NamedNode[],
  nameIndex: () => NameIndex,
  isPublicId: (id: string) => boolean,
): Withholder {
  if (hidden.length === 0) return WITHHOLDS_NOTHING;
  const hiddenIds = new Set(hidden.map((node) => node.nodeId));
  const names = hidden.flatMap((node) => [node.name, ...node.aliases, ...personalForms(node)]);
  const pattern = patternFor([...names, ...names.map(foldName)]);
  const stems = names
    .flatMap((name) => wordsOf(foldName(name)))
    .map((word) => word.slice(0, Math.max(4, word.length - ENDING_LETTERS)));
  const anyStem = new RegExp([...new Set(stems)].join("|") || "(?!)", "u");

  const find = (text: string, isIdentifier = false): Span[] => {
    if (!anyStem.test(foldName(text))) return [];
    const { mentions } = findMentions(text, nameIndex());
    const spans: Span[] = mentions.filter(({ nodeIds }) => nodeIds.some((id) => hiddenIds.has(id)));
    const ofPublicNodes = mentions.filter(({ nodeIds, open }) => !open && !nodeIds.some((id) => hiddenIds.has(id)));
    // The matcher skips what it is unsure of. That is withheld too, unless it is one word that means something else.
    for (const { 0: match, index: start } of text.matchAll(pattern)) {
      const end = start + match.length;
      const isOneWord = wordsOf(match).length === 1 && match.length < 30;
      const isSomeoneElse = ofPublicNodes.some((mention) => mention.start <= start && mention.end >= end);
      const isInAddress =
        isIdentifier ||
        /[/_@=]$/.test(text.slice(Math.max(0, start - 1), start)) ||
        /^([/_@]|\.\w)/.test(text.slice(end, end + 2));
      const isCommonWord =
        /^\p{Ll}+$/u.test(match) &&
        !isInAddress &&
        !names.includes(match) &&
        names.some((name) => foldName(name) === foldName(match));
      if (!isOneWord || !(isSomeoneElse || isCommonWord)) spans.push({ start, end });
    }
    return spans.sort((a, b) => a.start - b.start || b.end - a.end);
  };
  const text = (value: string): string => withhold(value, find(value));
  const deep = (value: unknown, field = ""): unknown => {
    if (typeof value === "string")
      return withhold(value, find(value, IDENTIFIER_FIELD.test(field) && !isPublicId(value)));
    if (Array.isArray(value)) return value.map((item) => deep(item, field));
    if (!isPlainObject(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [text(key), deep(item, key)]));
  };
  return {
    find: (value) => find(value),
    text,
    deep: <Value>(value: Value): Value => deep(value) as Value,
    isNamedIn: (address) => unescapeUrl(address).search(pattern) >= 0,
  };
}
