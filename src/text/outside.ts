import type { Span } from "./span.ts";

/** The items that overlap none of `spans`. Both lists must be in order, and `spans` must not overlap each other. */
export function outside<Item extends Span>(items: Item[], spans: Span[]): Item[] {
  let next = 0;
  return items.filter(({ start, end }) => {
    while ((spans[next]?.end ?? Number.POSITIVE_INFINITY) <= start) next++;
    return end <= (spans[next]?.start ?? end);
  });
}
