import type { Point } from "../data.ts";
import { distance } from "./geometry.ts";

/** A link between two points of a drawing. `weight` runs up to 1, and is 0 for a link that is drawn faintly. */
export interface Spring {
  from: Point;
  to: Point;
  weight: number;
}

/** How far apart two points should be. */
export interface TargetDistance {
  from: Point;
  to: Point;
  length: number;
}

const ROUNDS = 40;

/** The length of the shortest route between every two points of a connected drawing. Strong links are shorter. */
export function targetDistances(points: Point[], springs: Spring[]): TargetDistance[] {
  const count = points.length;
  const indexOf = new Map(points.map((point, index) => [point, index]));
  const degrees = new Map<Point, number>();
  for (const end of springs.flatMap(({ from, to, weight }) => (weight > 0 ? [from, to] : [])))
    degrees.set(end, (degrees.get(end) ?? 0) + 1);
  const lengths = new Float64Array(count * count).fill(Number.POSITIVE_INFINITY);
  for (const { from, to, weight } of springs) {
    const [a = 0, b = 0] = [indexOf.get(from), indexOf.get(to)];
    // Two hubs each need room for their own circle.
    const crowding = Math.sqrt(Math.min(degrees.get(from) ?? 1, degrees.get(to) ?? 1));
    lengths[a * count + b] = lengths[b * count + a] =
      (weight > 0 ? 1.45 - 0.45 * weight : 2.8) * (0.65 + 0.3 * crowding);
  }
  for (let via = 0; via < count; via++) {
    for (let a = 0; a < count; a++) {
      const first = lengths[a * count + via] as number;
      for (let b = 0; b < count; b++) {
        const whole = first + (lengths[via * count + b] as number);
        if (whole < (lengths[a * count + b] as number)) lengths[a * count + b] = whole;
      }
    }
  }
  return points.flatMap((from, a) =>
    points.slice(0, a).map((to, b) => ({ from, to, length: lengths[a * count + b] ?? 1 })),
  );
}

function pull({ from, to, length }: TargetDistance, share: number): void {
  const apart = distance(from, to) || 1e-6;
  const move = (share * (apart - length)) / (2 * apart);
  const dx = (from[0] - to[0]) * move;
  const dy = (from[1] - to[1]) * move;
  from[0] -= dx;
  from[1] -= dy;
  to[0] += dx;
  to[1] += dy;
}

/** Moves the points towards their target distances, by Zheng, Pawar and Goodman's stochastic gradient descent. */
export function relax(points: Point[], targets: TargetDistance[], random: () => number): void {
  for (const point of points) point.splice(0, 2, random(), random());
  const order = targets.map((target) => ({ target, key: random() })).sort((a, b) => a.key - b.key);
  const firstStep = targets.reduce((longest, { length }) => Math.max(longest, length), 1) ** 2;
  for (let round = 0; round < ROUNDS; round++) {
    const step = firstStep * (0.02 / firstStep) ** (round / (ROUNDS - 1));
    for (const { target } of order.reverse()) pull(target, Math.min(1, step / target.length ** 2));
  }
}

/** Pushes apart points that are closer than `gap`. */
export function spread(targets: TargetDistance[], gap: number): void {
  for (let round = 0; round < ROUNDS; round++) {
    for (const { from, to } of targets) if (distance(from, to) < gap) pull({ from, to, length: gap }, 0.7);
  }
}

export function stressOf(targets: TargetDistance[]): number {
  return targets.reduce((sum, { from, to, length }) => sum + (distance(from, to) / length - 1) ** 2, 0);
}
