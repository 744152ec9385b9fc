import { otherEnd, type Standing, type ViewLink } from "../links.ts";

export interface Route {
  nodes: number[];
  links: ViewLink[];
}

// One weaker link costs more than any chain of stated links. Denied and rejected links are never followed.
const STEP_COST: Partial<Record<Standing, number>> = {
  claim: 1,
  alleged: 1e6,
  unsourced: 3e6,
  doubtful: 6e6,
  lead: 1e7,
};

function costOf(link: ViewLink): number {
  const cost = STEP_COST[link.standing];
  return cost === undefined ? Number.POSITIVE_INFINITY : cost + 0.001 / (1 + link.strength);
}

/** The shortest path over the most reliable links, by Dijkstra's algorithm. */
export function findPath(linksByNode: Map<number, ViewLink[]>, from: number, to: number): Route | undefined {
  const reached = new Map<number, { cost: number; by?: ViewLink }>([[from, { cost: 0 }]]);
  const frontier = new Map([[from, 0]]);
  while (frontier.size > 0) {
    let [node, cost] = [from, Number.POSITIVE_INFINITY];
    frontier.forEach((itsCost, candidate) => {
      if (itsCost < cost) [node, cost] = [candidate, itsCost];
    });
    if (node === to) break;
    frontier.delete(node);
    for (const link of linksByNode.get(node) ?? []) {
      const [next, total] = [otherEnd(link, node), cost + costOf(link)];
      if (total >= (reached.get(next)?.cost ?? Number.POSITIVE_INFINITY)) continue;
      reached.set(next, { cost: total, by: link });
      frontier.set(next, total);
    }
  }
  if (!reached.has(to)) return undefined;
  const route: Route = { nodes: [to], links: [] };
  for (let node = to, by = reached.get(to)?.by; by; by = reached.get(node)?.by) {
    node = otherEnd(by, node);
    route.nodes.unshift(node);
    route.links.unshift(by);
  }
  return route;
}
