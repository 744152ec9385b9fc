import type { Analysis } from "../mentions/analyse.ts";
import type { Placed } from "../mentions/roles.ts";
import { voicesAt } from "../mentions/turns.ts";
import type { Segments } from "../segment.ts";
import type { Span } from "../span.ts";

export type Pair = [string, string];

/** A place where a node is present, and the pairs that the text around it may connect. */
export interface Anchor extends Placed {
  paragraph: number;
  pairs: Map<string, Pair>;
  /** Its paragraph names another node too. */
  sharesParagraph: boolean;
}

/** Names further apart than this, in characters, are linked only by a common paragraph. */
export const REACH = 1500;
/** Past this length a paragraph is a list, or a text that has lost its breaks. */
const LONGEST_PARAGRAPH = 20_000;
/** A name is paired with this many of the names after it, so a long list gives pairs in proportion to its length. */
const MOST_PARTNERS = 12;
const MOST_STEPS = 60;

const ADDRESS_LINE = /^(?:From|To|Cc|Bcc|Sent by|Reply-To): .*/gim;
const FIRST_OR_SECOND_PERSON =
  /(?<![\p{L}.])(?:I(?!\.)|[Mm]y|me|[Ww]e|us|[Oo]ur|[Yy]our?|[Ii]ch|mich|mir|[Ww]ir|[Jj]e|moi|[Nn]ous|[Vv]ous|[Yy]o|[Яя]|мы|вы)(?!\p{L})|[我你私僕]/u;

/** Every mention, and whatever else may stand for a node, such as the "I" of a known voice. In order, with no pairs yet. */
export function findAnchors(text: string, analysis: Analysis, skipped: boolean[]): Anchor[] {
  const { segments, found, mentions } = analysis;
  const inHeader = headerSentences(text, segments);
  const spoken = segments.sentences.flatMap(({ start, end }, sentence) => {
    // A turn may start after its speaker's label, inside the sentence.
    const voices = voicesAt(found, end - 1);
    if (voices.length === 0 || !FIRST_OR_SECOND_PERSON.test(text.slice(start, end))) return [];
    return voices.map((nodeId) => ({ start, end, sentence, nodeIds: [nodeId], open: false }));
  });
  return [...mentions, ...spoken, ...namesakesNearOtherNodes(analysis)]
    .filter(({ sentence }) => !skipped[sentence] && !inHeader[sentence])
    .sort((a, b) => a.start - b.start)
    .map((placed) => ({
      ...placed,
      paragraph: segments.sentences[placed.sentence]?.paragraph ?? 0,
      pairs: new Map(),
      sharesParagraph: false,
    }));
}

/** Which sentences start on a mail's address line. People are not connected by getting the same mail. */
function headerSentences(text: string, { sentences }: Segments): boolean[] {
  return startInside(
    sentences,
    [...text.matchAll(ADDRESS_LINE)].map(({ 0: line, index }) => ({ start: index, end: index + line.length })),
  );
}

/** For each sentence, whether it starts inside one of the spans. */
export function startInside(sentences: Span[], spans: Span[]): boolean[] {
  const ahead = spans.toSorted((a, b) => b.start - a.start);
  return sentences.map(({ start }) => {
    while ((ahead.at(-1)?.end ?? Number.POSITIVE_INFINITY) <= start) ahead.pop();
    return (ahead.at(-1)?.start ?? Number.POSITIVE_INFINITY) <= start;
  });
}

/**
 * "Byron wrote to Mrs. Shelley" does not mention her husband, but in a document that does, it may well concern him.
 * Such a paragraph is worth reading for the pair.
 */
function namesakesNearOtherNodes({ segments, mentions, namesakes }: Analysis): Placed[] {
  const named = new Set(mentions.flatMap(({ nodeIds }) => nodeIds));
  const relatives = namesakes
    .map((namesake) => ({ ...namesake, nodeIds: namesake.nodeIds.filter((nodeId) => named.has(nodeId)) }))
    .filter(({ nodeIds }) => nodeIds.length > 0);
  const paragraphOf = ({ sentence }: Placed): number => segments.sentences[sentence]?.paragraph ?? 0;
  const present = new Map<number, Set<string>>();
  for (const placed of [...mentions, ...relatives]) {
    const nodeIds = present.get(paragraphOf(placed)) ?? new Set();
    for (const nodeId of placed.nodeIds) nodeIds.add(nodeId);
    present.set(paragraphOf(placed), nodeIds);
  }
  return relatives.filter((relative) => (present.get(paragraphOf(relative))?.size ?? 0) > relative.nodeIds.length);
}

/** Pairs each anchor with those in its paragraph or within `reach` of it. */
export function linkNeighbours(anchors: Anchor[], { segments }: Analysis, reach: number): void {
  const names = anchors.map(({ nodeIds }) => nodeIds.join("\0"));
  for (const [at, anchor] of anchors.entries()) {
    const { start = 0, end = 0 } = segments.paragraphs[anchor.paragraph] ?? {};
    const partners = new Set<string | undefined>();
    for (let next = at + 1; next <= at + MOST_STEPS && partners.size < MOST_PARTNERS; next++) {
      const other = anchors[next];
      if (!other) break;
      const inParagraph = other.paragraph === anchor.paragraph;
      const together = inParagraph && end - start <= LONGEST_PARAGRAPH;
      if (!together && other.start - anchor.end > (inParagraph ? REACH : reach)) break;
      // The same ambiguous name used twice is not a pair.
      if (names[next] === names[at]) continue;
      partners.add(names[next]);
      for (const one of [anchor, other]) {
        addPairs(one, anchor.nodeIds, other.nodeIds);
        one.sharesParagraph ||= together;
      }
    }
  }
}

/** A subject is present throughout, so anyone else who is named may be linked to it. */
export function linkSubjects(anchors: Anchor[], subjects: string[]): void {
  for (const anchor of anchors) {
    addPairs(
      anchor,
      anchor.nodeIds,
      subjects.filter((subject) => !anchor.nodeIds.includes(subject)),
    );
  }
}

function addPairs(anchor: Anchor, ones: string[], others: string[]): void {
  for (const one of ones) {
    for (const other of others) {
      const pair: Pair = one < other ? [one, other] : [other, one];
      if (one !== other) anchor.pairs.set(pair.join("\0"), pair);
    }
  }
}
