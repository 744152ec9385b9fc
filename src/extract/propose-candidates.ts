import { recordSighting, type Sighting } from "../board/candidates.ts";
import { markScannedForNames } from "../board/extraction/name-scans.ts";
import { nodesCalled } from "../board/node-list.ts";
import { outside } from "../text/outside.ts";
import type { Tagger } from "../text/tagger/tagger.ts";
import { wholeNames } from "../text/tagger/whole-names.ts";
import type { Extraction } from "./extraction.ts";
import { proseOf } from "./prose.ts";
import { type Source, startingIn } from "./sources.ts";

/** One sighting for each stranger in each sentence, with the sentence as its quote. */
export function sightingsIn(source: Source, tag: Tagger): Sighting[] {
  const { fodder, found } = source;
  const { fodderId, text, title } = fodder;
  const strangers = outside(tag(text), found.mentions);
  const names = wholeNames(text, strangers, { text: title, tagged: tag(title) });
  return [...proseOf(source)].flatMap((sentence) => {
    const { start, end } = sentence;
    const inside = startingIn(names, sentence).filter((name) => name.end <= end);
    const quote = text.slice(start, end);
    // A line in capitals is a heading.
    if (inside.length === 0 || !/\p{Ll}/u.test(quote)) return [];
    const near = startingIn(found.mentions, sentence).flatMap(({ nodeIds, open }) => (open ? [] : nodeIds));
    const nearNodeIds = [...new Set(near)];
    return inside.map(({ name, kind }) => ({ name, kind, nearNodeIds, evidence: { fodderId, start, end, quote } }));
  });
}

/** Proposes the names that no node has, and records that the source need not be scanned again. */
export function proposeCandidates({ board, result }: Extraction, fodderId: string, sightings: Sighting[]): void {
  const names = [...new Set(sightings.map(({ name }) => name))];
  const strangers = new Set(names.filter((name) => nodesCalled(board, name).length === 0));
  for (const sighting of sightings) {
    if (strangers.has(sighting.name) && recordSighting(board, sighting).isNew) result.candidates++;
  }
  markScannedForNames(board, fodderId);
}
