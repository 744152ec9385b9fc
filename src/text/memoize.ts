const MAX_ENTRIES = 50_000;

/** Caches a pure function's recent results, as one name is compared with many. Callers must not mutate them. */
export function memoize<Result>(compute: (text: string) => Result): (text: string) => Result {
  const cache = new Map<string, Result>();
  return (text) => {
    const known = cache.get(text);
    if (known !== undefined) return known;
    if (cache.size >= MAX_ENTRIES) cache.clear();
    const result = compute(text);
    cache.set(text, result);
    return result;
  };
}
