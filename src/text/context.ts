import { COMPANY_WORDS, LEGAL_FORMS } from "./mentions/lexicon.ts";
import { isTitle, SURNAME_PARTICLES } from "./names/titles.ts";
import type { Span } from "./span.ts";
import { splitWords, wordKeys } from "./words.ts";

// Further away than this, the name is no longer what a "he" refers to.
const MAX_DISTANCE_CHARS = 3000;
const LINKING_WORDS = new Set(["the", "of", "and", "for"]);

const overlaps = (a: Span, b: Span): boolean => a.start < b.end && b.start < a.end;

/**
 * Where a stretch of text gives a name that is not a node: whole, or by a telling word such as the surname. A word
 * inside one of the `taken` spans or names belongs to someone else.
 */
export function placesOfName(
  text: string,
  within: Span,
  name: string,
  taken: { spans: Span[]; names: string[] },
): Span[] {
  const keys = wordKeys(name);
  const isTelling = (key: string): boolean =>
    key.length > 2 &&
    !isTitle(key) &&
    ![SURNAME_PARTICLES, LEGAL_FORMS, COMPANY_WORDS, LINKING_WORDS].some((set) => set.has(key));
  const words = splitWords(text.slice(within.start, within.end));
  const startsAt = (name: string[], at: number): boolean =>
    name.every((key, offset) => words[at + offset]?.key === key);
  const others = taken.names
    .map(wordKeys)
    .filter((other) => other.some((key) => isTelling(key) && !keys.includes(key)));
  return words.flatMap((word, at) => {
    if (!keys.includes(word.key)) return [];
    const place = { start: within.start + word.start, end: within.start + word.end };
    if (startsAt(keys, at)) return place;
    if (others.some((other) => other.some((_key, offset) => startsAt(other, at - offset)))) return [];
    const isName = isTelling(word.key) && !/\p{Ll}/u.test(text.charAt(place.start));
    return isName && !taken.spans.some((span) => overlaps(span, place)) ? place : [];
  });
}

/**
 * For each target that the cited sentences do not name, the nearest sentence that does: before them if there is one.
 * `names` holds the places at which each target is named, in order.
 */
export function contextSentences(cited: Span[], sentences: Span[], names: Span[][]): Span[] {
  const start = Math.min(...cited.map((span) => span.start));
  const end = Math.max(...cited.map((span) => span.end));
  const context: Span[] = [];
  for (const places of names) {
    if (places.some((place) => [...cited, ...context].some((span) => overlaps(span, place)))) continue;
    const nearest =
      places.findLast((place) => place.start < end && start - place.end < MAX_DISTANCE_CHARS) ??
      places.find((place) => place.start >= end && place.start - end < MAX_DISTANCE_CHARS / 4);
    const sentence = nearest && sentences.find((span) => overlaps(span, nearest));
    if (sentence) context.push({ start: sentence.start, end: sentence.end });
  }
  return context.sort((a, b) => a.start - b.start);
}
