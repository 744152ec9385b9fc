import type { Corkboard } from "../corkboard.ts";
import { readCounter } from "../info.ts";
import { NO_REASONS, type Reasons, rankOf, reasonFinder } from "./reasons.ts";
import { isQueued, isSearchOpen, pairOf, publicNodeIds, type SearchTarget, targetKey } from "./target.ts";

/** Up to this many nodes, every open pair is worth a search. */
export const SMALL_BOARD_NODES = 30;
/** On a larger board each node proposes at most this many pairs in total, so cost grows with N and not with N². */
const PROPOSALS_PER_NODE = 3;
const NODES_PER_TRANSACTION = 200;

type Finder = ReturnType<typeof reasonFinder>;

export function countPublicNodes(board: Corkboard): number {
  return readCounter(board.db, "nodes") - (board.db.value<number>("SELECT count(*) FROM nodes WHERE private = 1") ?? 0);
}

function enqueue(board: Corkboard, { a, b }: SearchTarget, reasons: Reasons, proposer: string): void {
  board.db.run(
    "INSERT OR IGNORE INTO search_queue (node_a, node_b, rank, neighbours, pages, proposer) VALUES (?, ?, ?, ?, ?, ?)",
    ...[a, b, rankOf(reasons), reasons.neighbours, reasons.pages, proposer],
  );
}

function everyOpenPair(board: Corkboard): { pair: SearchTarget; reasons: Reasons }[] {
  const reasonsAround = reasonFinder(board);
  const nodeIds = publicNodeIds(board);
  return nodeIds.flatMap((a, index) => {
    const around = reasonsAround(a);
    const open = nodeIds.slice(index + 1).filter((b) => isSearchOpen(board, { a, b }));
    return open.map((b) => ({ pair: { a, b }, reasons: around.get(b) ?? NO_REASONS }));
  });
}

function queueEveryOpenPair(board: Corkboard): void {
  const { db } = board;
  const rows = db.all<SearchTarget & { rank: number; failures: number }>(
    "SELECT node_a AS a, node_b AS b, rank, failures FROM search_queue WHERE node_b > ''",
  );
  const queued = new Map(rows.map((row) => [targetKey(row), row]));
  const isCurrent = everyOpenPair(board).every(({ pair, reasons }) => {
    const row = queued.get(targetKey(pair));
    return row && (row.failures > 0 || row.rank === rankOf(reasons));
  });
  if (isCurrent) return;
  db.write(() => {
    db.run("DELETE FROM search_queue WHERE node_b > '' AND failures = 0");
    for (const { pair, reasons } of everyOpenPair(board)) enqueue(board, pair, reasons, "");
    // Mark the nodes stale, so each proposes its own pairs if the board grows past `SMALL_BOARD_NODES`.
    db.run("UPDATE searches SET stale = 1 WHERE node_b = '' AND stale = 0");
  });
}

function propose(board: Corkboard, nodeId: string, reasonsAround: Finder): void {
  const { db } = board;
  db.run("UPDATE searches SET stale = 0 WHERE node_a = ? AND node_b = ''", nodeId);
  db.run("DELETE FROM search_queue WHERE proposer = ? AND failures = 0", nodeId);
  const used = db.value<number>(
    `SELECT (SELECT count(*) FROM searches WHERE proposer = $nodeId AND web)
       + (SELECT count(*) FROM search_queue WHERE proposer = $nodeId)`,
    { nodeId },
  );
  let left = PROPOSALS_PER_NODE - (used ?? 0);
  if (left <= 0) return;
  for (const [other, reasons] of [...reasonsAround(nodeId)].sort((x, y) => y[1].score - x[1].score)) {
    const pair = pairOf(nodeId, other);
    if (!isSearchOpen(board, pair) || isQueued(board, pair)) continue;
    enqueue(board, pair, reasons, nodeId);
    if (--left === 0) return;
  }
}

function queueProposals(board: Corkboard): void {
  const { db } = board;
  const leftFromSmallBoard = "FROM search_queue WHERE proposer = '' AND failures = 0";
  if (db.value(`SELECT 1 ${leftFromSmallBoard} LIMIT 1`)) db.run(`DELETE ${leftFromSmallBoard}`);
  const reasonsAround = reasonFinder(board);
  const stale = db.column<string>("SELECT node_a FROM searches WHERE stale = 1");
  for (let from = 0; from < stale.length; from += NODES_PER_TRANSACTION) {
    db.write(() => {
      for (const nodeId of stale.slice(from, from + NODES_PER_TRANSACTION)) propose(board, nodeId, reasonsAround);
    });
  }
}

/** Brings the queue's pairs up to date with the mention index. Triggers keep the rest of it. */
export function refreshSearchQueue(board: Corkboard): void {
  if (countPublicNodes(board) <= SMALL_BOARD_NODES) queueEveryOpenPair(board);
  else queueProposals(board);
}

/** The most pairs that the nodes not yet searched alone will add to a large board's queue. */
export function countProposalsToCome(board: Corkboard): number {
  return PROPOSALS_PER_NODE * readCounter(board.db, "nodesToSearch");
}
