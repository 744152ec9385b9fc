import { editDistance } from "../nearest.ts";
import { isOneSlipApart } from "./spelling.ts";

/** The one word in which two names differ, if all their others agree. */
export function soleDifference(a: string[], b: string[]): { at: number; ours: string; theirs: string } | undefined {
  const places = a.length === b.length ? [...a.keys()].filter((at) => a[at] !== b[at]) : [];
  const [at] = places;
  return at === undefined || places.length > 1 ? undefined : { at, ours: a[at] ?? "", theirs: b[at] ?? "" };
}

/** "one letter" or "two letters" if the words could differ by typos. Only longer words may have two. */
export function slipsBetween(a: string, b: string): string | undefined {
  const shorter = Math.min(a.length, b.length);
  if (shorter < 3 || /\d/.test(a + b)) return undefined;
  if (isOneSlipApart(a, b)) return "one letter";
  const canBearTwo = shorter >= 5 && a[0] === b[0];
  return canBearTwo && editDistance(a, b) <= 2 ? "two letters" : undefined;
}
