import { setImmediate as nextTurn } from "node:timers/promises";
import { recordSighting, type Sighting } from "../board/candidates.ts";
import { markScannedForNames, sourcesToScanForNames } from "../board/extraction/name-scans.ts";
import { findFodder } from "../board/fodder-list.ts";
import { nodesCalled } from "../board/node-list.ts";
import { outside } from "../text/outside.ts";
import { shippedTagger } from "../text/tagger/shipped.ts";
import type { Tagger } from "../text/tagger/tagger.ts";
import { wholeNames } from "../text/tagger/whole-names.ts";
import type { Extraction } from "./extraction.ts";
import { proseOf } from "./prose.ts";
import { type Source, startingIn } from "./sources.ts";

// Short transactions let other processes write, and pi's interface draw.
const TURN_MS = 100;

/** One sighting for each stranger in each sentence, with the sentence as its quote. */
function sightingsIn(source: Source, tag: Tagger): Sighting[] {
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

function store({ board, result }: Extraction, fodderId: string, sightings: Sighting[]): void {
  // Another process may have removed it since it was read.
  if (!findFodder(board, fodderId)) return;
  const names = [...new Set(sightings.map(({ name }) => name))];
  const strangers = new Set(names.filter((name) => nodesCalled(board, name).length === 0));
  for (const sighting of sightings) {
    if (strangers.has(sighting.name) && recordSighting(board, sighting).isNew) result.candidates++;
  }
  markScannedForNames(board, fodderId);
}

/** Proposes the names that the tagger finds and no node has. Each source is scanned once. */
export async function proposeCandidates(extraction: Extraction): Promise<void> {
  const { board, options } = extraction;
  const fodderIds = sourcesToScanForNames(board, options.nodeIds);
  if (fodderIds.length === 0) return;
  const tag = await shippedTagger();
  const scanned = new Map<string, Sighting[]>();
  let deadline = performance.now() + TURN_MS;
  for (const [at, fodderId] of fodderIds.entries()) {
    const source = extraction.sources(fodderId);
    if (source) scanned.set(fodderId, sightingsIn(source, tag));
    if (performance.now() < deadline && at < fodderIds.length - 1) continue;
    board.db.write(() => {
      for (const [scannedId, sightings] of scanned) store(extraction, scannedId, sightings);
    });
    scanned.clear();
    options.onProgress?.({ step: "names", done: at + 1, total: fodderIds.length });
    await nextTurn();
    if (options.signal?.aborted) return;
    deadline = performance.now() + TURN_MS;
  }
}
