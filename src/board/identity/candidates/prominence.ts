import type { Candidate } from "../../records.ts";
import type { SightingRow } from "./support.ts";

/** A source that names someone this many times or fewer counts once. */
const PASSING_MENTIONS = 3;

/**
 * Ranks a candidate by its independent sources, in hundredths. A source that keeps returning to the name counts for
 * more, or the poet whom every book quotes once would outrank the friend who fills three of them. A surname or forename
 * alone counts for less, as it may be several people.
 */
export function prominenceOf({ name, kind }: Candidate, sightings: SightingRow[]): number {
  const byCopy = new Map<string, number>();
  const byWitness = new Map<string, number>();
  for (const { fodderId, witness } of sightings) {
    if (!fodderId || !witness) continue;
    const count = (byCopy.get(fodderId) ?? 0) + 1;
    byCopy.set(fodderId, count);
    byWitness.set(witness, Math.max(count, byWitness.get(witness) ?? 0));
  }
  const isVague = kind === "person" && /^\p{Lu}\p{Ll}+$/u.test(name);
  const weightOf = (count: number): number => {
    const weight = Math.sqrt(Math.max(1, count / PASSING_MENTIONS));
    return isVague ? 0.6 * Math.sqrt(weight) : weight;
  };
  return Math.round(100 * [...byWitness.values()].reduce((sum, count) => sum + weightOf(count), 0));
}
