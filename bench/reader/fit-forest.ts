import type { StoredForest } from "../../src/read/html/classifier/forest.ts";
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
        forest.thresholds.push(table[column].edges[bin] ?? 1e9);
      }
      const bins = splits.map(({ column }) => table[column].bins);
      for (let row = 0; row < nodes.length; row++) {
        const node = nodes[row];
        nodes[row] = 2 * node + Number(bins[node][row] > splits[node].bin);
      }
    }
    const sums = new Float64Array(2 << depth);
    for (const row of rows) {
      sums[2 * nodes[row]] += slopes[2 * row];
      sums[2 * nodes[row] + 1] += slopes[2 * row + 1];
    }
    const leaves = Array.from({ length: 1 << depth }, (_, leaf) =>
      Number(((-rate * sums[2 * leaf]) / (sums[2 * leaf + 1] + SMOOTHING)).toFixed(3)),
    );
    forest.leaves.push(...leaves);
    for (let row = 0; row < scores.length; row++) scores[row] += leaves[nodes[row]];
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
  const table = Array.from(samples[0].values, (_, column): Column => {
    const sorted = Float32Array.from(picked, ({ values }) => values[column]).sort();
    const distinct = [...new Set(sorted)];
    const quantiles = (values: ArrayLike<number>, count: number): number[] =>
      Array.from({ length: count }, (_, at) => values[Math.floor(((at + 0.5) / count) * values.length)]);
    const cuts = [...quantiles(sorted, BINS - 9), ...quantiles(distinct, 8)].map((cut) => Number(cut.toPrecision(3)));
    return { edges: [...new Set(cuts)].sort((a, b) => a - b), bins: new Uint8Array(samples.length) };
  });
  const edges = table.map((column) =>
    Float32Array.from({ length: BINS }, (_, at) => column.edges[at] ?? Number.POSITIVE_INFINITY),
  );
  samples.forEach(({ values }, row) => {
    for (let column = 0; column < table.length; column++) {
      let bin = 0;
      for (let jump = BINS / 2; jump > 0; jump >>= 1)
        bin += jump * Number(values[column] > edges[column][bin + jump - 1]);
      table[column].bins[row] = bin;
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
    const chance = 1 / (1 + Math.exp(-scores[row]));
    slopes[2 * row] = weights[row] * (chance - targets[row]);
    slopes[2 * row + 1] = weights[row] * chance * (1 - chance);
    total += Math.abs(slopes[2 * row]) + slopes[2 * row + 1];
  }
  const rows: number[] = [];
  const scale = (ROW_SHARE * scores.length) / total;
  for (let row = 0; row < scores.length; row++) {
    const odds = Math.min(1, (Math.abs(slopes[2 * row]) + slopes[2 * row + 1]) * scale);
    if (random() >= odds) continue;
    slopes[2 * row] /= odds;
    slopes[2 * row + 1] /= odds;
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
  const starts = rows.map((row) => nodes[row] * BINS * 2);
  const worth = (gradient: number, hessian: number): number => gradient ** 2 / (hessian + SMOOTHING);
  for (const column of columns) {
    const { bins } = table[column];
    histogram.fill(0);
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      const cell = starts[at] + 2 * bins[row];
      histogram[cell] += slopes[2 * row];
      histogram[cell + 1] += slopes[2 * row + 1];
    }
    for (let node = 0; node < count; node++) {
      const start = node * BINS * 2;
      let gradient = 0;
      let hessian = 0;
      for (let bin = 0; bin < BINS; bin++) {
        gradient += histogram[start + 2 * bin];
        hessian += histogram[start + 2 * bin + 1];
      }
      for (let bin = 0, leftGradient = 0, leftHessian = 0; bin < BINS - 1; bin++) {
        leftGradient += histogram[start + 2 * bin];
        leftHessian += histogram[start + 2 * bin + 1];
        if (leftHessian < LEAST_HESSIAN || hessian - leftHessian < LEAST_HESSIAN) continue;
        const gain =
          worth(leftGradient, leftHessian) +
          worth(gradient - leftGradient, hessian - leftHessian) -
          worth(gradient, hessian);
        if (gain > best[node].gain) best[node] = { column, bin, gain };
      }
    }
  }
  return best;
}
