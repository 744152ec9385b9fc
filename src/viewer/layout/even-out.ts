import type { Point } from "../data.ts";
import { boundsOf } from "./geometry.ts";

const ROUNDS = 14;
const SAMPLES_PER_POINT = 24;

/** A fine grid over a rectangle with well-rounded corners, centred on the origin. */
function samplesOver(width: number, height: number, count: number): Point[] {
  const step = Math.sqrt((width * height) / count);
  const samples: Point[] = [];
  for (let x = -width / 2; x <= width / 2; x += step) {
    for (let y = -height / 2; y <= height / 2; y += step) {
      if (Math.abs((2 * x) / width) ** 3 + Math.abs((2 * y) / height) ** 3 <= 1) samples.push([x, y]);
    }
  }
  return samples;
}

/** Each value, moved halfway to where it would be if all were evenly spaced, within -0.5 to 0.5. */
function loosened(values: number[], least: number, range: number): number[] {
  const ordered = values.toSorted((a, b) => a - b);
  return values.map((value) => ((value - least) / (range || 1) + ordered.indexOf(value) / (values.length - 1) - 1) / 2);
}

/** Spreads a crowded drawing over its frame, so that its dense parts have room for names: Lloyd's relaxation. */
export function evenOut(drawn: Point[], widthToHeight: number): Point[] {
  const height = Math.sqrt(drawn.length / widthToHeight);
  const width = height * widthToHeight;
  const bounds = boundsOf(drawn);
  const xs = loosened(
    drawn.map(([x]) => x),
    bounds.left,
    bounds.width,
  );
  const ys = loosened(
    drawn.map(([, y]) => y),
    bounds.top,
    bounds.height,
  );
  let points = xs.map((x, at): Point => [x * width, (ys[at] ?? 0) * height]);
  const samples = samplesOver(width, height, drawn.length * SAMPLES_PER_POINT);
  for (let round = 0; round < ROUNDS; round++) {
    const cells = points.map(([x, y]) => ({ x, y, sumX: x, sumY: y, count: 1 }));
    for (const [x, y] of samples) {
      let nearest = cells[0];
      let least = Number.POSITIVE_INFINITY;
      for (const cell of cells) {
        const squared = (cell.x - x) ** 2 + (cell.y - y) ** 2;
        if (squared >= least) continue;
        nearest = cell;
        least = squared;
      }
      if (!nearest) continue;
      nearest.sumX += x;
      nearest.sumY += y;
      nearest.count++;
    }
    points = cells.map(({ sumX, sumY, count }) => [sumX / count, sumY / count]);
  }
  return points;
}
