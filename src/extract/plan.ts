import { countOpenBatches, openBatches, type Section } from "../board/extraction/pending.ts";
import { privateNodeIds, sourcesWithPassages } from "../board/extraction/queues.ts";
import { findFodder } from "../board/fodder-list.ts";
import { takeLease } from "../board/leases.ts";
import { nameIndexOf } from "../board/name-index.ts";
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

export interface ReadingPlan {
  kind: "pair" | "solo";
  /** Whether private sources and nodes may be shown to this reader. */
  includePrivate: boolean;
  /** Take what this model has not read, whatever others have. */
  unreadBy?: string;
  /** Only look: take no lease and record nothing. */
  dryRun?: boolean;
}

function statesFor({ options }: Extraction, plan: ReadingPlan): PassageState[] {
  const again = plan.unreadBy !== undefined || options.strategy !== undefined;
  return [
    "unread",
    "scanned",
    "withheld",
    ...(again ? ["read" as const] : []),
    ...(again || options.retryFailed ? ["failed" as const] : []),
  ];
}

export function sourcesToRead(job: Extraction, plan: ReadingPlan): string[] {
  const kinds = job.options.strategy === "whole" ? (["pair", "solo"] as const) : [plan.kind];
  return [...new Set(kinds.flatMap((kind) => sourcesWithPassages(job.board, kind, statesFor(job, plan))))];
}

function passagesToRead(job: Extraction, plan: ReadingPlan, fodderId: string): StoredPassage[] {
  const { strategy = "evidence", chunkWindow } = job.options;
  const source = strategy === "evidence" ? undefined : job.sources(fodderId);
  const about = { title: source?.fodder.title, author: source?.fodder.author };
  const passages = source
    ? planPassages(source.fodder.text, nameIndexOf(job.board), { ...about, strategy, chunkWindow }).passages.map(
        (passage): StoredPassage => ({ ...passage, state: "unread" }),
      )
    : passagesOf(job.board, fodderId);
  const states = statesFor(job, plan);
  return passages.filter(
    (passage) => passage.kind === plan.kind && states.includes(passage.state) && isWanted(job, passage),
  );
}

/** A private passage still gets its leads, which never leave this machine, and then stops waiting for a model. */
function withhold(job: Extraction, fodderId: string, passages: StoredPassage[]): void {
  job.board.db.write(() => {
    const isPrivateSource = findFodder(job.board, fodderId)?.private;
    const hidden = privateNodeIds(job.board);
    const unscanned = passages.filter(({ kind, state }) => kind === "pair" && state === "unread");
    const involvesPrivate = (pair: string[]): boolean => isPrivateSource || pair.some((nodeId) => hidden.has(nodeId));
    scanForLeads(
      job,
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
    recordReadings(job.board, fodderId, marks, job.schemaHash);
  });
}

/** A sentence that names a private node is kept back too, even from a source that is not private. */
function sentencesToShow({ sentences, found }: Source, span: Span, hidden: Set<string>): Span[] {
  const namesHidden = (sentence: Span): boolean =>
    startingIn(found.mentions, sentence).some(({ nodeIds }) => nodeIds.every((nodeId) => hidden.has(nodeId)));
  return startingIn(sentences, span).flatMap(({ start, end }) => (namesHidden({ start, end }) ? [] : { start, end }));
}

function sectionsOf(
  job: Extraction,
  plan: ReadingPlan,
  fodderId: string,
  batched: Reading[],
  hidden: Set<string>,
): Section[] {
  const isHiddenSource = !plan.includePrivate && findFodder(job.board, fodderId)?.private === true;
  const readings = readingsOf(job.board, fodderId).filter((reading) => {
    return isByModel(reading) && !reading.failed && (plan.unreadBy ?? reading.extractor) === reading.extractor;
  });
  const passages = passagesToRead(job, plan, fodderId);
  const sections = passages.flatMap((passage) => {
    const nodeIds = isHiddenSource ? [] : passage.nodeIds.filter((nodeId) => !hidden.has(nodeId));
    const lostItsPoint = nodeIds.length < Math.min(passage.nodeIds.length, plan.kind === "pair" ? 2 : 1);
    if (isHiddenSource || lostItsPoint) return [];
    return uncovered({ ...passage, nodeIds }, [...readings, ...batched]).map((span): Section => {
      const source = job.sources(fodderId);
      const sentences = source ? sentencesToShow(source, span, hidden) : [];
      return { ...span, fodderId, nodeIds, sentences };
    });
  });
  const withheld = passages.filter(({ nodeIds, state }) => {
    return (
      (state === "unread" || state === "scanned") && (isHiddenSource || nodeIds.some((nodeId) => hidden.has(nodeId)))
    );
  });
  job.result.withheld += withheld.length;
  if (withheld.length > 0 && !plan.dryRun) withhold(job, fodderId, withheld);
  return sections.filter(({ sentences }) => sentences.length > 0);
}

function readingsInBatches(job: Extraction): Map<string, Reading[]> {
  const readings = new Map<string, Reading[]>();
  for (const { model, requests } of openBatches(job.board)) {
    for (const { fodderId, start, end, nodeIds } of requests.flatMap(({ sections }) => sections)) {
      readings.set(fodderId, [
        ...(readings.get(fodderId) ?? []),
        { start, end, nodeIds, extractor: model, failed: false },
      ]);
    }
  }
  return readings;
}

/** What is left to read, source by source. Each source is leased when its turn comes, until the job ends. */
export function* sectionsToRead(
  job: Extraction,
  plan: ReadingPlan,
  fodderIds = sourcesToRead(job, plan),
): Generator<Section> {
  const hidden = plan.includePrivate ? new Set<string>() : privateNodeIds(job.board);
  let batches = { count: 0, readings: new Map<string, Reading[]>() };
  for (const fodderId of fodderIds) {
    const lease = `extract:${fodderId}`;
    if (!plan.dryRun && !job.leases.has(lease) && !takeLease(job.board, lease)) {
      job.result.busy++;
      continue;
    }
    if (!plan.dryRun) job.leases.add(lease);
    const count = countOpenBatches(job.board);
    if (count !== batches.count) batches = { count, readings: readingsInBatches(job) };
    yield* sectionsOf(job, plan, fodderId, batches.readings.get(fodderId) ?? [], hidden);
  }
}
