import { setImmediate as nextTurn } from "node:timers/promises";
import type { LongCallOptions } from "../progress.ts";
import { type Network, otherEnd, seededRandom } from "./graph.ts";

// Each starting node costs one walk over every link. This many steps take about a second.
const LINK_STEPS = 40_000_000;
const FEWEST_STARTS = 100;
const STARTS_PER_TURN = 20;

/** Brandes's walk from one node: adds to each other node its share of the shortest paths that start there. */
function addShares(neighbours: Int32Array[], start: number, shares: Float64Array): void {
  const distance = new Int32Array(neighbours.length).fill(-1);
  const routes = new Float64Array(neighbours.length);
  const owed = new Float64Array(neighbours.length);
  const order = [start];
  distance[start] = 0;
  routes[start] = 1;
  for (const place of order) {
    const further = (distance[place] as number) + 1;
    for (const other of neighbours[place] as Int32Array) {
      if (distance[other] === -1) {
        distance[other] = further;
        order.push(other);
      }
      if (distance[other] === further) (routes[other] as number) += routes[place] as number;
    }
  }
  for (const place of order.slice(1).reverse()) {
    const nearer = (distance[place] as number) - 1;
    const perRoute = (1 + (owed[place] as number)) / (routes[place] as number);
    for (const other of neighbours[place] as Int32Array) {
      if (distance[other] === nearer) (owed[other] as number) += (routes[other] as number) * perRoute;
    }
    (shares[place] as number) += owed[place] as number;
  }
}

/**
 * For each node, the share of shortest paths between other nodes that pass through it. graphology has the exact
 * measure only, which takes minutes on a large board: there, this walks from a sample, and gives its size.
 */
export async function betweenness(
  network: Network,
  options: LongCallOptions & { linkSteps?: number } = {},
): Promise<{ scores: number[]; sampledFrom?: number }> {
  const neighbours = network.linksOf.map((links, place) => Int32Array.from(links, (link) => otherEnd(link, place)));
  const random = seededRandom();
  const linked = neighbours.flatMap((others, place) => (others.length > 0 ? [{ place, lot: random() }] : []));
  const affordable = Math.floor((options.linkSteps ?? LINK_STEPS) / (network.links.length + neighbours.length));
  const starts = linked.sort((a, b) => a.lot - b.lot).slice(0, Math.max(FEWEST_STARTS, affordable));
  const shares = new Float64Array(neighbours.length);
  for (const [done, { place }] of starts.entries()) {
    if (done % STARTS_PER_TURN === 0) {
      await nextTurn();
      options.signal?.throwIfAborted();
      options.onProgress?.({ step: "brokers", done, total: starts.length });
    }
    addShares(neighbours, place, shares);
  }
  const pairs = Math.max(1, (neighbours.length - 1) * (neighbours.length - 2));
  const scale = linked.length / Math.max(1, starts.length) / pairs;
  const scores = Array.from(shares, (share) => share * scale);
  return starts.length < linked.length ? { scores, sampledFrom: starts.length } : { scores };
}
