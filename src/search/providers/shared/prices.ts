/** The price of the level that a request names. One that we do not know is priced as the dearest. */
export function priceAt(prices: Record<string, number>, level: unknown): number {
  return new Map(Object.entries(prices)).get(String(level)) ?? Math.max(...Object.values(prices));
}
