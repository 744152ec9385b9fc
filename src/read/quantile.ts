/** The value that `share` of the others lie below, or 0 if there are none. */
export function quantile(values: number[], share: number): number {
  return Float64Array.from(values).sort()[Math.floor(values.length * share)] ?? 0;
}
