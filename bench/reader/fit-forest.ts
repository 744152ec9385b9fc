import type { StoredForest } from "../../src/read/html/classifier/forest.ts";
import { itemAt } from "./item-at.ts";
import { seededRandom } from "./random.ts";

export interface Sample {
  values: Float32Array;
  target: number;
  weight: number;
}

export interface ForestSettings {
  trees: number;
  depth: number;
  rate: number;
}

const BINS = 32;
const COLUMN_SHARE = 0.25;
const ROW_SHARE = 0.2;
const SMOOTHING = 2;
const LEAST_HESSIAN = 0.2;

/** Gradient boosting with logistic loss, on binned columns. */
export function fitForest(samples: Sample[], { trees, depth, rate }: ForestSettings): StoredForest {
  const random = seededRandom(1816);
  const table = binned(samples);
  const forest: StoredForest = { depth, columns: [], thresholds: [], leaves: [] };
  const scores = new Float64Array(samples.length);
  const targets = Float64Array.from(samples, ({ target }) => target);
  const weights = Float64Array.from(samples, ({ weight }) => weight);
  const slopes = new Float64Array(samples.length * 2);
  const nodes = new Int32Array(samples.length);
  for (let tree = 0; tree < trees; tree++) {
    const rows = sampleSlopes(scores, targets, weights, slopes, random);
    const columns = [...table.keys()].filter(() => random() < COLUMN_SHARE);
    nodes.fill(0);
    for (let level = 0; level < depth; level++) {
      const splits = bestSplits(table, columns, rows, slopes, nodes, 1 << level);
      for (const { column, bin } of splits) {
        forest.columns.push(column);
        forest.thresholds.push(itemAt(table, column).edges[bin] ?? 1e9);
      }
      const splitBins = splits.map(({ column }) => itemAt(table, column).bins);
      for (let row = 0; row < nodes.length; row++) {
        const node = nodes[row] ?? 0;
        nodes[row] = 2 * node + Number((splitBins[node]?.[row] ?? 0) > (splits[node]?.bin ?? 0));
      }
    }
    const sums = new Float64Array(2 << depth);
    for (const row of rows) {
      const cell = 2 * (nodes[row] ?? 0);
      sums[cell] = (sums[cell] ?? 0) + (slopes[2 * row] ?? 0);
      sums[cell + 1] = (sums[cell + 1] ?? 0) + (slopes[2 * row + 1] ?? 0);
    }
    const leaves = Array.from({ length: 1 << depth }, (_, leaf) =>
      Number(((-rate * (sums[2 * leaf] ?? 0)) / ((sums[2 * leaf + 1] ?? 0) + SMOOTHING)).toFixed(3)),
    );
    forest.leaves.push(...leaves);
    for (let row = 0; row < scores.length; row++) scores[row] = (scores[row] ?? 0) + (leaves[nodes[row] ?? 0] ?? 0);
  }
  return forest;
}

interface Column {
  edges: number[];
  bins: Uint8Array;
}

/** Cuts each column at its quantiles, taken by weight. */
function binned(samples: Sample[]): Column[] {
  const step = samples.reduce((sum, { weight }) => sum + weight, 0) / 4000;
  let carried = 0;
  const picked = samples.filter(({ weight }) => {
    carried += weight;
    if (carried < step) return false;
    carried %= step;
    return true;
  });
  const table = Array.from(itemAt(samples, 0).values, (_, column): Column => {
    const sorted = Float32Array.from(picked, ({ values }) => values[column] ?? 0).sort();
    const distinct = [...new Set(sorted)];
    const quantiles = (values: ArrayLike<number>, count: number): number[] =>
      Array.from({ length: count }, (_, at) => values[Math.floor(((at + 0.5) / count) * values.length)] ?? 0);
    const cuts = [...quantiles(sorted, BINS - 9), ...quantiles(distinct, 8)].map((cut) => Number(cut.toPrecision(3)));
    return { edges: [...new Set(cuts)].sort((a, b) => a - b), bins: new Uint8Array(samples.length) };
  });
  const edges = table.map((column) =>
    Float32Array.from({ length: BINS }, (_, at) => column.edges[at] ?? Number.POSITIVE_INFINITY),
  );
  samples.forEach(({ values }, row) => {
    for (let column = 0; column < table.length; column++) {
      const cuts = itemAt(edges, column);
      let bin = 0;
      for (let jump = BINS / 2; jump > 0; jump >>= 1)
        bin += jump * Number((values[column] ?? 0) > (cuts[bin + jump - 1] ?? 0));
      itemAt(table, column).bins[row] = bin;
    }
  });
  return table;
}

/** Fills in gradients and hessians for a sample of rows, drawn by how much each has left to teach. */
function sampleSlopes(
  scores: Float64Array,
  targets: Float64Array,
  weights: Float64Array,
  slopes: Float64Array,
  random: () => number,
): Int32Array {
  let total = 0;
  for (let row = 0; row < scores.length; row++) {
    const chance = 1 / (1 + Math.exp(-(scores[row] ?? 0)));
    slopes[2 * row] = (weights[row] ?? 0) * (chance - (targets[row] ?? 0));
    slopes[2 * row + 1] = (weights[row] ?? 0) * chance * (1 - chance);
    total += Math.abs(slopes[2 * row] ?? 0) + (slopes[2 * row + 1] ?? 0);
  }
  const rows: number[] = [];
  const scale = (ROW_SHARE * scores.length) / total;
  for (let row = 0; row < scores.length; row++) {
    const odds = Math.min(1, (Math.abs(slopes[2 * row] ?? 0) + (slopes[2 * row + 1] ?? 0)) * scale);
    if (random() >= odds) continue;
    slopes[2 * row] = (slopes[2 * row] ?? 0) / odds;
    slopes[2 * row + 1] = (slopes[2 * row + 1] ?? 0) / odds;
    rows.push(row);
  }
  return Int32Array.from(rows);
}

/** The best split for each node of one level. A node with none sends every row left. */
function bestSplits(
  table: Column[],
  columns: number[],
  rows: Int32Array,
  slopes: Float64Array,
  nodes: Int32Array,
  count: number,
): { column: number; bin: number }[] {
  const best = Array.from({ length: count }, () => ({ column: 0, bin: BINS, gain: 0 }));
  const histogram = new Float64Array(count * BINS * 2);
  const starts = rows.map((row) => (nodes[row] ?? 0) * BINS * 2);
  const worth = (gradient: number, hessian: number): number => gradient ** 2 / (hessian + SMOOTHING);
  for (const column of columns) {
    const { bins } = itemAt(table, column);
    histogram.fill(0);
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at] ?? 0;
      const cell = (starts[at] ?? 0) + 2 * (bins[row] ?? 0);
      histogram[cell] = (histogram[cell] ?? 0) + (slopes[2 * row] ?? 0);
      histogram[cell + 1] = (histogram[cell + 1] ?? 0) + (slopes[2 * row + 1] ?? 0);
    }
    for (let node = 0; node < count; node++) {
      const start = node * BINS * 2;
      let gradient = 0;
      let hessian = 0;
      for (let bin = 0; bin < BINS; bin++) {
        gradient += histogram[start + 2 * bin] ?? 0;
        hessian += histogram[start + 2 * bin + 1] ?? 0;
      }
      for (let bin = 0, leftGradient = 0, leftHessian = 0; bin < BINS - 1; bin++) {
        leftGradient += histogram[start + 2 * bin] ?? 0;
        leftHessian += histogram[start + 2 * bin + 1] ?? 0;
        if (leftHessian < LEAST_HESSIAN || hessian - leftHessian < LEAST_HESSIAN) continue;
        const gain =
          worth(leftGradient, leftHessian) +
          worth(gradient - leftGradient, hessian - leftHessian) -
          worth(gradient, hessian);
        if (gain > (best[node]?.gain ?? 0)) best[node] = { column, bin, gain };
      }
    }
  }
  return best;
}
