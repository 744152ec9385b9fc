import { memoize } from "./memoize.ts";
import { segment } from "./segment.ts";
import type { Span } from "./span.ts";
import type { Stemmer } from "./stems.ts";
import { splitWords, type Word, wordKeys } from "./words.ts";

/** A word of a query, with its other endings. */
export interface WordPattern {
  /** How the key of every match starts. */
  prefix: string;
  /** Whether a match may be longer than the prefix. */
  hasEndings: boolean;
  matches(written: string): boolean;
}

/** Every group must be found. A group is a choice of phrases, and a phrase is a row of words. */
export type WordQuery = WordPattern[][][];

const SHORTEST_STEMMED = 3;
const keyOf = (word: string): string => wordKeys(word).join("");

function patternOf(written: string, stem: Stemmer | undefined): WordPattern {
  const key = keyOf(written);
  if (!stem || key.length < SHORTEST_STEMMED || /\d/.test(key)) {
    return { prefix: key, hasEndings: false, matches: (word) => keyOf(word) === key };
  }
  // Stemmers need the accents, but a query or a text may lack them.
  const stemsOf = (word: string): string[] =>
    // They leave "sue" and "die" whole, but cut "sued" and "died" to two letters.
    [keyOf(stem(word.normalize().toLowerCase())), stem(keyOf(word))].map((one) => one.replace(/^(..)e$/, "$1"));
  const stems = stemsOf(written);
  let length = 0;
  while (length < key.length && stems.every((one) => one[length] === key[length])) length++;
  // A stem's last letter may not be in every form: "marri" is also the stem of "marry".
  if (length > 2 && stems.some((one) => one.length === length && /[eil]$/.test(one))) length--;
  const matches = (word: string): boolean =>
    keyOf(word).length >= SHORTEST_STEMMED && stemsOf(word).some((one) => stems.includes(one));
  return { prefix: key.slice(0, Math.max(length, 2)), hasEndings: true, matches: memoize(matches) };
}

/** With no stemmer, words match only as they are written, whatever their case and accents. */
export function wordQueryOf(groups: string[][], stem: Stemmer | undefined): WordQuery {
  const phraseOf = (term: string): WordPattern[] =>
    splitWords(term).map(({ start, end }) => patternOf(term.slice(start, end), stem));
  return groups.map((terms) => terms.map(phraseOf));
}

/** The stretches between blank lines that may hold a match. Only these are split into words. */
function* likelyStretches(text: string, query: WordQuery): Generator<Span> {
  const longest = (phrase: WordPattern[]): string =>
    phrase.reduce((best, { prefix }) => (prefix.length > best.length ? prefix : best), "");
  // Keys hold only letters, marks and digits. Any letter outside ASCII may fold to those of a key.
  const signs = query.map(
    (phrases) => `${phrases.map(longest).join("|")}|[\\xaa\\xad\\xb5\\xba\\xc0-\\u200d\\u2070-\\uffff]`,
  );
  const first = new RegExp(signs[0] ?? "$^", "gi");
  const others = signs.slice(1).map((sign) => new RegExp(sign, "i"));
  const blank = text.includes("\r\n\r\n") ? "\r\n\r\n" : "\n\n";
  for (let found = first.exec(text); found; found = first.exec(text)) {
    const start = Math.max(0, text.lastIndexOf(blank, found.index));
    const next = text.indexOf(blank, found.index);
    const end = next < 0 ? text.length : next;
    if (others.every((sign) => sign.test(text.slice(start, end)))) yield { start, end };
    first.lastIndex = end;
  }
}

function matchesOf(text: string, words: Word[], phrases: WordPattern[][]): Span[] {
  const fits = (pattern: WordPattern, word: Word | undefined): boolean =>
    word?.key.startsWith(pattern.prefix) === true && pattern.matches(text.slice(word.start, word.end));
  const spans: Span[] = [];
  for (let at = 0; at < words.length; at++) {
    for (const phrase of phrases) {
      if (!phrase.every((pattern, nth) => fits(pattern, words[at + nth]))) continue;
      spans.push({ start: words[at]?.start ?? 0, end: words[at + phrase.length - 1]?.end ?? 0 });
    }
  }
  return spans;
}

/** The sentences that hold every group of the query. A phrase that runs on past a sentence takes the next along. */
export function findSentences(text: string, query: WordQuery): Span[] {
  const hits: Span[] = [];
  for (const stretch of likelyStretches(text, query)) {
    const part = text.slice(stretch.start, stretch.end);
    const words = splitWords(part);
    const groups = query.map((phrases) => matchesOf(part, words, phrases).reverse());
    if (groups.some((matches) => matches.length === 0)) continue;
    const { sentences } = segment(part);
    for (const [at, { start, end }] of sentences.entries()) {
      const reaches = groups.map((matches) => {
        let reach = 0;
        while ((matches.at(-1)?.start ?? end) < end) reach = Math.max(reach, matches.pop()?.end ?? 0);
        return reach;
      });
      if (reaches.includes(0)) continue;
      let last = at;
      while ((sentences[last]?.end ?? Infinity) < Math.max(...reaches)) last++;
      hits.push({ start: stretch.start + start, end: stretch.start + (sentences[last]?.end ?? end) });
    }
  }
  return hits;
}
