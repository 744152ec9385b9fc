import type { Corkboard } from "../corkboard.ts";
import { readCounter } from "../info.ts";
import { countPublicNodes } from "./ranking.ts";
import { NO_REASONS, rankOf, reasonFinder } from "./reasons.ts";
import { searchedAt } from "./searched.ts";
import { isQueued, isSearchOpen, nodeIdsOf, pairOf, publicNodeIds, type SearchTarget, targetKey } from "./target.ts";

const ROWS_PER_READ = 100;
// Stages in order. A stored search that has failed N times is in stage N, behind all that have not.
const FOCUS_STAGE = -1;
const MAIN_STAGE = 0;
const UNQUEUED_RANK = 1_000_000;

/** Which searches are wanted. All ids are of existing nodes. */
export interface SearchScope {
  /** These nodes, and their pairs with every other node, come first. */
  focus: string[];
  /** Also include pairs that share no neighbour or page. */
  all: boolean;
  /** Only these nodes, and all the pairs among them. */
  among?: string[];
  /** The board's own sources are to be searched, not the web. */
  local: boolean;
}

export interface QueuePosition extends SearchTarget {
  stage: number;
  rank: number;
}

export interface OpenSearch extends QueuePosition {
  neighbours: number;
  pages: number;
}

const START: QueuePosition = { stage: FOCUS_STAGE, rank: -1, a: "", b: "" };

function compare(x: QueuePosition, y: QueuePosition): number {
  const byText = (one: string, other: string): number => Number(one > other) - Number(one < other);
  return x.stage - y.stage || x.rank - y.rank || byText(x.a, y.a) || byText(x.b, y.b);
}

function hasFailed(board: Corkboard, { a, b }: SearchTarget): boolean {
  return board.db.value("SELECT 1 FROM search_queue WHERE node_a = ? AND node_b = ? AND failures", a, b) === 1;
}

function focusSearches(board: Corkboard, { focus, among }: SearchScope): OpenSearch[] {
  if (focus.length === 0) return [];
  const reasonsAround = reasonFinder(board);
  const others = among ?? publicNodeIds(board);
  const found = new Map<string, OpenSearch>();
  for (const nodeId of focus) {
    const around = reasonsAround(nodeId);
    for (const other of others) {
      const target = other === nodeId ? { a: nodeId, b: "" } : pairOf(nodeId, other);
      if (!isSearchOpen(board, target) || hasFailed(board, target)) continue;
      const reasons = around.get(other) ?? NO_REASONS;
      const bothInFocus = focus.includes(other) ? 1 : 0;
      const rank = other === nodeId ? 0 : rankOf({ ...reasons, score: reasons.score + bothInFocus });
      found.set(targetKey(target), { ...target, ...reasons, stage: FOCUS_STAGE, rank });
    }
  }
  return [...found.values()].sort(compare);
}

function* storedSearches(board: Corkboard, after: QueuePosition, lastStage: number): Generator<OpenSearch> {
  for (let last: QueuePosition | undefined = after; last; ) {
    const rows: OpenSearch[] = board.db.all(
      `SELECT node_a AS a, node_b AS b, failures AS stage, rank, neighbours, pages FROM search_queue
       WHERE (failures, rank, node_a, node_b) > (?, ?, ?, ?) AND failures <= ?
       ORDER BY failures, rank, node_a, node_b LIMIT ${ROWS_PER_READ}`,
      ...[last.stage, last.rank, last.a, last.b, lastStage],
    );
    yield* rows;
    last = rows.at(-1);
  }
}

/** The open pairs that the queue does not hold, made one at a time. */
function* remainingPairs(board: Corkboard, nodeIds: string[], after: QueuePosition): Generator<OpenSearch> {
  const place = { stage: MAIN_STAGE, rank: UNQUEUED_RANK };
  for (const [index, a] of nodeIds.entries()) {
    if (compare({ ...place, a, b: "" }, { ...after, b: "" }) < 0) continue;
    for (const b of nodeIds.slice(index + 1)) {
      const pair = { ...NO_REASONS, ...place, a, b };
      if (compare(pair, after) > 0 && isSearchOpen(board, pair) && !isQueued(board, pair)) yield pair;
    }
  }
}

function* inOrder(board: Corkboard, scope: SearchScope, after: QueuePosition): Generator<OpenSearch> {
  if (after.stage === FOCUS_STAGE) yield* focusSearches(board, scope).filter((search) => compare(search, after) > 0);
  yield* storedSearches(board, after, MAIN_STAGE);
  if (scope.all) yield* remainingPairs(board, scope.among?.toSorted() ?? publicNodeIds(board), after);
  const failed = after.stage > MAIN_STAGE ? after : { ...START, stage: MAIN_STAGE + 1 };
  yield* storedSearches(board, failed, Number.MAX_SAFE_INTEGER);
}

/** The searches still to be made, best first, from a place in the queue. Call `refreshSearchQueue` first. */
export function* openSearches(
  board: Corkboard,
  scope: SearchScope,
  after: QueuePosition = START,
): Generator<OpenSearch> {
  const among = scope.among && new Set(scope.among);
  for (const search of inOrder(board, scope, after)) {
    const nodeIds = nodeIdsOf(search);
    const cameWithFocus = search.stage === MAIN_STAGE && nodeIds.some((id) => scope.focus.includes(id));
    if (cameWithFocus || (among && !nodeIds.every((id) => among.has(id)))) continue;
    if (!scope.local || searchedAt(board, search) === undefined) yield search;
  }
}

interface QueueSize {
  /** The searches in scope. */
  left: number;
  /** The open pairs that are not. */
  leftOut: number;
}

/** Pairs of public nodes that are not answered, searched or queued. */
function countUnqueuedPairs(board: Corkboard): number {
  const { db } = board;
  const nodes = countPublicNodes(board);
  const answeredInPrivate = db.value<number>(
    `WITH hidden AS (SELECT node_id FROM nodes WHERE private = 1)
     SELECT count(*) FROM pairs WHERE node_a IN hidden OR node_b IN hidden`,
  );
  const answered = readCounter(db, "pairsAnswered") - (answeredInPrivate ?? 0);
  const closed = answered + readCounter(db, "pairsSearchedInVain");
  return Math.max(0, (nodes * (nodes - 1)) / 2 - closed - readCounter(db, "pairsToSearch"));
}

/** The number of searches that the queue holds with no focus. It costs the same on any board. */
function countQueued(board: Corkboard): number {
  return readCounter(board.db, "nodesToSearch") + readCounter(board.db, "pairsToSearch");
}

function countSearchedLocally(board: Corkboard, { all, focus }: SearchScope): number {
  const searched = board.db.all<SearchTarget>("SELECT node_a AS a, node_b AS b FROM searches WHERE web = 0");
  return searched.filter((target) => {
    const isWanted = all || nodeIdsOf(target).some((id) => focus.includes(id));
    return isWanted ? isSearchOpen(board, target) : isQueued(board, target);
  }).length;
}

export function sizeOfQueue(board: Corkboard, scope: SearchScope): QueueSize {
  if (scope.among) {
    let left = 0;
    for (const _ of openSearches(board, scope)) left++;
    return { left, leftOut: 0 };
  }
  const unqueued = countUnqueuedPairs(board);
  const added = scope.all ? unqueued : focusSearches(board, scope).filter((pair) => !isQueued(board, pair)).length;
  const done = scope.local ? countSearchedLocally(board, scope) : 0;
  return { left: countQueued(board) + added - done, leftOut: unqueued - added };
}
