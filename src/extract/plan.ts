import type { Corkboard } from "../board/corkboard.ts";
import { countOpenBatches, openBatches, type Section } from "../board/extraction/pending.ts";
import { distinctSources, privateNodeIds, sourcesWithPassages } from "../board/extraction/queues.ts";
import { findFodder } from "../board/fodder-list.ts";
import { readCounter } from "../board/info.ts";
import { takeLease } from "../board/leases.ts";
import { aboutOf, nameIndexOf } from "../board/name-index.ts";
import {
  isByModel,
  type PassageState,
  passagesOf,
  type Reading,
  readingsOf,
  recordReadings,
  type StoredPassage,
  uncovered,
  WITHHELD,
} from "../board/readings.ts";
import { planPassages } from "../text/passages.ts";
import type { Span } from "../text/span.ts";
import { scanForLeads } from "./co-mention.ts";
import { type Extraction, isWanted } from "./extraction.ts";
import { type Source, startingIn } from "./sources.ts";
import { wholePassages } from "./whole-sources.ts";

export interface ReadingPlan {
  kind: "pair" | "solo";
  /** Whether private sources and nodes may be shown to this reader. */
  includePrivate: boolean;
  /** Select the passages that this model has not read, even if other models have. */
  unreadBy?: string;
  /** Take no leases and record nothing. */
  dryRun?: boolean;
}

export function hasNoNodes(board: Corkboard): boolean {
  return readCounter(board.db, "nodes") === 0;
}

function statesFor({ options }: Extraction, plan: ReadingPlan): PassageState[] {
  const again = plan.unreadBy !== undefined || options.strategy !== undefined || options.reread;
  return [
    "unread",
    "scanned",
    "withheld",
    ...(again ? ["read" as const] : []),
    ...(again || options.retryFailed ? ["failed" as const] : []),
  ];
}

export function sourcesToRead(extraction: Extraction, plan: ReadingPlan): string[] {
  if (hasNoNodes(extraction.board)) return plan.kind === "pair" ? distinctSources(extraction.board) : [];
  const kinds = extraction.options.strategy === "whole" ? (["pair", "solo"] as const) : [plan.kind];
  return [
    ...new Set(kinds.flatMap((kind) => sourcesWithPassages(extraction.board, kind, statesFor(extraction, plan)))),
  ];
}

function passagesToRead(extraction: Extraction, plan: ReadingPlan, fodderId: string): StoredPassage[] {
  if (hasNoNodes(extraction.board)) {
    const whole = extraction.sources(fodderId);
    return whole ? wholePassages(whole) : [];
  }
  const { strategy = "evidence", chunkWindow } = extraction.options;
  const source = strategy === "evidence" ? undefined : extraction.sources(fodderId);
  const about = source && aboutOf(extraction.board, source.fodder);
  const passages = source
    ? planPassages(source.fodder.text, nameIndexOf(extraction.board), { ...about, strategy, chunkWindow }).passages.map(
        (passage): StoredPassage => ({ ...passage, state: "unread" }),
      )
    : passagesOf(extraction.board, fodderId);
  const states = statesFor(extraction, plan);
  return passages.filter(
    (passage) => passage.kind === plan.kind && states.includes(passage.state) && isWanted(extraction, passage),
  );
}

/** Extracts a private passage's leads locally, then marks it withheld so that it leaves the model's queue. */
function withhold(extraction: Extraction, fodderId: string, passages: StoredPassage[]): void {
  extraction.board.db.write(() => {
    const isPrivateSource = findFodder(extraction.board, fodderId)?.private;
    const hidden = privateNodeIds(extraction.board);
    const unscanned = passages.filter(({ kind, state }) => kind === "pair" && state === "unread");
    const involvesPrivate = (pair: string[]): boolean => isPrivateSource || pair.some((nodeId) => hidden.has(nodeId));
    scanForLeads(
      extraction,
      fodderId,
      unscanned.map((passage) => ({ ...passage, pairs: passage.pairs.filter(involvesPrivate) })),
    );
    const marks = passages.map(({ start, end, nodeIds }) => ({
      start,
      end,
      nodeIds,
      extractor: WITHHELD,
      failed: false,
    }));
    recordReadings(extraction.board, fodderId, marks, extraction.schemaHash);
  });
}

/** Leaves out sentences that name a private node, even in a public source. */
function sentencesToShow({ sentences, found }: Source, span: Span, hidden: Set<string>): Span[] {
  const namesHidden = (sentence: Span): boolean =>
    startingIn(found.mentions, sentence).some(({ nodeIds }) => nodeIds.every((nodeId) => hidden.has(nodeId)));
  return startingIn(sentences, span).flatMap(({ start, end }) => (namesHidden({ start, end }) ? [] : { start, end }));
}

function sectionsOf(
  extraction: Extraction,
  plan: ReadingPlan,
  fodderId: string,
  batched: Reading[],
  hidden: Set<string>,
): Section[] {
  const isHiddenSource = !plan.includePrivate && findFodder(extraction.board, fodderId)?.private === true;
  const readings = readingsOf(extraction.board, fodderId).filter((reading) => {
    if (extraction.options.reread && !reading.missedNodeIds) return false;
    return isByModel(reading) && !reading.failed && (plan.unreadBy ?? reading.extractor) === reading.extractor;
  });
  const passages = passagesToRead(extraction, plan, fodderId);
  const sections = passages.flatMap((passage) => {
    const nodeIds = isHiddenSource ? [] : passage.nodeIds.filter((nodeId) => !hidden.has(nodeId));
    const tooFewPublicNodes = nodeIds.length < Math.min(passage.nodeIds.length, plan.kind === "pair" ? 2 : 1);
    if (isHiddenSource || tooFewPublicNodes) return [];
    return uncovered({ ...passage, nodeIds }, [...readings, ...batched]).map((span): Section => {
      const source = extraction.sources(fodderId);
      const sentences = source ? sentencesToShow(source, span, hidden) : [];
      const missedNodeIds = passage.nodeIds.filter((nodeId) => hidden.has(nodeId));
      return { ...span, fodderId, nodeIds, missedNodeIds, sentences };
    });
  });
  const withheld = passages.filter(({ nodeIds, state }) => {
    return (
      (state === "unread" || state === "scanned") && (isHiddenSource || nodeIds.some((nodeId) => hidden.has(nodeId)))
    );
  });
  extraction.result.withheld += withheld.length;
  if (withheld.length > 0 && !plan.dryRun) withhold(extraction, fodderId, withheld);
  return sections.filter(({ sentences }) => sentences.length > 0);
}

function readingsInBatches(extraction: Extraction): Map<string, Reading[]> {
  const readings = new Map<string, Reading[]>();
  for (const { model, requests } of openBatches(extraction.board)) {
    for (const { fodderId, start, end, nodeIds, missedNodeIds } of requests.flatMap(({ sections }) => sections)) {
      readings.set(fodderId, [
        ...(readings.get(fodderId) ?? []),
        { start, end, nodeIds, missedNodeIds, extractor: model, failed: false },
      ]);
    }
  }
  return readings;
}

/** Yields the unread sections, source by source. Each source is leased when reached, until the extraction ends. */
export function* sectionsToRead(
  extraction: Extraction,
  plan: ReadingPlan,
  fodderIds = sourcesToRead(extraction, plan),
): Generator<Section> {
  const hidden = plan.includePrivate ? new Set<string>() : privateNodeIds(extraction.board);
  let batches = { count: 0, readings: new Map<string, Reading[]>() };
  for (const fodderId of fodderIds) {
    const lease = `extract:${fodderId}`;
    if (!plan.dryRun && !extraction.leases.has(lease) && !takeLease(extraction.board, lease)) {
      extraction.result.busy++;
      continue;
    }
    if (!plan.dryRun) extraction.leases.add(lease);
    const count = countOpenBatches(extraction.board);
    if (count !== batches.count) batches = { count, readings: readingsInBatches(extraction) };
    yield* sectionsOf(extraction, plan, fodderId, batches.readings.get(fodderId) ?? [], hidden);
  }
}
