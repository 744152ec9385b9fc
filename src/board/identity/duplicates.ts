import { CorkboardError } from "../../errors.ts";
import { blockingKeys } from "../../text/names/blocking.ts";
import { type NameComparison, scored } from "../../text/names/verdict.ts";
import type { Corkboard } from "../corkboard.ts";
import { readCounter } from "../info.ts";
import { asNamed } from "../name-index.ts";
import { getNode } from "../node-list.ts";
import { type Paged, type PageOptions, pageOf } from "../paging.ts";
import { hasPrivateData } from "../privacy/withheld.ts";
import type { Node } from "../records.ts";
import { logRun } from "../runs.ts";
import { pairOf } from "../search/target.ts";
import { type Backlog, catchUp } from "./backlog.ts";
import { idsOf } from "./merge/merged-nodes.ts";
import { cursorAt, parseCursor } from "./rank-cursor.ts";
import { idsMatchingKeys } from "./same-keys.ts";
import { type Named, namesOf, similarityOf } from "./similarity.ts";

const SHARED_SHOWN = 5;

export interface PossibleDuplicate extends NameComparison {
  nodes: [Node, Node];
  /** Some of the nodes to which both are linked. */
  sharedNodeIds: string[];
}

export function namedNode(board: Corkboard, nodeId: string): Named {
  const node = getNode(board, nodeId);
  return { ...asNamed(node), qid: node.qid };
}

function areDistinct(board: Corkboard, a: string, b: string): boolean {
  const sql = `WITH a AS (SELECT value FROM json_each(?)), b AS (SELECT value FROM json_each(?))
    SELECT 1 FROM distinct_nodes WHERE node_a IN a AND node_b IN b OR node_a IN b AND node_b IN a`;
  return board.db.value(sql, JSON.stringify(idsOf(board, a)), JSON.stringify(idsOf(board, b))) === 1;
}

function compareWithOthers(board: Corkboard, nodeIds: string[]): void {
  const { db } = board;
  const anyDistinct = db.value("SELECT 1 FROM distinct_nodes LIMIT 1") === 1;
  const loaded = new Map<string, Named>();
  const named = (nodeId: string): Named => {
    if (!loaded.has(nodeId)) loaded.set(nodeId, namedNode(board, nodeId));
    return loaded.get(nodeId) as Named;
  };
  const these = "IN (SELECT value FROM json_each($ids))";
  const ids = { ids: JSON.stringify(nodeIds) };
  db.run(`DELETE FROM node_keys WHERE node_id ${these}`, ids);
  db.run(`DELETE FROM unkeyed_nodes WHERE node_id ${these}`, ids);
  db.run(`DELETE FROM duplicates WHERE node_a ${these} OR node_b ${these}`, ids);
  for (const nodeId of nodeIds) {
    const node = named(nodeId);
    const keys = [...namesOf(node).flatMap((name) => blockingKeys(name, node.kind)), ...(node.qid ? [node.qid] : [])];
    for (const other of idsMatchingKeys(board, "node", keys)) {
      const { a, b } = pairOf(nodeId, other);
      const similarity = similarityOf(named(a), named(b));
      if (!similarity || (anyDistinct && areDistinct(board, a, b))) continue;
      db.run(
        "INSERT INTO duplicates (node_a, node_b, rank, reason) VALUES (?, ?, ?, ?)",
        a,
        b,
        -similarity.score,
        similarity.reason,
      );
    }
    db.run(
      "INSERT OR IGNORE INTO node_keys (key, node_id) SELECT value, ? FROM json_each(?)",
      nodeId,
      JSON.stringify(keys),
    );
  }
}

/** The nodes that are new or changed. Each is compared with the few that share a key with it. */
export const UNCOMPARED_NODES: Backlog = { step: "compare nodes", table: "unkeyed_nodes", work: compareWithOthers };

export function countPossibleDuplicates(board: Corkboard): number {
  catchUp(board, [UNCOMPARED_NODES]);
  return readCounter(board.db, "possibleDuplicates");
}

const LINKED = "claims + leads > 0";
/** Whether a public memo that stands is on `near` and this node. It looks through the memos of `near`. */
const publicly = (
  node: string,
): string => `EXISTS (SELECT 1 FROM memo_targets own CROSS JOIN memo_targets other USING (memo_id)
  CROSS JOIN memos USING (memo_id) WHERE own.node_id = near AND other.node_id = ${node} AND private = 0 AND review <> 'rejected')`;

/** Goes through the neighbours of the less connected node, so a pair that includes a hub stays cheap. */
function sharedNeighbours(board: Corkboard, a: string, b: string): string[] {
  const memosOn = (nodeId: string): number => {
    return board.db.value("SELECT count(*) FROM (SELECT 1 FROM memo_targets WHERE node_id = ? LIMIT 200)", nodeId) ?? 0;
  };
  const [few, many] = memosOn(a) <= memosOn(b) ? [a, b] : [b, a];
  const shared = (own: string, near: string): string[] =>
    board.db.column(
      `SELECT near FROM (SELECT ${near} AS near FROM pairs WHERE ${own} = $few AND ${LINKED})
       WHERE EXISTS (SELECT 1 FROM pairs WHERE node_a = min(near, $many) AND node_b = max(near, $many) AND ${LINKED})
         AND ${hasPrivateData(board) ? `${publicly("$few")} AND ${publicly("$many")}` : "1"}
       ORDER BY near LIMIT ${SHARED_SHOWN}`,
      { few, many },
    );
  return [...shared("node_b", "node_a"), ...shared("node_a", "node_b")].slice(0, SHARED_SHOWN);
}

/** Lists pairs of nodes that may be the same entity, likeliest first. Nothing is merged automatically. */
export function possibleDuplicates(board: Corkboard, options: PageOptions = {}): Paged<PossibleDuplicate> {
  catchUp(board, [UNCOMPARED_NODES]);
  const after = parseCursor(options.after, 3) ?? [-2, "", ""];
  const load = (count: number): PossibleDuplicate[] =>
    board.db
      .all<{ a: string; b: string; score: number; reason: string }>(
        `SELECT node_a AS a, node_b AS b, -rank AS score, reason FROM duplicates WHERE (rank, node_a, node_b) > (?, ?, ?)
         AND (? OR NOT EXISTS (SELECT 1 FROM nodes WHERE node_id IN (node_a, node_b) AND private))
         ORDER BY rank, node_a, node_b LIMIT ?`,
        ...[...after, Number(options.includePrivate ?? true), count],
      )
      .map(({ a, b, score, reason }) => ({
        nodes: [getNode(board, a), getNode(board, b)],
        ...scored(score, reason),
        sharedNodeIds: sharedNeighbours(board, a, b),
      }));
  return pageOf(options, load, ({ score, nodes }) => cursorAt([-score, nodes[0].nodeId, nodes[1].nodeId]));
}

/**
 * Records that these nodes are all different, which takes them out of `possibleDuplicates`, and returns their ids. They
 * can still be merged. `includePrivate` defaults to true. Throws `not_found` or `ambiguous` for a bad reference, and
 * `invalid_input` if two references are to one node.
 */
export function markDistinct(board: Corkboard, nodes: string[], options: { includePrivate?: boolean } = {}): string[] {
  return board.db.write(() => {
    const nodeIds = nodes.map((reference) => getNode(board, reference, options).nodeId);
    const twice = nodeIds.find((nodeId, index) => nodeIds.indexOf(nodeId) < index);
    if (twice !== undefined) {
      throw new CorkboardError(
        "invalid_input",
        `Two of these names stand for ${twice}. If merged, \`unmerge\` them first.`,
      );
    }
    for (const [index, nodeId] of nodeIds.entries()) {
      for (const { a, b } of nodeIds.slice(index + 1).map((other) => pairOf(nodeId, other))) {
        board.db.run("INSERT OR IGNORE INTO distinct_nodes (node_a, node_b) VALUES (?, ?)", a, b);
      }
      logRun(board, { step: "edit", action: "distinct", subject: nodeId });
    }
    return nodeIds;
  });
}
