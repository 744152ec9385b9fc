import { type Link, linksByNode, otherEnd, connectedness } from "./links.ts";

/** A board of up to this many nodes is drawn whole. */
export const DRAWN_WHOLE = 120;
/** A larger one opens on this many. */
export const CORE_SIZE = 70;

/** The most connected part of a board: its hubs, each time preferring one that is tied to those already chosen. */
export function coreOf(nodes: number[], links: Link[], size: number): number[] {
  if (nodes.length <= Math.max(size, DRAWN_WHOLE)) return nodes;
  const byNode = linksByNode(links);
  const waiting = new Map(nodes.map((node) => [node, { weight: connectedness(byNode.get(node)), isTied: false }]));
  const core: number[] = [];
  while (core.length < size) {
    let best = { node: -1, score: -1 };
    for (const [node, { weight, isTied }] of waiting) {
      const score = isTied ? weight * 3 : weight;
      if (score > best.score) best = { node, score };
    }
    core.push(best.node);
    waiting.delete(best.node);
    for (const link of byNode.get(best.node) ?? []) {
      const neighbour = waiting.get(otherEnd(link, best.node));
      if (neighbour) neighbour.isTied = true;
    }
  }
  return core.sort((a, b) => a - b);
}
