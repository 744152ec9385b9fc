import { setImmediate as nextTurn } from "node:timers/promises";
import type { LongCallOptions } from "../progress.ts";
import { type Network, otherEnd, seededRandom } from "./graph.ts";

// Each start node costs one pass over every link. This many steps take about a second.
const LINK_STEPS = 40_000_000;
const MIN_STARTS = 100;
const STARTS_PER_TURN = 20;

/** One step of Brandes's algorithm: adds to each node its share of the shortest paths from `start`. */
function addShares(neighbours: Int32Array[], start: number, shares: Float64Array): void {
  const distance = new Int32Array(neighbours.length).fill(-1);
  const routes = new Float64Array(neighbours.length);
  const dependency = new Float64Array(neighbours.length);
  const order = [start];
  distance[start] = 0;
  routes[start] = 1;
  for (const index of order) {
    const further = (distance[index] as number) + 1;
    for (const other of neighbours[index] as Int32Array) {
      if (distance[other] === -1) {
        distance[other] = further;
        order.push(other);
      }
      if (distance[other] === further) (routes[other] as number) += routes[index] as number;
    }
  }
  for (const index of order.slice(1).reverse()) {
    const nearer = (distance[index] as number) - 1;
    const perRoute = (1 + (dependency[index] as number)) / (routes[index] as number);
    for (const other of neighbours[index] as Int32Array) {
      if (distance[other] === nearer) (dependency[other] as number) += (routes[other] as number) * perRoute;
    }
    (shares[index] as number) += dependency[index] as number;
  }
}

/**
 * For each node, the share of shortest paths between other nodes that pass through it. graphology only computes this
 * exactly, which takes minutes on a large board, so there this samples start nodes and reports the sample size.
 */
export async function betweenness(
  network: Network,
  options: LongCallOptions & { linkSteps?: number } = {},
): Promise<{ scores: number[]; sampledFrom?: number }> {
  const neighbours = network.linksOf.map((links, index) => Int32Array.from(links, (link) => otherEnd(link, index)));
  const random = seededRandom();
  const linked = neighbours.flatMap((others, index) => (others.length > 0 ? [{ index, sortKey: random() }] : []));
  const affordable = Math.floor((options.linkSteps ?? LINK_STEPS) / (network.links.length + neighbours.length));
  const starts = linked.sort((a, b) => a.sortKey - b.sortKey).slice(0, Math.max(MIN_STARTS, affordable));
  const shares = new Float64Array(neighbours.length);
  for (const [done, { index }] of starts.entries()) {
    if (done % STARTS_PER_TURN === 0) {
      await nextTurn();
      options.signal?.throwIfAborted();
      options.onProgress?.({ step: "brokers", done, total: starts.length });
    }
    addShares(neighbours, index, shares);
  }
  const pairs = Math.max(1, (neighbours.length - 1) * (neighbours.length - 2));
  const scale = linked.length / Math.max(1, starts.length) / pairs;
  const scores = Array.from(shares, (share) => share * scale);
  return starts.length < linked.length ? { scores, sampledFrom: starts.length } : { scores };
}
