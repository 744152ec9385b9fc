import type { Corkboard } from "../board/corkboard.ts";
import { getMemo } from "../board/memo-list.ts";
import { getNode, getNodeByPartialName } from "../board/node-list.ts";
import { type LinkRow, listLinks } from "../board/query/links.ts";
import type { Memo } from "../board/records.ts";
import { type GraphOptions, strengthOf } from "./graph.ts";
import { leadWeights } from "./lead-weights.ts";
import { type Standing, standingOf } from "./standing.ts";

/** A node linked to the one that was asked about, with the memos that link them. */
export interface Neighbour {
  nodeId: string;
  name: string;
  /** How far `memo` can be relied on. */
  standing: Standing;
  /** The best-evidenced memo between the two. */
  memo: Memo;
  otherMemoIds: string[];
  /** Memos in which a source denies something between the two. */
  denialIds: string[];
}

/** The memos between a node and one other, the best-evidenced first. */
export interface Tie {
  nodeId: string;
  links: LinkRow[];
  denialIds: string[];
}

/** `weights` saves working out the node's `leadWeights` again. */
export function tiesOf(
  board: Corkboard,
  nodeId: string,
  options: GraphOptions,
  weights = leadWeights(board, { includePrivate: options.includePrivate ?? true, nodeId }),
): Tie[] {
  const { includePrivate = true, includeLeads = true } = options;
  const rows = listLinks(board, { ...options, nodeId, includePrivate, includeLeads, includeDenials: true });
  const strength = (row: LinkRow): number => strengthOf(row, weights.get(row.memoId));
  const ties = new Map<string, Tie>();
  for (const row of rows.sort((x, y) => strength(y) - strength(x))) {
    const other = row.a === nodeId ? row.b : row.a;
    const tie = ties.get(other) ?? { nodeId: other, links: [], denialIds: [] };
    ties.set(other, tie);
    if (row.stance === "denied") tie.denialIds.push(row.memoId);
    else tie.links.push(row);
  }
  const best = ({ links: [first] }: Tie): number => (first ? strength(first) : 0);
  return [...ties.values()].sort((x, y) => best(y) - best(x) || y.links.length - x.links.length);
}

/** Loads a tie's best memo. Returns an empty list for a tie that has only denials. */
export function toNeighbour(board: Corkboard, tie: Tie, options: GraphOptions): Neighbour[] {
  const [best, ...otherMemoIds] = tie.links.map(({ memoId }) => memoId);
  if (best === undefined) return [];
  const memo = getMemo(board, best, options);
  const { nodeId, name } = getNode(board, tie.nodeId);
  return [{ nodeId, name, standing: standingOf(memo), memo, otherMemoIds, denialIds: tie.denialIds }];
}

/**
 * Lists the nodes that share a memo with `node` (an id, name or alias), best-evidenced first. `includePrivate` and
 * `includeLeads` default to true. Throws a `CorkboardError` if `node` matches no node, or several.
 */
export function listNeighbours(board: Corkboard, node: string, options: GraphOptions = {}): Neighbour[] {
  const { nodeId } = getNodeByPartialName(board, node, options);
  return tiesOf(board, nodeId, options).flatMap((tie) => toNeighbour(board, tie, options));
}
