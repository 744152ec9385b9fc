import type { AbstractGraph } from "graphology-types";
import type { Corkboard } from "../board/corkboard.ts";
import { type LinkRow, listLinks, listNodeIds } from "../board/query/links.ts";
import type { TimeOptions } from "../board/query/time.ts";
import { leadWeights } from "./lead-weights.ts";

export interface GraphOptions extends TimeOptions {
  /** Include private nodes, memos and sources. Default true. */
  includePrivate?: boolean;
  /** Whether being named together counts as a link. Default true. */
  includeLeads?: boolean;
  /** The most statements to give with each memo. Default: all. */
  statementLimit?: number;
}

/** The connection between two nodes. `a` and `b` are indexes into `nodeIds`. */
export interface Link {
  a: number;
  b: number;
  /** The best-evidenced memo between them. */
  memoId: string;
  /** That memo's `strengthOf`. */
  strength: number;
}

/** A board as an undirected graph. */
export interface Network {
  nodeIds: string[];
  links: Link[];
  /** Each node's links. */
  linksOf: Link[][];
  /** The `leadWeights` by which its links were chosen. */
  weights: Map<string, number>;
}

/**
 * How well a memo is evidenced, from 0 to 1: a ranking, not a probability. Each independent source, and a reviewer's
 * acceptance, halves the distance to the maximum. An allegation, a doubtful claim or a lead always scores below a claim that one source
 * states. A lead goes by its entry in `leadWeights`, not by its number of sources.
 */
export function strengthOf(
  link: Pick<LinkRow, "stance" | "lead" | "review" | "sourceCount"> & { doubtful?: number },
  leadWeight = 0.5,
): number {
  const isAccepted = link.review === "accepted";
  if (link.lead) return 0.1 * (isAccepted ? (1 + leadWeight) / 2 : leadWeight);
  const confidence = 1 - 0.5 ** Math.min(link.sourceCount + (isAccepted ? 1 : 0) + 2, 12);
  if (link.sourceCount === 0 || link.doubtful) return 0.2 * confidence;
  return link.stance === "alleged" ? 0.4 * confidence : confidence;
}

/** Builds the board's graph. Denials and rejected memos make no links. */
export function networkOf(board: Corkboard, options: GraphOptions = {}): Network {
  const { includePrivate = true, includeLeads = true } = options;
  const nodeIds = listNodeIds(board, includePrivate);
  const indexes = new Map(nodeIds.map((nodeId, index) => [nodeId, index]));
  const best = new Map<number, Link>();
  const weights = includeLeads ? leadWeights(board, { includePrivate }) : new Map<string, number>();
  for (const row of listLinks(board, { ...options, includePrivate, includeLeads })) {
    const [a, b] = [indexes.get(row.a), indexes.get(row.b)];
    // Another process may have added a node between the two reads.
    if (a === undefined || b === undefined) continue;
    const strength = strengthOf(row, weights.get(row.memoId));
    const pair = a * nodeIds.length + b;
    if (strength > (best.get(pair)?.strength ?? 0)) best.set(pair, { a, b, memoId: row.memoId, strength });
  }
  const links = [...best.values()];
  const linksOf = nodeIds.map((): Link[] => []);
  for (const link of links) for (const end of [link.a, link.b]) linksOf[end]?.push(link);
  return { nodeIds, links, linksOf, weights };
}

export function otherEnd(link: Link, index: number): number {
  return link.a === index ? link.b : link.a;
}

/** Keyed by index, not by id: graphology loses the edges of a node whose key is "constructor". */
export async function toGraphology(network: Network): Promise<AbstractGraph> {
  const { UndirectedGraph } = await import("graphology");
  const graph = new UndirectedGraph();
  for (const index of network.nodeIds.keys()) graph.addNode(index);
  for (const { a, b, strength } of network.links) graph.addEdge(a, b, { weight: strength });
  return graph;
}

/** Numbers between 0 and 1 that are the same on every run, so that a board always gives the same answer. */
export function seededRandom(): () => number {
  let state = 1;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

/** Louvain communities as lists of keys, largest first, going by each edge's `weight`. A node with no link is in none. */
export async function communitiesOf(graph: AbstractGraph): Promise<string[][]> {
  const { default: louvain } = (await import("graphology-communities-louvain")) as unknown as {
    default: (graph: AbstractGraph, options: { rng: () => number }) => Record<string, number>;
  };
  const groups = new Map<number, string[]>();
  for (const [key, community] of Object.entries(louvain(graph, { rng: seededRandom() }))) {
    if (graph.degree(key) === 0) continue;
    const members = groups.get(community) ?? [];
    groups.set(community, members);
    members.push(key);
  }
  return [...groups.values()].sort((a, b) => b.length - a.length);
}
