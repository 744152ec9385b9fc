import { Matrix } from "./matrix.ts";

/** Boosted trees, all full and of one depth, each laid out level by level. */
export interface StoredForest {
  depth: number;
  columns: number[];
  /** A value above its threshold goes right. */
  thresholds: number[];
  leaves: number[];
}

export class Forest {
  private readonly depth: number;
  private readonly columns: Uint8Array;
  private readonly thresholds: Float32Array;
  private readonly leaves: Float32Array;

  constructor(stored: StoredForest) {
    this.depth = stored.depth;
    this.columns = Uint8Array.from(stored.columns);
    this.thresholds = Float32Array.from(stored.thresholds);
    this.leaves = Float32Array.from(stored.leaves);
  }

  /** The chance that the block in `row` is main content. */
  chance({ values }: Matrix, row: number): number {
    const { depth, columns, thresholds, leaves } = this;
    const start = row * Matrix.STRIDE;
    const splits = (1 << depth) - 1;
    let sum = 0;
    for (let root = 0, firstLeaf = 0; root < columns.length; root += splits, firstLeaf += splits + 1) {
      let node = 0;
      for (let level = 0; level < depth; level++) {
        const value = values[start + (columns[root + node] as number)] as number;
        node = 2 * node + 1 + Number(value > (thresholds[root + node] as number));
      }
      sum += leaves[firstLeaf + node - splits] as number;
    }
    return 1 / (1 + Math.exp(-sum));
  }
}
