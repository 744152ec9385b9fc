import { isPersonal } from "../../../text/names/compare.ts";
import { clashesAmong, type Facts, factsAbout } from "../../../text/names/facts.ts";
import type { Corkboard } from "../../corkboard.ts";
import type { Candidate } from "../../records.ts";

const SIGHTINGS_READ = 200;
const SIGHTINGS_CONSIDERED = 2000;

export type SightedFacts = Facts & { fodderId: string };

/** What a person's quotes say of their age, employer and time. */
export function factsOf(
  board: Corkboard,
  { candidateId, name, kind }: Candidate,
  includePrivate: boolean,
): SightedFacts[] {
  if (!isPersonal(name, kind)) return [];
  // A person is described where a source first names them, so each source's first sightings come first.
  const rows = board.db.all<{ fodderId: string; quote: string; published: number }>(
    `SELECT fodder_id AS fodderId, quote, coalesce(CAST(published_at AS INTEGER), 0) AS published
     FROM (
       SELECT fodder_id, start, quote, published_at FROM sightings CROSS JOIN fodder USING (fodder_id)
       WHERE candidate_id = ? AND private <= ? AND quote IS NOT NULL ORDER BY fodder_id, start LIMIT ${SIGHTINGS_CONSIDERED}
     ) ORDER BY row_number() OVER (PARTITION BY fodder_id ORDER BY start), fodder_id LIMIT ${SIGHTINGS_READ}`,
    ...[candidateId, Number(includePrivate)],
  );
  return rows
    .map(({ fodderId, quote, published }) => ({ fodderId, ...factsAbout(name, quote, published || undefined) }))
    .filter(({ born, age, employer, year }) => born ?? age ?? employer ?? year);
}

/** Why a group may be two people, each as "born about 1950 in SOURCE, but born about 1985 in SOURCE". */
export function clashesOf(board: Corkboard, members: Candidate[], includePrivate: boolean): string[] {
  const told = members.flatMap((member) => factsOf(board, member, includePrivate));
  return clashesAmong(told).map(({ sides }) =>
    sides.map(({ says, fodderId }) => `${says} in ${fodderId}`).join(", but "),
  );
}
