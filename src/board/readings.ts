import type { Passage } from "../text/passages.ts";
import type { Span } from "../text/span.ts";
import type { Corkboard } from "./corkboard.ts";
import { currentNodeId } from "./node-list.ts";
import { memoSchemaHash } from "./schemas.ts";

export const CO_MENTION = "co-mention";
/** Recorded as the extractor when a passage was not sent to the model because a source or node is private. */
export const WITHHELD = "withheld";
// Retry once: a temporary error should not lose a passage, but one that always fails should not cost money every round.
const MAX_FAILURES = 2;

export type PassageState = "unread" | "scanned" | "read" | "withheld" | "failed";
export type StoredPassage = Passage & { state: PassageState };

/** A record that an extractor processed a span, whether or not it found anything. */
export interface Reading extends Span {
  nodeIds: string[];
  extractor: string;
  failed: boolean;
  /** If present, claims about anyone were recorded, and it holds for every node but these. Else only for `nodeIds`. */
  missedNodeIds?: string[];
}

/** A source's valid readings. A model's reading is valid only if it used the current memo schema. */
export function readingsOf(board: Corkboard, fodderId: string): Reading[] {
  const rows = board.db.all<Span & { node_ids: string; missed: string | null; extractor: string; failed: number }>(
    `SELECT start, "end", node_ids, missed_node_ids AS missed, extractor, failed FROM readings
     WHERE fodder_id = ? AND (schema_hash = ? OR extractor = '${CO_MENTION}') ORDER BY start`,
    fodderId,
    memoSchemaHash(board),
  );
  // A merge does not make a passage unread.
  const current = (json: string): string[] => (JSON.parse(json) as string[]).map((id) => currentNodeId(board, id));
  return rows.map(({ node_ids, missed, failed, ...row }) => ({
    ...row,
    nodeIds: current(node_ids),
    failed: failed === 1,
    ...(missed && { missedNodeIds: current(missed) }),
  }));
}

/** The parts of a passage that fewer than `times` of these readings cover for all of its nodes. */
export function uncovered(passage: Passage, readings: Reading[], times = 1): Span[] {
  const covering = readings.filter(({ start, end, nodeIds, missedNodeIds }) => {
    const holdsFor = (id: string): boolean => (missedNodeIds ? !missedNodeIds.includes(id) : nodeIds.includes(id));
    return start < passage.end && end > passage.start && passage.nodeIds.every(holdsFor);
  });
  const inner = covering
    .flatMap(({ start, end }) => [start, end])
    .filter((at) => at > passage.start && at < passage.end);
  const edges = [...new Set([passage.start, ...inner, passage.end])].sort((a, b) => a - b);
  const gaps: Span[] = [];
  edges.slice(1).forEach((end, index) => {
    const start = edges[index] ?? end;
    if (covering.filter((reading) => reading.start <= start && reading.end >= end).length >= times) return;
    const last = gaps.at(-1);
    if (last?.end === start) last.end = end;
    else gaps.push({ start, end });
  });
  return gaps;
}

export function isByModel({ extractor }: Reading): boolean {
  return extractor !== CO_MENTION && extractor !== WITHHELD;
}

export function stateOf(passage: Passage, readings: Reading[]): PassageState {
  const by = (name: string): Reading[] => readings.filter(({ extractor }) => extractor === name);
  const byModels = readings.filter(isByModel);
  const succeeded = byModels.filter(({ failed }) => !failed);
  if (uncovered(passage, succeeded).length === 0) return "read";
  // Successes are listed twice, so that one success reaches the threshold.
  if (uncovered(passage, [...byModels, ...succeeded], MAX_FAILURES).length === 0) return "failed";
  if (uncovered(passage, [...succeeded, ...by(WITHHELD)]).length === 0) return "withheld";
  return uncovered(passage, [...succeeded, ...by(CO_MENTION)]).length === 0 ? "scanned" : "unread";
}

export function passagesOf(board: Corkboard, fodderId: string): StoredPassage[] {
  const rows = board.db.all<Omit<StoredPassage, "nodeIds" | "pairs"> & { node_ids: string; pairs: string }>(
    'SELECT start, "end", kind, state, node_ids, pairs FROM passages WHERE fodder_id = ? ORDER BY start',
    fodderId,
  );
  return rows.map(({ node_ids, pairs, ...row }) => ({
    ...row,
    nodeIds: JSON.parse(node_ids),
    pairs: JSON.parse(pairs),
  }));
}

/** Every pair that some passage may connect, and whether such a passage is still unread. */
export function pairsOf(passages: StoredPassage[]): { pair: [string, string]; unread: boolean }[] {
  const pairs = new Map<string, { pair: [string, string]; unread: boolean }>();
  for (const passage of passages) {
    for (const pair of passage.pairs) {
      const key = pair.join("\n");
      pairs.set(key, { pair, unread: passage.state === "unread" || pairs.get(key)?.unread === true });
    }
  }
  return [...pairs.values()];
}

/** Records readings, and moves the passages and pairs that they finish out of their queues. */
export function recordReadings(board: Corkboard, fodderId: string, readings: Reading[], schemaHash: string): void {
  board.db.joinWrite(() => {
    for (const { start, end, nodeIds, extractor, failed, missedNodeIds } of readings) {
      const values = [fodderId, start, end, JSON.stringify(nodeIds), extractor, schemaHash, failed ? 1 : 0];
      board.db.run(
        `INSERT INTO readings (fodder_id, start, end, node_ids, extractor, schema_hash, failed, missed_node_ids)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?)`,
        ...values,
        missedNodeIds ? JSON.stringify(missedNodeIds) : null,
      );
    }
    const all = readingsOf(board, fodderId);
    const passages = passagesOf(board, fodderId);
    const touched = passages.filter((passage) => readings.some((r) => r.start < passage.end && r.end > passage.start));
    for (const passage of touched) {
      passage.state = stateOf(passage, all);
      const sql = "UPDATE passages SET state = ? WHERE fodder_id = ? AND start = ?";
      board.db.run(sql, passage.state, fodderId, passage.start);
    }
    for (const { pair } of pairsOf(passages).filter(({ unread }) => !unread)) {
      const sql = "UPDATE co_mentions SET unread = 0 WHERE fodder_id = ? AND node_a = ? AND node_b = ? AND unread";
      board.db.run(sql, fodderId, ...pair);
    }
  });
}
