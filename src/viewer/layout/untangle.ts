import type { Point } from "../data.ts";
import { crosses, distance, distanceToSegment } from "./geometry.ts";
import type { Spring, TargetDistance } from "./stress.ts";

interface Surroundings {
  point: Point;
  others: Point[];
  targets: TargetDistance[];
  own: Spring[];
  foreign: Spring[];
}

const ROUNDS = 120;
const NODE_GAP = 0.85;
const LINE_GAP = 0.28;

function overlapCost(point: Point, { from, to, weight }: Spring): number {
  if (point === from || point === to) return 0;
  const closeness = 1 - distanceToSegment(point, from, to) / LINE_GAP;
  return closeness > 0 ? closeness ** 2 * (0.3 + 1.5 * weight) : 0;
}

/** How hard one point's place makes the drawing to read: wrong distances, crowding, lines over nodes, crossings. */
function costOf({ point, others, targets, own, foreign }: Surroundings): number {
  let cost = 0;
  for (const { from, to, length } of targets) {
    const apart = distance(from, to);
    cost += (apart / length - 1) ** 2 + 10 * Math.max(0, 1 - apart / NODE_GAP) ** 2;
  }
  for (const spring of foreign) cost += overlapCost(point, spring);
  for (const spring of own) {
    for (const other of others) cost += overlapCost(other, spring);
    for (const other of foreign) {
      if (crosses(spring.from, spring.to, other.from, other.to)) cost += 0.1 + 0.6 * spring.weight * other.weight;
    }
  }
  return cost;
}

/** Tries ever smaller moves of each point and keeps those that help. Returns the cost that is left. */
export function untangle(points: Point[], springs: Spring[], targets: TargetDistance[], random: () => number): number {
  const all = points.map((point): Surroundings => {
    const touches = ({ from, to }: Spring | TargetDistance): boolean => from === point || to === point;
    const foreign = springs.filter((spring) => !touches(spring));
    return { point, others: points, targets: targets.filter(touches), own: springs.filter(touches), foreign };
  });
  for (let round = 0; round < ROUNDS; round++) {
    const reach = 2.5 * (1 - round / ROUNDS) ** 2 + 0.1;
    for (const surroundings of all) {
      const { point } = surroundings;
      const [x, y] = point;
      const before = costOf(surroundings);
      point.splice(0, 2, x + (random() - 0.5) * reach, y + (random() - 0.5) * reach);
      if (costOf(surroundings) >= before) point.splice(0, 2, x, y);
    }
  }
  return all.reduce((sum, surroundings) => sum + costOf(surroundings), 0);
}
