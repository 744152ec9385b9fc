import type { Section } from "../board/extraction/pending.ts";

const MAX_CHARS = 16_000;
const MIN_CHARS = 1500;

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
  return charsIn(sections) > MIN_CHARS;
}

function piecesOf(section: Section, limit: number): Section[] {
  const halves = charsIn([section]) > limit ? halve([section]) : undefined;
  return halves ? halves.flat().flatMap((half) => piecesOf(half, limit)) : [section];
}

/** Groups sections into requests, each small enough that the reply to a dense text still fits `maxTokens`. */
export function* packs(sections: Iterable<Section>, maxTokens: number): Generator<Section[]> {
  const limit = Math.min(MAX_CHARS, Math.max(MIN_CHARS, maxTokens * 2));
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
