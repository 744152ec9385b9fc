import { setImmediate as nextTurn } from "node:timers/promises";
import type { Sighting } from "../board/candidates.ts";
import { type SourceToScan, sourcesToScan } from "../board/extraction/name-scans.ts";
import { leadsFrom } from "../board/extraction/queues.ts";
import { hasFodder } from "../board/fodder-list.ts";
import { CO_MENTION, passagesOf, recordReadings, type StoredPassage } from "../board/readings.ts";
import { storeStatement } from "../board/statements.ts";
import { append } from "../text/mentions/name-index.ts";
import { shippedTagger } from "../text/tagger/shipped.ts";
import { bestOf, quotesByPair, type ScoredQuote } from "./best-quotes.ts";
import { countStored, type Extraction, isWanted } from "./extraction.ts";
import { proposeCandidates, sightingsIn } from "./propose-candidates.ts";

// Short transactions let other processes write, and pi's interface draw.
const TURN_MS = 100;
const QUOTES_PER_SOURCE = 2;
const LEAD_META = { kind: "mentioned_with" };

/** Stores one source's leads: for each pair, the quotes that best name both. */
export function scanForLeads(extraction: Extraction, fodderId: string, passages: StoredPassage[]): void {
  const source = extraction.sources(fodderId);
  if (!source) return;
  const known = leadsFrom(extraction.board, fodderId);
  const byPair = new Map<string, ScoredQuote[]>();
  for (const passage of passages) {
    const pairs = new Set(passage.pairs.map((pair) => pair.join("\n")).filter((key) => !known.has(key)));
    for (const [key, quotes] of quotesByPair(source, passage, pairs)) {
      for (const quote of quotes) append(byPair, key, quote);
    }
  }
  for (const [key, found] of byPair) {
    const best = bestOf(found, QUOTES_PER_SOURCE);
    const stored = storeStatement(extraction.board, {
      targetNodeIds: key.split("\n"),
      meta: LEAD_META,
      keys: LEAD_META,
      stance: "stated",
      symmetric: true,
      lead: true,
      rank: best[0]?.score,
      fodderId,
      quotes: best.map(({ start, end }) => ({ start, end, quote: source.fodder.text.slice(start, end) })),
      madeBy: CO_MENTION,
    });
    countStored(extraction.result, stored);
  }
  const readings = passages.map(({ start, end, nodeIds }) => ({
    start,
    end,
    nodeIds,
    extractor: CO_MENTION,
    failed: false,
  }));
  recordReadings(extraction.board, fodderId, readings, extraction.schemaHash);
}

function scanUnread(extraction: Extraction, fodderId: string): void {
  const unread = passagesOf(extraction.board, fodderId).filter((passage) => {
    return passage.kind === "pair" && passage.state === "unread" && isWanted(extraction, passage);
  });
  scanForLeads(extraction, fodderId, unread);
  extraction.result.passages += unread.length;
}

/**
 * The extractor that needs no model: it says only that two nodes are named together, and who else is named. One pass
 * does both, since finding a source's mentions is most of the work.
 */
export async function extractLeads(extraction: Extraction): Promise<void> {
  const { board, options } = extraction;
  const waiting = sourcesToScan(board, options.nodeIds);
  const tag = waiting.some(({ forNames }) => forNames) ? await shippedTagger() : undefined;
  for (let done = 0; done < waiting.length; await nextTurn()) {
    if (options.signal?.aborted) return;
    options.onProgress?.({ step: "extract", done, total: waiting.length });
    const batch: (SourceToScan & { sightings?: Sighting[] })[] = [];
    // The slow part, done before taking the write lock.
    board.db.read(() => {
      for (const deadline = performance.now() + TURN_MS; done < waiting.length && performance.now() < deadline; ) {
        const next = waiting[done++] as SourceToScan;
        const source = extraction.sources(next.fodderId);
        if (source) batch.push({ ...next, sightings: tag && next.forNames ? sightingsIn(source, tag) : undefined });
      }
    });
    board.db.write(() => {
      // Another process may have removed one since it was read.
      for (const { fodderId, forLeads, sightings } of batch.filter((each) => hasFodder(board, each.fodderId))) {
        if (forLeads) scanUnread(extraction, fodderId);
        if (sightings) proposeCandidates(extraction, fodderId, sightings);
      }
    });
  }
}
