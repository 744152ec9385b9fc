/** The result of `compareNames`. */
export interface NameComparison {
  /** "same" is safe to act on; "maybe" needs more than the two strings. */
  verdict: "same" | "maybe" | "different";
  /** From 0 to 1, for ranking. It is not a probability. */
  score: number;
  /** Why, in words for a person to read. */
  reason: string;
}

const SAME_FROM = 0.9;
const MAYBE_FROM = 0.5;
/** The weakest "maybe": the names are probably different, but one could be a typo of the other. */
export const NEAR_MISS = MAYBE_FROM;
const LEAST_WITH_DOUBTS = 0.51;

export function scored(score: number, reason: string): NameComparison {
  return { verdict: score >= SAME_FROM ? "same" : score >= MAYBE_FROM ? "maybe" : "different", score, reason };
}

/** Combines findings: the lowest score, reduced if several are "maybe", with their reasons. */
export function weakestOf(findings: NameComparison[], otherwise: NameComparison): NameComparison {
  if (findings.length === 0) return otherwise;
  const sorted = findings.toSorted((a, b) => a.score - b.score);
  const doubts = sorted.filter(({ verdict }) => verdict === "maybe").length;
  const lowest = sorted[0]?.score ?? 0;
  const score = lowest > NEAR_MISS && doubts > 1 ? Math.max(LEAST_WITH_DOUBTS, lowest - 0.05 * (doubts - 1)) : lowest;
  const told = lowest < MAYBE_FROM ? sorted.slice(0, 1) : sorted;
  return scored(Math.round(score * 100) / 100, [...new Set(told.map(({ reason }) => reason))].join("; "));
}

/** Of several ways to read two names, the one that brings them closest. */
export function bestOf(comparisons: NameComparison[]): NameComparison {
  return comparisons.reduce((best, comparison) => (comparison.score > best.score ? comparison : best));
}
