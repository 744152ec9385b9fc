import { countLeading } from "../binary-search.ts";
import type { Analysis } from "../mentions/analyse.ts";
import { append, type NameIndex } from "../mentions/name-index.ts";
import type { Segments } from "../segment.ts";
import type { Span } from "../span.ts";
import { wordKeys } from "../words.ts";
import { type Anchor, REACH } from "./links.ts";

/** The chosen sentences by number, each with the anchors it was chosen for. */
export type Choice = Map<number, Anchor[]>;

/** How much of its paragraph is kept on each side of a name, in characters. */
const CONTEXT = 500;
const STEM_LETTERS = 5;

function distance(a: Span, b: Span): number {
  return Math.max(0, a.start - b.end, b.start - a.end);
}

/** The anchors just before and after a place in the text. */
export function anchorsAround(anchors: Anchor[], { start }: Span): Anchor[] {
  const before = countLeading(anchors, (anchor) => anchor.start < start);
  return anchors.slice(Math.max(0, before - 1), before + 1);
}

/** Each anchor's sentence with its context; the whole paragraph where that names two nodes. */
export function chooseAround(anchors: Anchor[], { sentences }: Segments): Choice {
  const choice: Choice = new Map();
  for (const anchor of anchors) append(choice, anchor.sentence, anchor);
  for (const [at, sentence] of sentences.entries()) {
    const reason = anchorsAround(anchors, sentence).find(
      (anchor) =>
        anchor.paragraph === sentence.paragraph && (anchor.sharesParagraph || distance(anchor, sentence) <= CONTEXT),
    );
    if (reason && !choice.has(at)) choice.set(at, [reason]);
  }
  return choice;
}

/** The sentences that may say how two nodes are connected. */
export function chooseEvidence(text: string, index: NameIndex, analysis: Analysis, anchors: Anchor[]): Choice {
  const linked = anchors.filter(({ pairs }) => pairs.size > 0);
  const choice = chooseAround(linked, analysis.segments);
  const add = (at: number, anchor: Anchor | undefined): void => {
    const sentence = analysis.segments.sentences[at];
    if (anchor && sentence && !choice.has(at) && distance(anchor, sentence) <= REACH) choice.set(at, [anchor]);
  };
  // The opening sentence says what "the company" or "she" is in all that follows.
  add(0, linked[0]);
  for (const anchor of firstCooccurrences(linked)) add(anchor.sentence - 1, anchor);
  for (const [at, anchor] of sentencesSharingStem(text, index, analysis.segments, linked, choice)) add(at, anchor);
  return choice;
}

/**
 * Anchors where a node first appears after another, with no nearby sentence naming both. The sentence before such
 * an anchor often explains the link.
 */
function firstCooccurrences(linked: Anchor[]): Anchor[] {
  const lastSeen = new Map<string, Anchor>();
  const arrivalsByPair = new Map<string, Anchor[]>();
  const together = new Map<string, Anchor[]>();
  for (const anchor of linked) {
    const isNew = anchor.nodeIds.some((nodeId) => anchor.start - (lastSeen.get(nodeId)?.end ?? -Infinity) > REACH);
    for (const [key, pair] of anchor.pairs) {
      const partner = lastSeen.get(anchor.nodeIds.includes(pair[0]) ? pair[1] : pair[0]);
      if (partner?.sentence === anchor.sentence) append(together, key, anchor);
      else if (partner && isNew) append(arrivalsByPair, key, anchor);
    }
    for (const nodeId of anchor.nodeIds) lastSeen.set(nodeId, anchor);
  }
  return [...arrivalsByPair].flatMap(([key, arrivals]) =>
    arrivals.filter(
      (one) => !anchorsAround(together.get(key) ?? [], one).some((other) => distance(one, other) <= REACH),
    ),
  );
}

/** Sentences with a word that shares a stem with a linked node's name, like "Canadian" and Canada. */
function sentencesSharingStem(
  text: string,
  index: NameIndex,
  { sentences }: Segments,
  linked: Anchor[],
  choice: Choice,
): [number, Anchor][] {
  const byStem = new Map<string, Anchor[]>();
  const wordsOf = new Map<string, string[]>();
  for (const anchor of linked) {
    for (const nodeId of anchor.nodeIds) {
      const words = wordsOf.get(nodeId) ?? [...new Set(index.nodes.get(nodeId)?.forms.flatMap(({ keys }) => keys))];
      wordsOf.set(nodeId, words);
      for (const word of words) if (word.length >= STEM_LETTERS) append(byStem, word.slice(0, STEM_LETTERS), anchor);
    }
  }
  return sentences.flatMap((sentence, at): [number, Anchor][] => {
    if (choice.has(at) || !anchorsAround(linked, sentence).some((anchor) => distance(anchor, sentence) <= REACH))
      return [];
    const capitalised = (text.slice(sentence.start, sentence.end).match(/\p{Lu}\p{L}+/gu) ?? []).flatMap(wordKeys);
    return capitalised.flatMap((word) =>
      anchorsAround(byStem.get(word.slice(0, STEM_LETTERS)) ?? [], sentence)
        .filter(({ nodeIds }) => !nodeIds.some((nodeId) => wordsOf.get(nodeId)?.includes(word)))
        .map((anchor): [number, Anchor] => [at, anchor]),
    );
  });
}
