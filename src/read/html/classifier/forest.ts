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
  /** The current node of each tree. */
  private readonly nodes: Int32Array;

  constructor(stored: StoredForest) {
    this.depth = stored.depth;
    this.columns = Uint8Array.from(stored.columns);
    this.thresholds = Float32Array.from(stored.thresholds);
    this.leaves = Float32Array.from(stored.leaves);
    this.nodes = new Int32Array(stored.leaves.length >> stored.depth);
  }

  /** The chance that the block in `row` is main content. */
  chance({ values }: Matrix, row: number): number {
    const { depth, columns, thresholds, leaves, nodes } = this;
    const start = row * Matrix.STRIDE;
    const splits = (1 << depth) - 1;
    nodes.fill(0);
    // Descending all trees a level at a time lets the processor overlap their independent steps.
    for (let level = 0; level < depth; level++) {
      for (let tree = 0, root = 0; tree < nodes.length; tree++, root += splits) {
        const node = nodes[tree] as number;
        const value = values[start + (columns[root + node] as number)] as number;
        nodes[tree] = 2 * node + 1 + +(value > (thresholds[root + node] as number));
      }
    }
    let sum = 0;
    for (let tree = 0; tree < nodes.length; tree++)
      sum += leaves[(tree << depth) + (nodes[tree] as number) - splits] as number;
    return 1 / (1 + Math.exp(-sum));
  }
}
