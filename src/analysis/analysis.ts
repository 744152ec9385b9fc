import type { AbstractGraph } from "graphology-types";
import type { Corkboard } from "../board/corkboard.ts";
import { getNode } from "../board/node-list.ts";
import type { LongCallOptions } from "../progress.ts";
import { betweenness } from "./betweenness.ts";
import { communitiesOf, type GraphOptions, type Link, type Network, networkOf, toGraphology } from "./graph.ts";

const MEMOS_CITED = 3;

interface RankOptions extends GraphOptions, LongCallOptions {
  /** Default: every node that scores. */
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

export interface Ranking {
  items: RankedNode[];
  /** Present when the scores are estimates: how many nodes they were worked out from. */
  sampledFrom?: number;
}

export interface Community {
  /** The best connected within it come first. */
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
    .map((nodeId, place) => ({ nodeId, score: scores[place] ?? 0, links: network.linksOf[place] ?? [] }))
    .filter(({ score, links }) => score > 0 && links.length > 0)
    .sort((x, y) => y.score - x.score)
    .slice(0, limit)
    .map(({ nodeId, score, links }) => {
      const { name } = getNode(board, nodeId);
      return { nodeId, name, score, neighbourCount: links.length, memoIds: bestMemoIds(links) };
    });
}

/** The nodes at the centre of the board, by PageRank over links weighted by their evidence. */
export async function findCentralNodes(board: Corkboard, options: RankOptions = {}): Promise<Ranking> {
  const network = networkOf(board, options);
  if (network.links.length === 0) return { items: [] };
  const { default: pagerank } = (await import("graphology-metrics/centrality/pagerank.js")) as unknown as {
    default: (graph: AbstractGraph, options: object) => Record<number, number>;
  };
  const ranks = pagerank(await toGraphology(network), { getEdgeWeight: "weight", tolerance: 1e-9, maxIterations: 500 });
  return { items: ranked(board, network, Object.values(ranks), options.limit) };
}

/** The nodes that most often stand between others, by betweenness. On a large board it is estimated. */
export async function findBrokers(board: Corkboard, options: RankOptions = {}): Promise<Ranking> {
  const network = networkOf(board, options);
  const { scores, ...sample } = await betweenness(network, options);
  return { items: ranked(board, network, scores, options.limit), ...sample };
}

/** Groups that are more tied to each other than to the rest, largest first. A node with no link is in none. */
export async function findCommunities(board: Corkboard, options: GraphOptions = {}): Promise<Community[]> {
  const network = networkOf(board, options);
  return (await communitiesOf(await toGraphology(network))).map((keys) => {
    const places = new Set(keys.map(Number));
    const members = [...places].map((place) => {
      const links = (network.linksOf[place] ?? []).filter(({ a, b }) => places.has(a) && places.has(b));
      return { place, links, weight: links.reduce((sum, { strength }) => sum + strength, 0) };
    });
    members.sort((x, y) => y.weight - x.weight);
    return {
      nodeIds: members.map(({ place }) => network.nodeIds[place] ?? ""),
      memoIds: bestMemoIds(members.flatMap(({ links }) => links)),
    };
  });
}
