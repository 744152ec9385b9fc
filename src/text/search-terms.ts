import { type NamedNode, nameForms } from "./mentions/name-forms.ts";
import { abjadSpellings, isAbjad, withPrefixes } from "./names/abjads.ts";
import { stemsOf } from "./names/inflection.ts";
import { waysToWrite } from "./names/organization-words.ts";
import { isUnspaced, wordKeys } from "./words.ts";

const LONGEST_JOINED_NAME = 10;
const WORDS_SOUGHT = 4;

/** The text as words for an FTS5 table. Scripts without spaces become one character a word, found as phrases. */
export function indexableText(text: string): string {
  return wordKeys(text).join(" ");
}

/** An FTS5 query that finds every document that can mention the node. Empty if its names have no words. */
export function mentionQuery(node: Omit<NamedNode, "nodeId">): string {
  const queries = nameForms(node).map(({ person, keys }) => {
    if (keys.some(isUnspaced)) return `"${keys.join(" ")}"`;
    const sought = person ? person.family.split(" ") : keys.slice(0, WORDS_SOUGHT);
    return `(${sought.map(anyFormOf).join(" AND ")})`;
  });
  return [...new Set(queries)].join(" OR ");
}

/** Keys hold only letters, marks and digits, so quotation marks make them safe. */
function anyFormOf(key: string): string {
  const spellings = isAbjad(key)
    ? abjadSpellings(key).flatMap((word) => [word, ...withPrefixes(word)])
    : [key, ...waysToWrite(key)];
  // Xiaolin is also written Xiao-lin.
  const halves =
    /^[a-z]+$/.test(key) && key.length <= LONGEST_JOINED_NAME
      ? [...key].slice(1).map((_, at) => `${key.slice(0, at + 1)} ${key.slice(at + 1)}`)
      : [];
  const terms = [...[...spellings, ...halves].map((term) => `"${term}"`), ...stemsOf(key).map((stem) => `"${stem}"*`)];
  return `(${[...new Set(terms)].join(" OR ")})`;
}
