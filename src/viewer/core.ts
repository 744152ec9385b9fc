import type { Point } from "./data.ts";
import { arrange } from "./layout/arrange.ts";
import { connectedness, linksAmong, linksByNode, otherEnd, type ViewLink } from "./links.ts";

/** A board of up to this many nodes is drawn whole. */
const DRAWN_WHOLE = 120;
/** A larger board initially shows this many nodes. */
export const CORE_SIZE = 64;

const TIE_WEIGHT = 6;

/** The most connected part of a board: its hubs, each time preferring one that is tied to those already chosen. */
export function coreOf(nodes: number[], links: ViewLink[], size: number): number[] {
  if (nodes.length <= Math.max(size, DRAWN_WHOLE)) return nodes;
  const byNode = linksByNode(links);
  const waiting = new Map(nodes.map((node) => [node, { weight: connectedness(byNode.get(node)), tie: 0 }]));
  const core: number[] = [];
  while (core.length < size) {
    let best = { node: -1, score: -1 };
    for (const [node, { weight, tie }] of waiting) {
      const score = weight + TIE_WEIGHT * tie;
      if (score > best.score) best = { node, score };
    }
    core.push(best.node);
    waiting.delete(best.node);
    for (const link of byNode.get(best.node) ?? []) {
      const neighbour = waiting.get(otherEnd(link, best.node));
      if (neighbour) neighbour.tie += connectedness([link]);
    }
  }
  return core.sort((a, b) => a - b);
}

/** Where the nodes of the first picture go. The viewer and the exported figure share it, so that pins fit both. */
export function openingOf(nodes: number[], links: ViewLink[]): Map<number, Point> {
  const standing = links.filter((link) => link.standing !== "rejected");
  const core = coreOf(nodes, standing, CORE_SIZE);
  return arrange(core, linksAmong(core, standing), "thorough");
}
