/**
 * One row of features for each block. Features are identified by column, so any change needs a retrained model.
 * The code that fills it uses plain loops: V8 compiles a closure made for each page again after every full garbage
 * collection, and that was a fifth of the reader's work.
 */
export class Matrix {
  static readonly STRIDE = 256;
  readonly values: Float32Array;
  private readonly widths: Uint16Array;

  /** `values` may be a reused buffer that still holds an earlier page's features. */
  constructor(rows: number, values: Float32Array = new Float32Array(rows * Matrix.STRIDE)) {
    this.values = values;
    this.widths = new Uint16Array(rows);
  }

  push(row: number, columns: number[]): void {
    const { values, widths } = this;
    const start = row * Matrix.STRIDE + (widths[row] as number);
    for (let column = 0; column < columns.length; column++) values[start + column] = columns[column] as number;
    widths[row] = (widths[row] as number) + columns.length;
  }

  get width(): number {
    return this.widths.reduce((most, width) => Math.max(most, width), 0);
  }

  /** Forgets the later columns. */
  set width(width: number) {
    this.widths.fill(width);
  }
}
