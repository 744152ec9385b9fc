import { setImmediate as nextTurn } from "node:timers/promises";
import { leadsFrom, sourcesWithPassages } from "../board/extraction/queues.ts";
import { CO_MENTION, passagesOf, recordReadings, type StoredPassage } from "../board/readings.ts";
import { storeStatement } from "../board/statements.ts";
import { append } from "../text/mentions/name-index.ts";
import { bestOf, quotesByPair, type ScoredQuote } from "./best-quotes.ts";
import { countStored, type Extraction, isWanted } from "./extraction.ts";
import { proposeCandidates } from "./propose-candidates.ts";

// Short transactions let other processes write, and pi's interface draw.
const TURN_MS = 50;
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

/** The extractor that needs no model: it says only that two nodes are named together, and who else is named. */
export async function extractLeads(extraction: Extraction): Promise<void> {
  const { board, options } = extraction;
  const fodderIds = sourcesWithPassages(board, "pair", ["unread"]);
  for (let done = 0; done < fodderIds.length; await nextTurn()) {
    if (options.signal?.aborted) return;
    options.onProgress?.({ step: "extract", done, total: fodderIds.length });
    // The slow part, done before taking the write lock.
    const batch: string[] = [];
    for (
      const deadline = performance.now() + TURN_MS;
      done < fodderIds.length && performance.now() < deadline;
      done++
    ) {
      batch.push(fodderIds[done] ?? "");
      extraction.sources(fodderIds[done] ?? "");
    }
    board.db.write(() => {
      for (const fodderId of batch) scanUnread(extraction, fodderId);
    });
  }
  if (!options.signal?.aborted) await proposeCandidates(extraction);
}
