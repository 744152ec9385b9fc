/** The price of the level that a request names. An unknown level gets the highest price. */
export function priceAt(prices: Record<string, number>, level: unknown): number {
  return new Map(Object.entries(prices)).get(String(level)) ?? Math.max(...Object.values(prices));
}

const HEADROOM = 5;

/** The price and ceiling of a call that the service gives no way to limit. The ceiling is then only an allowance. */
export function unlimited<Args extends unknown[]>(
  usd: (...args: Args) => number,
): { usd: typeof usd; ceiling: (...args: Args) => { usd: number } } {
  return { usd, ceiling: (...args) => ({ usd: HEADROOM * usd(...args) }) };
}
