import type { Meta, Node } from "../../board/records.ts";
import { oneLine } from "../../text/printable.ts";
import { SENTENCE_OPENERS } from "../../text/word-lists.ts";
import { wordKeys } from "../../text/words.ts";

// The strictest provider takes 400 characters and 50 words; Google reads only 32.
const MAX_NAME_CHARS = 120;
const MAX_WORDS_PER_NODE = 12;
const MAX_ALIASES = 2;
const MAX_LOCAL_ALIASES = 14;

// Other fields may hold the user's own notes and suspicions, which are not for a search engine.
const DISTINGUISHING_FIELDS =
  `search_hint disambiguator disambiguation occupation profession role job position description
  field affiliation organization organisation employer institution company industry location city country nationality`
    .split(/\s+/)
    .map(fieldKey);

type IsPrivate = (text: string) => boolean;

function fieldKey(field: string): string {
  return field.toLowerCase().replace(/[\s_-]/g, "");
}

/** A name as an exact phrase, without the quotes and backslashes that would end it. */
function phrase(name: string): string {
  return oneLine(name.replace(/["“”\\]/g, " "), MAX_NAME_CHARS).replace(/\s\S*…$|…$/, "");
}

function holds(words: string[], part: string[]): boolean {
  return ` ${words.join(" ")} `.includes(` ${part.join(" ")} `);
}

/** The name, and the aliases that would find other pages about it without finding its every namesake. */
function namesOf({ name, aliases }: Node, isPrivate: IsPrivate): string[] {
  const chosen = [phrase(name)];
  for (const alias of aliases.filter((each) => !isPrivate(each)).map(phrase)) {
    const words = wordKeys(alias);
    const known = chosen.map(wordKeys);
    const isBarePart = words.length === 1 && known.some((other) => holds(other, words));
    if (words.join("").length < 3 || isBarePart || known.some((other) => holds(words, other))) continue;
    const all = [...chosen, alias].join(" ");
    if (all.split(" ").length <= MAX_WORDS_PER_NODE && all.length <= MAX_NAME_CHARS) chosen.push(alias);
    if (chosen.length > MAX_ALIASES) break;
  }
  return chosen;
}

/** The head of a description: "poet" from "An English Romantic poet, drowned in 1822". */
function headOf(description: string, name: string): string | undefined {
  const taken = new Set(wordKeys(name));
  const words: string[] = [];
  for (const word of description.slice(0, 200).match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}'’-]*|[,;(]/gu) ?? []) {
    const isBreak = /^[,;(]$/.test(word) || SENTENCE_OPENERS.has(word.toLowerCase());
    if (isBreak && words.length > 0) break;
    if (!isBreak && !wordKeys(word).every((key) => taken.has(key))) words.push(word);
  }
  // In a proper name ("Yale University") the first word is the distinctive one.
  const head = words.findLast((word) => /^\p{Ll}/u.test(word)) ?? words[0];
  return head && head.length <= 30 ? head : undefined;
}

function distinguishingWord(name: string, meta: Meta, isPrivate: IsPrivate): string | undefined {
  const fields = new Map(Object.entries(meta).map(([field, value]) => [fieldKey(field), [value].flat()[0]]));
  const texts = DISTINGUISHING_FIELDS.map((field) => fields.get(field)).filter((value) => typeof value === "string");
  return texts
    .filter((text) => !isPrivate(text))
    .map((text) => headOf(text, name))
    .find(Boolean);
}

/**
 * The web query for a node or a pair: `("Lord Byron" OR "George Gordon Byron") "John Polidori" poet physician`.
 * An alias or description that `isPrivate` is left out.
 */
export function queryFor(nodes: Node[], isPrivate: IsPrivate = () => false): string {
  const names = nodes.map((node) => {
    const phrases = namesOf(node, isPrivate).map((name) => `"${name}"`);
    return phrases.length > 1 ? `(${phrases.join(" OR ")})` : phrases.join("");
  });
  const words = nodes.flatMap(({ name, meta }) => distinguishingWord(name, meta, isPrivate) ?? []);
  return [...names, ...new Set(words)].join(" ");
}

/**
 * The query for the board's own sources. It includes bare surnames, and omits `meta` words, which would have to match.
 */
export function localQueryFor(nodes: Node[]): string {
  const anyName = ({ name, aliases }: Node): string =>
    [name, ...aliases.slice(0, MAX_LOCAL_ALIASES)].map((one) => `"${phrase(one)}"`).join(" OR ");
  return nodes.map((node) => `(${anyName(node)})`).join(" ");
}
