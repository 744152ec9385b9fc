/** One row of features for each block. A column's meaning is its place, so any change calls for a new model. */
export class Matrix {
  static readonly STRIDE = 256;
  readonly values: Float32Array;
  readonly rows: number;
  width = 0;

  constructor(rows: number) {
    this.rows = rows;
    this.values = new Float32Array(rows * Matrix.STRIDE);
  }

  /** Adds the same columns to every row, or to those in `only`. */
  append(columnsOf: (row: number) => number[], only?: number[]): void {
    const { values } = this;
    let added = 0;
    for (let at = 0; at < (only?.length ?? this.rows); at++) {
      const row = only?.[at] ?? at;
      const columns = columnsOf(row);
      const start = row * Matrix.STRIDE + this.width;
      added = columns.length;
      for (let column = 0; column < added; column++) values[start + column] = columns[column] as number;
    }
    this.width += added;
  }
}
