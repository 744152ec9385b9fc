import type { AbstractGraph } from "graphology-types";
import type { Corkboard } from "../board/corkboard.ts";
import { getNode } from "../board/node-list.ts";
import type { LongCallOptions } from "../progress.ts";
import { betweenness } from "./betweenness.ts";
import { communitiesOf, type GraphOptions, type Link, type Network, networkOf, toGraphology } from "./graph.ts";

const MEMOS_CITED = 3;

interface RankOptions extends GraphOptions, LongCallOptions {
  /** The most nodes to return. Default: every node with a score above zero. */
  limit?: number;
}

interface RankedNode {
  nodeId: string;
  name: string;
  score: number;
  neighbourCount: number;
  /** A few of its best-evidenced memos. */
  memoIds: string[];
}

/** The result of `findCentralNodes` or `findBrokers`, highest score first. */
export interface Ranking {
  items: RankedNode[];
  /** Present when the scores are estimates: the number of start nodes sampled. */
  sampledFrom?: number;
}

/** A group of closely linked nodes, from `findCommunities`. */
export interface Community {
  /** Ordered by the total strength of their links within the community. */
  nodeIds: string[];
  /** A few of the best-evidenced memos among them. */
  memoIds: string[];
}

function bestMemoIds(links: Link[]): string[] {
  const ids = links.toSorted((x, y) => y.strength - x.strength).map(({ memoId }) => memoId);
  return [...new Set(ids)].slice(0, MEMOS_CITED);
}

function ranked(board: Corkboard, network: Network, scores: number[], limit?: number): RankedNode[] {
  return network.nodeIds
    .map((nodeId, index) => ({ nodeId, score: scores[index] ?? 0, links: network.linksOf[index] ?? [] }))
    .filter(({ score, links }) => score > 0 && links.length > 0)
    .sort((x, y) => y.score - x.score)
    .slice(0, limit)
    .map(({ nodeId, score, links }) => {
      const { name } = getNode(board, nodeId);
      return { nodeId, name, score, neighbourCount: links.length, memoIds: bestMemoIds(links) };
    });
}

/** Ranks nodes by PageRank, with links weighted by their evidence. Nodes with no links are left out. */
export async function findCentralNodes(board: Corkboard, options: RankOptions = {}): Promise<Ranking> {
  const network = networkOf(board, options);
  if (network.links.length === 0) return { items: [] };
  const { default: pagerank } = (await import("graphology-metrics/centrality/pagerank.js")) as unknown as {
    default: (graph: AbstractGraph, options: object) => Record<number, number>;
  };
  const ranks = pagerank(await toGraphology(network), { getEdgeWeight: "weight", tolerance: 1e-9, maxIterations: 500 });
  return { items: ranked(board, network, Object.values(ranks), options.limit) };
}

/**
 * Ranks nodes by betweenness: how often they lie on shortest paths between others. On a large board the scores are
 * estimated from a sample. Throws the signal's reason if it is aborted.
 */
export async function findBrokers(board: Corkboard, options: RankOptions = {}): Promise<Ranking> {
  const network = networkOf(board, options);
  const { scores, ...sample } = await betweenness(network, options);
  return { items: ranked(board, network, scores, options.limit), ...sample };
}

/**
 * Finds groups of nodes that are linked more to each other than to the rest (Louvain), largest first. Nodes with no
 * links are left out.
 */
export async function findCommunities(board: Corkboard, options: GraphOptions = {}): Promise<Community[]> {
  const network = networkOf(board, options);
  return (await communitiesOf(await toGraphology(network))).map((keys) => {
    const indexes = new Set(keys.map(Number));
    const members = [...indexes].map((index) => {
      const links = (network.linksOf[index] ?? []).filter(({ a, b }) => indexes.has(a) && indexes.has(b));
      return { index, links, weight: links.reduce((sum, { strength }) => sum + strength, 0) };
    });
    members.sort((x, y) => y.weight - x.weight);
    return {
      nodeIds: members.map(({ index }) => network.nodeIds[index] ?? ""),
      memoIds: bestMemoIds(members.flatMap(({ links }) => links)),
    };
  });
}
