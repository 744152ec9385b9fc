import { isTitle } from "../names/titles.ts";
import { splitSpan } from "../segment.ts";
import type { Span } from "../span.ts";
import { words } from "../word-lists.ts";
import { documentFeatures } from "./document-features.ts";
import { inEnglish } from "./english.ts";
import { localFeatures } from "./local-features.ts";
import { type Phrase, phrasesOf, probabilitiesOf } from "./phrases.ts";
import { type Token, tokenize } from "./tokens.ts";
import { COMMON, PLACE_LABELS, type Vocabulary } from "./vocabulary.ts";
import { scoresOf } from "./weights.ts";

export type NameKind = "person" | "organization";

export interface TaggedName extends Span {
  kind: NameKind;
  /** The model's probability that these words are a name. */
  confidence: number;
  /** It ends in a word that is common in lower case, as "Hunt" and "God" do. */
  isEverydayWord: boolean;
  /** It ends in a word that is usually a place or a people, as "Florence" and "Christian" are. */
  isPlaceWord: boolean;
}

export type Tagger = (text: string) => TaggedName[];

const LEAST_CONFIDENCE = 0.35;
/** A longer text is read in parts, which bounds the memory used. */
const MOST_CHARS = 1_000_000;
/** Titles that are part of a name however long it is. */
const PERSONAL_TITLES = words("sir dame lord lady mrs madame mme");

/** "Mrs. Shelley" is not "Shelley", so a title stays with a name that needs it. The model marks names without. */
function withTitle(tokens: Token[], { from, to }: Phrase): number {
  const before = tokens[from - 1]?.type;
  if (before?.form !== "capitalised" || !isTitle(before.lower)) return from;
  return from === to || PERSONAL_TITLES.has(before.lower) ? from - 1 : from;
}

/** The likeliest names that do not overlap, in order. */
function choose(tokens: Token[], phrases: Phrase[], probabilities: Float32Array): TaggedName[] {
  const likely = phrases.flatMap((phrase, index) => {
    const person = probabilities[2 * index] as number;
    const organization = probabilities[2 * index + 1] as number;
    if (Math.max(person, organization) < LEAST_CONFIDENCE) return [];
    return { ...phrase, isPerson: person > organization, confidence: person + organization };
  });
  const taken = new Uint8Array(tokens.length);
  const names: TaggedName[] = [];
  for (const { isPerson, confidence, ...phrase } of likely.sort((a, b) => b.confidence - a.confidence)) {
    const from = isPerson ? withTitle(tokens, phrase) : phrase.from;
    if (taken.subarray(from, phrase.to + 1).includes(1)) continue;
    taken.fill(1, from, phrase.to + 1);
    const { start } = tokens[from] as Token;
    const { end, type } = tokens[phrase.to] as Token;
    const ending = { isEverydayWord: type.lowerCommonness >= COMMON, isPlaceWord: PLACE_LABELS.has(type.label) };
    names.push({ start, end, kind: isPerson ? "person" : "organization", confidence, ...ending });
  }
  return names.sort((a, b) => a.start - b.start);
}

/** Finds the names of people and organizations in the English paragraphs of a text. */
export function taggerFrom(vocabulary: Vocabulary, weights: Float32Array): Tagger {
  const tag: Tagger = (text) => {
    const tokens = tokenize(text, vocabulary);
    const english = inEnglish(tokens);
    const phrases = phrasesOf(tokens).filter(({ from }) => english[from]);
    const local = scoresOf(phrases, localFeatures(tokens, phrases, vocabulary("\n")), weights);
    const scores = scoresOf(phrases, documentFeatures(tokens, phrases, local), weights, local);
    return choose(tokens, phrases, probabilitiesOf(phrases, scores));
  };
  return (text) =>
    splitSpan(text, { start: 0, end: text.length }, MOST_CHARS).flatMap(({ start, end }) =>
      tag(text.slice(start, end)).map((name) => ({ ...name, start: start + name.start, end: start + name.end })),
    );
}
