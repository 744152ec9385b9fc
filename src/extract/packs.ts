import type { Section } from "../board/extraction/pending.ts";
import { textBytesFor } from "../models/context.ts";
import type { ModelFacts } from "../models/model.ts";
import type { Extraction } from "./extraction.ts";
import { promptFor, requestFor } from "./prompt.ts";

const MAX_CHARS = 16_000;
const MIN_CHARS = 1500;
// Of the context that the instructions leave. The rest is for the reply, which to a dense text is longer than the text.
const TEXT_SHARE = 0.4;
// The rest of a message lists its entities and numbers its sentences.
const SENTENCES_SHARE = 0.75;

export function charsIn(sections: Section[]): number {
  return sections.reduce((sum, { start, end }) => sum + end - start, 0);
}

/** Two halves that together cover the same text, or nothing for a single sentence. */
export function halve(sections: Section[]): [Section[], Section[]] | undefined {
  const [only] = sections;
  if (sections.length > 1) return [sections.slice(0, sections.length >> 1), sections.slice(sections.length >> 1)];
  const middle = (only?.sentences.length ?? 0) >> 1;
  const cut = only?.sentences[middle]?.start;
  if (!only || middle === 0 || cut === undefined) return undefined;
  return [
    [{ ...only, end: cut, sentences: only.sentences.slice(0, middle) }],
    [{ ...only, start: cut, sentences: only.sentences.slice(middle) }],
  ];
}

/** Whether a request is worth making smaller to fit under a cap. Below this, the instructions are most of its cost. */
export function isWorthShrinking(sections: Section[]): boolean {
  return charsIn(sections) > MIN_CHARS / 2;
}

function piecesOf(section: Section, limit: number): Section[] {
  const halves = charsIn([section]) > limit ? halve([section]) : undefined;
  return halves ? halves.flat().flatMap((half) => piecesOf(half, limit)) : [section];
}

/** Groups sections into requests, each small enough that the reply to a dense text still fits `maxTokens`. */
export function* packs(sections: Iterable<Section>, maxTokens: number, maxChars = MAX_CHARS): Generator<Section[]> {
  const limit = Math.min(MAX_CHARS, maxChars, Math.max(MIN_CHARS, maxTokens * 2));
  let pack: Section[] = [];
  for (const section of sections) {
    for (const piece of piecesOf(section, limit)) {
      if (pack.length > 0 && charsIn([...pack, piece]) > limit) {
        yield pack;
        pack = [];
      }
      pack.push(piece);
    }
  }
  if (pack.length > 0) yield pack;
}

/** The same, within the model's context. */
export function* packsFor(
  extraction: Extraction,
  model: ModelFacts,
  sections: Iterable<Section>,
): Generator<Section[]> {
  const maxBytes = textBytesFor(model, extraction.instructions, TEXT_SHARE);
  const fitting = (pack: Section[]): Section[][] => {
    const bytes = Buffer.byteLength(requestFor(extraction, promptFor(extraction, pack)).user);
    return (bytes > maxBytes ? halve(pack)?.flatMap(fitting) : undefined) ?? [pack];
  };
  // A large context holds any pack, so there is no need to build its request twice.
  const mayOverflow = maxBytes < MAX_CHARS * 8;
  for (const pack of packs(sections, extraction.maxTokens, maxBytes * SENTENCES_SHARE)) {
    yield* mayOverflow ? fitting(pack) : [pack];
  }
}
