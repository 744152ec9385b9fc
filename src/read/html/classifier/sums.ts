export interface Range {
  first: number;
  end: number;
}

/** Adds up a value over any run of blocks in constant time. */
export class Sums {
  readonly total: number;
  private readonly running: Float64Array;

  constructor(values: number[]) {
    this.running = new Float64Array(values.length + 1);
    let total = 0;
    for (let index = 0; index < values.length; index++) {
      total += values[index] ?? 0;
      this.running[index + 1] = total;
    }
    this.total = total;
  }

  between(first: number, end: number): number {
    const last = this.running.length - 1;
    return (this.running[Math.min(end, last)] ?? 0) - (this.running[Math.max(first, 0)] ?? 0);
  }

  of({ first, end }: Range): number {
    return this.between(first, end);
  }

  share(range: Range): number {
    return ratio(this.of(range), this.total);
  }
}

export function ratio(part: number, whole: number): number {
  return whole > 1e-9 ? part / whole : 0;
}

/** Blocks sorted into groups by a key. */
export class Groups<Key> {
  private readonly groupOf: number[];
  private readonly count: number;

  constructor(keys: Key[]) {
    const numbers = new Map<Key, number>();
    this.groupOf = keys.map((key) => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1);
    this.count = numbers.size;
  }

  /** For each block, the sum of `values` over its group. */
  totals(values: number[]): number[] {
    const sums = new Float64Array(this.count);
    this.groupOf.forEach((group, index) => {
      sums[group] = (sums[group] ?? 0) + (values[index] ?? 0);
    });
    return this.groupOf.map((group) => sums[group] ?? 0);
  }

  /** For each block, how many of its group come before it. */
  ranks(): number[] {
    const seen = new Int32Array(this.count);
    return this.groupOf.map((group) => {
      const rank = seen[group] ?? 0;
      seen[group] = rank + 1;
      return rank;
    });
  }
}
