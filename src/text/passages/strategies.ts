import type { Analysis } from "../mentions/analyse.ts";
import { append, type NameIndex } from "../mentions/name-index.ts";
import { anchorsAround, type Choice, chooseAround, chooseEvidence } from "./evidence.ts";
import { type Anchor, linkNeighbours, linkSubjects, REACH } from "./links.ts";

interface StrategyInput {
  text: string;
  index: NameIndex;
  analysis: Analysis;
  anchors: Anchor[];
  chunkWindow: number;
}

const THIRD_PERSON = /\b(?:[Hh]e|[Hh]i[sm]|[Ss]he|[Hh]er)\b|^Its?\b|彼|他|她/;

/** Each strategy fills in the anchors' pairs, and chooses the sentences to read for them. */
export const STRATEGIES = {
  evidence({ text, index, analysis, anchors }: StrategyInput): Choice {
    linkNeighbours(anchors, analysis, REACH);
    linkSubjects(anchors, analysis.found.subjects);
    return chooseEvidence(text, index, analysis, anchors);
  },

  paragraphs_with_both({ analysis, anchors, chunkWindow }: StrategyInput): Choice {
    linkNeighbours(anchors, analysis, Number.NEGATIVE_INFINITY);
    return chooseParagraphs(
      analysis,
      anchors.filter(({ pairs }) => pairs.size > 0),
      chunkWindow,
    );
  },

  whole({ analysis, anchors }: StrategyInput): Choice {
    linkNeighbours(anchors, analysis, Number.POSITIVE_INFINITY);
    linkSubjects(anchors, analysis.found.subjects);
    if (anchors.every(({ pairs }) => pairs.size === 0)) return new Map();
    return chooseParagraphs(analysis, anchors, Number.POSITIVE_INFINITY);
  },
};

function chooseParagraphs({ segments }: Analysis, anchors: Anchor[], window: number): Choice {
  const choice: Choice = new Map();
  for (const anchor of anchors) append(choice, anchor.sentence, anchor);
  for (const [at, sentence] of segments.sentences.entries()) {
    const near = anchorsAround(anchors, sentence).filter(
      ({ paragraph }) => Math.abs(paragraph - sentence.paragraph) <= window,
    );
    if (near.length > 0 && !choice.has(at)) choice.set(at, near);
  }
  return choice;
}

/** The remaining sentences about one node: those near its name, and paragraphs that call a subject "he" or "she". */
export function chooseSolo({ text, analysis, anchors }: StrategyInput, taken: Choice): Choice {
  const { segments, found } = analysis;
  const choice = chooseAround(
    anchors.filter(({ sentence }) => !taken.has(sentence)),
    segments,
  );
  if (found.subjects.length === 0) return choice;
  const withPronoun = segments.sentences.filter(
    ({ start, end }, at) => !taken.has(at) && THIRD_PERSON.test(text.slice(start, end)),
  );
  const paragraphs = new Set(withPronoun.map(({ paragraph }) => paragraph));
  for (const [at, { paragraph }] of segments.sentences.entries()) {
    if (paragraphs.has(paragraph) && !choice.has(at)) choice.set(at, []);
  }
  return choice;
}
