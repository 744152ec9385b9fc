import type { Span } from "../text/span.ts";
import { type Source, startingIn } from "./sources.ts";

const MOST_SENTENCES = 3;
const PRONOUN = /\b(he|she|his|her|him|I|my|me|you|your|its?)\b/i;
// English only: in other languages the other signs decide.
const RELATION_WORD =
  /\b(m[ae]et\w*|marri\w+|wi[fv]e|husband|friend\w*|father|mother|daughter|son|sister|brother|cousin|lov\w+|wrote|letters?|visit\w*|introduc\w+|join\w+|acquaint\w+|intima\w+|together|stay\w+|found\w+|hired|paid|met|partner\w*|appointed|sued|owne?[sd])\b/i;

export interface ScoredQuote extends Span {
  score: number;
}

/** How well a stretch of text reads as a quotation. Indexes, tables of contents and headings read badly. */
function readability(text: string): number {
  const share = (pattern: RegExp): number => (text.match(pattern)?.length ?? 0) / text.length;
  let score = -Math.max(0, text.length - 300) / 150;
  if (text.length < 40) score -= 2;
  if (!/[.!?。！？]["'”’)\]]*$/.test(text)) score -= 2;
  if (share(/\d/g) > 0.06) score -= 4;
  if (share(/\p{Lu}/gu) > 0.11) score -= 4;
  if (/^(\p{Ll}|[[(])/u.test(text)) score -= 1.5;
  if (share(/_/g) * text.length > 1 || text.includes(" | ")) score -= 0.5;
  return score + (RELATION_WORD.test(text) ? 1.5 : 0);
}

/**
 * For each of `pairs` (ids joined by a line feed), the stretches of a passage that name both, with a score. A name that
 * could be two nodes counts for neither.
 */
export function quotesByPair(source: Source, passage: Span, pairs: Set<string>): Map<string, ScoredQuote[]> {
  const { found, fodder } = source;
  const sentences = startingIn(source.sentences, passage).map((sentence) => {
    const sure = startingIn(found.mentions, sentence).filter(({ nodeIds }) => nodeIds.length === 1);
    return { ...sentence, named: [...new Set(sure.flatMap(({ nodeIds }) => nodeIds))] };
  });
  const quotes = new Map<string, ScoredQuote[]>();
  const offer = (ones: string[], others: string[], span: Span, bonus: (text: string) => number): void => {
    const keys = ones.flatMap((a) => others.map((b) => [a, b].sort().join("\n"))).filter((key) => pairs.has(key));
    if (keys.length === 0) return;
    const text = fodder.text.slice(span.start, span.end);
    const quote = { start: span.start, end: span.end, score: bonus(text) + readability(text) };
    for (const key of new Set(keys)) quotes.set(key, [...(quotes.get(key) ?? []), quote]);
  };

  sentences.forEach((sentence, at) => {
    const { named } = sentence;
    offer(named, named, sentence, () => 10 - Math.max(0, named.length - 3));
    const implied = found.subjects.filter((nodeId) => !named.includes(nodeId));
    offer(named, implied, sentence, (text) => (PRONOUN.test(text) ? 2 : -2));
    const speaking = found.voices.filter((nodeId) => !named.includes(nodeId));
    offer(named, speaking, sentence, (text) => (PRONOUN.test(text) ? 1 : -3));
    sentences.slice(at + 1, at + MOST_SENTENCES).forEach((later, distance) => {
      const apart = distance * 2 + (later.paragraph === sentence.paragraph ? 0 : 4);
      const only = (one: string[], other: string[]): string[] => one.filter((nodeId) => !other.includes(nodeId));
      offer(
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
