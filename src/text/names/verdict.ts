export interface NameComparison {
  /** "same" is safe to act on; "maybe" needs more than the two strings. */
  verdict: "same" | "maybe" | "different";
  /** From 0 to 1, for ranking. It is not a probability. */
  score: number;
  reason: string;
}

const SAME_FROM = 0.9;
const MAYBE_FROM = 0.5;
/** The weakest "maybe": names that are probably two, though a slip of the keys could make one of the other. */
export const NEAR_MISS = MAYBE_FROM;
const LEAST_WITH_DOUBTS = 0.51;

export function scored(score: number, reason: string): NameComparison {
  return { verdict: score >= SAME_FROM ? "same" : score >= MAYBE_FROM ? "maybe" : "different", score, reason };
}

/** A comparison is as strong as its weakest finding, and names them all. */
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
export function bestOf(readings: NameComparison[]): NameComparison {
  return readings.reduce((best, reading) => (reading.score > best.score ? reading : best));
}
