import type { Corkboard } from "../board/corkboard.ts";
import { listLeadCounts, mentionTotals } from "../board/query/lead-counts.ts";

/** A source that gave a lead counts at least this much, as when one of the two is only "he" or "I". */
const LEAST_CLOSENESS = 0.1;
/** The closeness at which a lead is half believed. One sentence about the two gives at most 1. */
const HALF_BELIEVED = 2;
/** Added to each node's mentions, so that two rare names met once do not look inseparable. */
const PRIOR_MENTIONS = 10;
/** The association that weighs one half. */
const MIDDLING = 0.03;
const LEAST_WEIGHT = 0.01;

/** How often and how closely two are named, against how common each is. From 0.01 to 1: a ranking, not a probability. */
export function leadWeight(closeness: number, mentionsOfA: number, mentionsOfB: number): number {
  const share = closeness / Math.sqrt((mentionsOfA + PRIOR_MENTIONS) * (mentionsOfB + PRIOR_MENTIONS));
  const association = (share * closeness) / (closeness + HALF_BELIEVED);
  return LEAST_WEIGHT + ((1 - LEAST_WEIGHT) * association) / (association + MIDDLING);
}

/** The `leadWeight` of each lead, or of one node's, by memo id. Only sources that the caller may see count. */
export function leadWeights(
  board: Corkboard,
  options: { includePrivate: boolean; nodeId?: string },
): Map<string, number> {
  const leads = listLeadCounts(board, options);
  const totals = mentionTotals(board, [...new Set(leads.flatMap(({ a, b }) => [a, b]))], options.includePrivate);
  return new Map(
    leads.map(({ memoId, a, b, closeness, sourceCount }) => {
      const least = LEAST_CLOSENESS * sourceCount;
      return [memoId, leadWeight(Math.max(closeness, least), totals.get(a) ?? 0, totals.get(b) ?? 0)];
    }),
  );
}
