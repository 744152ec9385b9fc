import { append } from "../text/mentions/name-index.ts";
import { voicesAt } from "../text/mentions.ts";
import type { Span } from "../text/span.ts";
import { proseOf } from "./prose.ts";
import { connection, readability } from "./quote-scores.ts";
import { type Source, startingIn } from "./sources.ts";

const MAX_SENTENCES = 3;
// A sentence with more mentions than this is a list, so all its pairs get the same score.
const MAX_MENTIONS = 12;
const PRONOUN = /\b(he|she|his|her|him|I|my|me|you|your|its?)\b/i;

export interface ScoredQuote extends Span {
  score: number;
}

/**
 * For each of `pairs` (ids joined by a line feed), the scored spans of a passage that name both nodes. Ambiguous
 * mentions are ignored, and so are indexes, credits and the like.
 */
export function quotesByPair(source: Source, passage: Span, pairs: Set<string>): Map<string, ScoredQuote[]> {
  const { found, fodder } = source;
  const prose = proseOf(source);
  const sentences = startingIn(source.sentences, passage).map((sentence) => {
    const mentions = prose.has(sentence) ? startingIn(found.mentions, sentence) : [];
    const unambiguous = mentions.filter(({ open }) => !open);
    return { ...sentence, unambiguous, named: [...new Set(unambiguous.flatMap(({ nodeIds }) => nodeIds))] };
  });
  const quotes = new Map<string, ScoredQuote[]>();
  const addQuote = (
    ones: string[],
    others: string[],
    span: Span,
    bonus: (text: string, key: string) => number,
  ): void => {
    const keys = ones.flatMap((a) => others.map((b) => [a, b].sort().join("\n"))).filter((key) => pairs.has(key));
    if (keys.length === 0) return;
    const text = fodder.text.slice(span.start, span.end);
    const readabilityScore = readability(text);
    for (const key of new Set(keys))
      append(quotes, key, { start: span.start, end: span.end, score: bonus(text, key) + readabilityScore });
  };

  sentences.forEach((sentence, at) => {
    const { named, unambiguous } = sentence;
    addQuote(named, named, sentence, (_text, key) => {
      if (unambiguous.length > MAX_MENTIONS) return 5;
      const [ones = [], others = []] = key
        .split("\n")
        .map((nodeId) => unambiguous.filter(({ nodeIds }) => nodeIds[0] === nodeId));
      const scores = ones.flatMap((one) => others.map((other) => connection(fodder.text, sentence, one, other)));
      return 11 - Math.max(0, named.length - 2) / 2 + Math.max(...scores);
    });
    const implied = found.subjects.filter((nodeId) => !named.includes(nodeId));
    addQuote(named, implied, sentence, (text) => (PRONOUN.test(text) ? 2 : -2));
    const speaking = voicesAt(found, sentence.end - 1).filter((nodeId) => !named.includes(nodeId));
    addQuote(named, speaking, sentence, (text) => (PRONOUN.test(text) ? 1 : -3));
    sentences.slice(at + 1, at + MAX_SENTENCES).forEach((later, distance) => {
      const apart = distance * 2 + (later.paragraph === sentence.paragraph ? 0 : 4);
      const only = (one: string[], other: string[]): string[] => one.filter((nodeId) => !other.includes(nodeId));
      addQuote(
        only(named, later.named),
        only(later.named, named),
        { start: sentence.start, end: later.end },
        () => 6 - apart,
      );
    });
  });
  return quotes;
}

/** The best few, with no overlap, and none much worse than the first. */
export function bestOf(quotes: ScoredQuote[], count: number): ScoredQuote[] {
  const chosen: ScoredQuote[] = [];
  for (const quote of quotes.toSorted((a, b) => b.score - a.score || a.start - b.start)) {
    if (chosen.length === count || quote.score < (chosen[0]?.score ?? quote.score) - 3) break;
    if (chosen.every(({ start, end }) => quote.end <= start || quote.start >= end)) chosen.push(quote);
  }
  return chosen;
}
