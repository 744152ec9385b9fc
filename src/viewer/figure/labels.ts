import type { Point } from "../data.ts";
import { distance } from "../layout/geometry.ts";
import { type Curve, type Disc, headingOn, pointOn } from "./curves.ts";

interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface NameLabel {
  lines: string[];
  /** Of the first line's baseline, from the node's centre. */
  offset: Point;
  anchor: "start" | "middle" | "end";
}

export const LINE_HEIGHT = 1.12;
const CELL = 8;
const COST_OF_COVERING = 1000;
/** How far along its line a label may be. */
const SHARES = [0.5, 0.43, 0.57, 0.36, 0.64, 0.29, 0.71, 0.22, 0.78, 0.15, 0.85];
// Right, left, below, above, then the corners.
const SIDES: Point[] = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
  [1, 1],
  [1, -1],
  [-1, 1],
  [-1, -1],
];

/** The width of a text in pixels. */
export type Measure = (text: string, size: number, style: "normal" | "bold" | "italic") => number;

/** A name on one line and, if it has a space, on two lines of about the same length. */
function lineBreakOptions(name: string): string[][] {
  const middle = name.length / 2;
  const [space] = [...name.matchAll(/ /g)]
    .map(({ index }) => index)
    .sort((a, b) => Math.abs(a - middle) - Math.abs(b - middle));
  if (space === undefined || name.length < 9) return [[name]];
  const broken = [name.slice(0, space), name.slice(space + 1)];
  return name.length > 22 ? [broken, [name]] : [[name], broken];
}

function overlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

function squareAround([x, y]: Point, half: number): Box {
  return { x: x - half, y: y - half, width: 2 * half, height: 2 * half };
}

/**
 * Places labels, first come first served. Labels do not overlap nodes or each other, and avoid lines where possible.
 */
export class LabelSpace {
  readonly #size: Point;
  readonly #measure: Measure;
  readonly #taken: Box[] = [];
  readonly #discs: Box[] = [];
  /** How much line runs through each small square of the picture. */
  readonly #ink = new Map<number, number>();

  /** `corner` is the size of what covers the bottom right. */
  constructor(size: Point, measure: Measure, [width, height]: Point) {
    this.#size = size;
    this.#measure = measure;
    this.#taken.push({ x: size[0] - width, y: size[1] - height, width, height });
  }

  reserve({ at, radius }: Disc): void {
    this.#discs.push(squareAround(at, radius + 1));
  }

  addLine(curve: Curve, weight: number): void {
    const steps = Math.min(200, Math.ceil(distance(curve[0], curve[2]) / 6));
    for (let step = 0; step <= steps; step++) {
      const [x, y] = pointOn(curve, step / (steps || 1));
      const cell = Math.floor(y / CELL) * 1e5 + Math.floor(x / CELL);
      this.#ink.set(cell, (this.#ink.get(cell) ?? 0) + weight);
    }
  }

  /** Undefined when there is no room on any side. With `mayCoverNodes`, the name can overlap nodes as a last resort. */
  placeName(
    name: string,
    { at, radius }: Disc,
    size: number,
    isBold: boolean,
    mayCoverNodes: boolean,
  ): NameLabel | undefined {
    let best: { cost: number; box: Box; label: NameLabel } | undefined;
    for (const [way, lines] of lineBreakOptions(name).entries()) {
      const width = Math.max(...lines.map((line) => this.#measure(line, size, isBold ? "bold" : "normal"))) + 4;
      const height = lines.length * size * LINE_HEIGHT + 2;
      for (const [side, [sx, sy]] of SIDES.entries()) {
        const [dx, dy] = sx && sy ? [sx * (radius * 0.6), sy * (radius + 1.5)] : [sx * (radius + 3), sy * (radius + 2)];
        const box = { x: at[0] + dx + ((sx - 1) * width) / 2, y: at[1] + dy + ((sy - 1) * height) / 2, width, height };
        if (!this.#isFree(box)) continue;
        const covered = this.#discsUnder(box);
        if (covered > 0 && !mayCoverNodes) continue;
        const cost = covered * COST_OF_COVERING + this.#inkIn(box, 4) + way * 2 + side * 0.2 + (sx && sy ? 2 : 0);
        const anchor = sx === 0 ? "middle" : sx > 0 ? "start" : "end";
        const offset: Point = [dx + 2 * sx, box.y - at[1] + size * 0.9 + 1];
        if (!best || cost < best.cost) best = { cost, box, label: { lines, offset, anchor } };
      }
    }
    if (best) this.#taken.push(best.box);
    return best?.label;
  }

  /** Finds room for text beside a line. With no `gap`, on the line. Returns the transform for text centred on its origin. */
  placeAlong(text: string, curve: Curve, gap: number | undefined, size: number): string | undefined {
    const width = this.#measure(text, size, "italic");
    const length = distance(curve[0], curve[2]);
    let best: { cost: number; boxes: Box[]; transform: string } | undefined;
    for (const t of SHARES.filter((share) => Math.min(share, 1 - share) * length > width / 2 + (gap ? -12 : 4))) {
      const angle = Math.atan(Math.tan(headingOn(curve, t)));
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      for (const away of gap ? [gap + size / 2, -gap - size / 2] : [0]) {
        const [x, y] = [pointOn(curve, t)[0] + sin * away, pointOn(curve, t)[1] - cos * away];
        const count = Math.ceil(width / size);
        const alongs = Array.from({ length: count }, (_, at) => ((at + 0.5) / count - 0.5) * width);
        const boxes = alongs.map((along) => squareAround([x + cos * along, y + sin * along], size * 0.72));
        if (!boxes.every((box) => this.#isFree(box) && this.#discsUnder(box) === 0)) continue;
        const cost =
          boxes.reduce((sum, box) => sum + this.#inkIn(box, 0), 0) + Math.abs(t - 0.5) * 40 - Math.sign(away) * 2;
        const transform = `translate(${x} ${y}) rotate(${(angle * 180) / Math.PI})`;
        if (!best || cost < best.cost) best = { cost, boxes, transform };
      }
    }
    this.#taken.push(...(best?.boxes ?? []));
    return best?.transform;
  }

  #isFree(box: Box): boolean {
    const fits = box.x >= 0 && box.y >= 0 && box.x + box.width <= this.#size[0] && box.y + box.height <= this.#size[1];
    return fits && !this.#taken.some((other) => overlap(box, other));
  }

  #discsUnder(box: Box): number {
    return this.#discs.filter((disc) => overlap(box, disc)).length;
  }

  #inkIn({ x, y, width, height }: Box, margin: number): number {
    let ink = 0;
    for (let row = Math.round((y - margin) / CELL); row < Math.round((y + height + margin) / CELL); row++) {
      for (let column = Math.round((x - margin) / CELL); column < Math.round((x + width + margin) / CELL); column++) {
        ink += this.#ink.get(row * 1e5 + column) ?? 0;
      }
    }
    return ink;
  }
}
