/** The price of the level that a request names. An unknown level gets the highest price. */
export function priceAt(prices: Record<string, number>, level: unknown): number {
  return new Map(Object.entries(prices)).get(String(level)) ?? Math.max(...Object.values(prices));
}
