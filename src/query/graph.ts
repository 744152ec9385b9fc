import type { AbstractGraph } from "graphology-types";
import type { Corkboard } from "../board/corkboard.ts";
import { type LinkRow, listLinks, listNodeIds } from "../board/query/links.ts";

export interface GraphOptions {
  /** Default true. */
  includePrivate?: boolean;
  /** Whether being named together counts as a link. Default true. */
  includeLeads?: boolean;
}

/** All that connects two nodes. */
export type Link = {
  /** The best-evidenced memo between them. */
  memoId: string;
  /** That memo's `strengthOf`. */
  strength: number;
  /** The sum over all their memos. */
  weight: number;
};

export type BoardGraph = AbstractGraph<Record<string, never>, Link>;

/**
 * How well a memo is evidenced, between 0 and 1: a ranking, not a probability. Each independent source halves the
 * doubt, and so does a reviewer's acceptance. No number of allegations or leads equals one source that states it.
 */
export function strengthOf(link: Pick<LinkRow, "stance" | "lead" | "review" | "sourceCount">): number {
  const support = link.sourceCount + (link.review === "accepted" ? 1 : 0);
  const confidence = 1 - 0.5 ** Math.min(support + 2, 12);
  if (link.lead) return 0.1 * confidence;
  if (link.sourceCount === 0) return 0.2 * confidence;
  return link.stance === "alleged" ? 0.4 * confidence : confidence;
}

/** The board as an undirected graph, keyed by node id. Denials and rejected memos connect nothing. */
export async function boardGraph(board: Corkboard, options: GraphOptions = {}): Promise<BoardGraph> {
  const { includePrivate = true, includeLeads = true } = options;
  const { UndirectedGraph } = await import("graphology");
  const graph: BoardGraph = new UndirectedGraph();
  for (const nodeId of listNodeIds(board, includePrivate)) graph.addNode(nodeId);
  for (const row of listLinks(board, { includePrivate })) {
    if (row.lead && !includeLeads) continue;
    const strength = strengthOf(row);
    graph.updateEdge(row.a, row.b, ({ memoId = row.memoId, strength: best = 0, weight = 0 }) => ({
      memoId: strength > best ? row.memoId : memoId,
      strength: Math.max(strength, best),
      weight: weight + strength,
    }));
  }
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

/** Louvain communities as lists of node ids, largest first. A node with no link is in none. Edges need a `weight`. */
export async function communitiesOf(graph: AbstractGraph): Promise<string[][]> {
  const { default: louvain } = (await import("graphology-communities-louvain")) as unknown as {
    default: (graph: AbstractGraph, options: { rng: () => number }) => Record<string, number>;
  };
  const groups = new Map<number, string[]>();
  for (const [nodeId, community] of Object.entries(louvain(graph, { rng: seededRandom() }))) {
    if (!graph.hasNode(nodeId) || graph.degree(nodeId) === 0) continue;
    const members = groups.get(community) ?? [];
    groups.set(community, members);
    members.push(nodeId);
  }
  return [...groups.values()].sort((a, b) => b.length - a.length);
}
