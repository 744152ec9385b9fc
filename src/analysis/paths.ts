import type { Corkboard } from "../board/corkboard.ts";
import { getNodeByPartialName } from "../board/node-list.ts";
import { CorkboardError } from "../errors.ts";
import { memoize } from "../text/memoize.ts";
import { type GraphOptions, type Network, networkOf, otherEnd } from "./graph.ts";
import { type Neighbour, type Tie, tiesOf, toNeighbour } from "./neighbours.ts";

/** A chain of linked nodes, with the evidence for each hop. */
export interface Path {
  /** Every node on the path, in order, including both ends. */
  nodeIds: string[];
  /** One for each node after the first: what ties it to the node before. */
  hops: Neighbour[];
}

/** The result of `findPaths`. */
export interface Paths {
  /** The fewest hops and, among equals, the best evidence. Absent when nothing connects the two. */
  shortest?: Path;
  /** The path with the highest product of link strengths. It may also be the shortest. */
  bestEvidenced?: Path;
  /** Memos in which a source denies something directly between the two ends. */
  denialIds: string[];
}

// Exceeds the evidence cost of any path, so evidence only breaks ties between paths of equal length.
const COST_OF_A_HOP = 1e6;

/** A binary heap of node indexes, lowest cost first. */
class MinHeap {
  readonly #entries: { index: number; cost: number }[] = [];

  push(entry: { index: number; cost: number }): void {
    let at = this.#entries.length;
    for (;;) {
      const parent = this.#entries[(at - 1) >> 1];
      if (!parent || parent.cost <= entry.cost) break;
      this.#entries[at] = parent;
      at = (at - 1) >> 1;
    }
    this.#entries[at] = entry;
  }

  pop(): { index: number; cost: number } | undefined {
    const entries = this.#entries;
    const [first] = entries;
    const last = entries.pop();
    if (!last || last === first) return first;
    const costAt = (index: number): number => entries[index]?.cost ?? Number.POSITIVE_INFINITY;
    let at = 0;
    for (;;) {
      const below = costAt(2 * at + 2) < costAt(2 * at + 1) ? 2 * at + 2 : 2 * at + 1;
      const child = entries[below];
      if (!child || child.cost >= last.cost) break;
      entries[at] = child;
      at = below;
    }
    entries[at] = last;
    return first;
  }
}

/** Dijkstra's algorithm. A link costs the negative logarithm of its strength, plus `hopCost`. */
function cheapestRoute(network: Network, from: number, to: number, hopCost: number): string[] | undefined {
  const reached = new Map<number, { cost: number; previous?: number }>([[from, { cost: 0 }]]);
  const frontier = new MinHeap();
  frontier.push({ index: from, cost: 0 });
  for (let next = frontier.pop(); next && next.index !== to; next = frontier.pop()) {
    if (next.cost > (reached.get(next.index)?.cost ?? 0)) continue;
    for (const link of network.linksOf[next.index] ?? []) {
      const index = otherEnd(link, next.index);
      const cost = next.cost + hopCost - Math.log(link.strength);
      if (cost >= (reached.get(index)?.cost ?? Number.POSITIVE_INFINITY)) continue;
      reached.set(index, { cost, previous: next.index });
      frontier.push({ index, cost });
    }
  }
  if (!reached.has(to)) return undefined;
  const route: string[] = [];
  for (let at: number | undefined = to; at !== undefined; at = reached.get(at)?.previous) {
    route.push(network.nodeIds[at] ?? "");
  }
  return route.reverse();
}

/**
 * Finds the shortest and the best-evidenced path between two nodes (ids, names or aliases), following memos in either
 * direction. `includePrivate` and `includeLeads` default to true. Throws a `CorkboardError` if a name matches no node
 * or several, or if both name the same node.
 */
export function findPaths(board: Corkboard, from: string, to: string, options: GraphOptions = {}): Paths {
  const start = getNodeByPartialName(board, from, options);
  const end = getNodeByPartialName(board, to, options);
  if (start.nodeId === end.nodeId) {
    throw new CorkboardError("invalid_input", `Both ends are ${start.name}. Name two different nodes.`);
  }
  const network = networkOf(board, options);
  const tiesOfNode = memoize((nodeId) => tiesOf(board, nodeId, options, network.weights));
  const between = (one: string, other?: string): Tie[] => tiesOfNode(one).filter(({ nodeId }) => nodeId === other);
  const pathAlong = (nodeIds: string[]): Path => {
    const ties = nodeIds.slice(0, -1).flatMap((nodeId, index) => between(nodeId, nodeIds[index + 1]));
    return { nodeIds, hops: ties.flatMap((tie) => toNeighbour(board, tie, options)) };
  };
  const search = (hopCost: number): Path | undefined => {
    const { nodeIds } = network;
    const route = cheapestRoute(network, nodeIds.indexOf(start.nodeId), nodeIds.indexOf(end.nodeId), hopCost);
    return route && pathAlong(route);
  };
  const denialIds = between(start.nodeId, end.nodeId)[0]?.denialIds ?? [];
  const shortest = search(COST_OF_A_HOP);
  return shortest ? { shortest, bestEvidenced: search(0), denialIds } : { denialIds };
}
