import type { Point } from "../data.ts";
import { distance, distanceToSegment } from "../layout/geometry.ts";

export interface Disc {
  at: Point;
  radius: number;
}

/** A quadratic Bézier curve. */
export type Curve = [from: Point, control: Point, to: Point];

const BENDS = [0, 0.08, -0.08, 0.16, -0.16, 0.26, -0.26];
const CLEARANCE = 9;
const STEPS = [0, 1, 2, 3, 4, 5, 6, 7, 8].map((step) => step / 8);

export function curveBetween(from: Point, to: Point, bend: number): Curve {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  return [from, [from[0] + dx / 2 - dy * bend, from[1] + dy / 2 + dx * bend], to];
}

export function pointOn([p, c, q]: Curve, t: number): Point {
  const u = 1 - t;
  return [u * u * p[0] + 2 * u * t * c[0] + t * t * q[0], u * u * p[1] + 2 * u * t * c[1] + t * t * q[1]];
}

/** The curve's direction at `t`, in radians. */
export function headingOn([p, c, q]: Curve, t: number): number {
  return Math.atan2((1 - t) * (c[1] - p[1]) + t * (q[1] - c[1]), (1 - t) * (c[0] - p[0]) + t * (q[0] - c[0]));
}

export function polyline(curve: Curve): Point[] {
  return STEPS.map((t) => pointOn(curve, t));
}

export function distanceToPolyline(point: Point, line: Point[]): number {
  let nearest = Number.POSITIVE_INFINITY;
  for (let at = 1; at < line.length; at++) {
    nearest = Math.min(nearest, distanceToSegment(point, line[at - 1] as Point, line[at] as Point));
  }
  return nearest;
}

export function towards(from: Point, to: Point, length: number): Point {
  const share = length / (distance(from, to) || 1);
  return [from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share];
}

/** The least bend that takes a line clear of other nodes. A line through a node would read as two links. */
export function bendAround(from: Disc, to: Disc, discs: Disc[]): number {
  const reach = distance(from.at, to.at) * 0.13 + CLEARANCE;
  const near = discs.filter(
    (it) => it !== from && it !== to && distanceToSegment(it.at, from.at, to.at) < reach + it.radius,
  );
  let best = { bend: 0, cost: Number.POSITIVE_INFINITY };
  for (const bend of BENDS) {
    const line = polyline(curveBetween(from.at, to.at, bend));
    const cost = near.reduce(
      (sum, it) => sum + Math.max(0, it.radius + CLEARANCE - distanceToPolyline(it.at, line)) ** 2,
      0,
    );
    if (cost < best.cost) best = { bend, cost };
    if (cost === 0) break;
  }
  return best.bend;
}
