export interface Range {
  first: number;
  end: number;
}

/** Adds up a value over any run of blocks in constant time. */
export class Sums {
  private readonly running: number[] = [0];

  static of(values: number[]): Sums {
    const sums = new Sums();
    for (const value of values) sums.push(value);
    return sums;
  }

  /** Adds the next block's value. */
  push(value: number): void {
    this.running.push(this.total + value);
  }

  get total(): number {
    return this.running[this.running.length - 1] as number;
  }

  /** 0 before the first block and after the last. */
  at(index: number): number {
    return this.between(index, index + 1);
  }

  between(first: number, end: number): number {
    const { running } = this;
    const last = running.length - 1;
    const from = running[Math.min(Math.max(first, 0), last)] as number;
    return (running[Math.min(Math.max(end, 0), last)] as number) - from;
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

/** 0 outside the array, where plain indexing is slow. */
export function valueAt(values: number[], index: number): number {
  return index >= 0 && index < values.length ? (values[index] as number) : 0;
}
