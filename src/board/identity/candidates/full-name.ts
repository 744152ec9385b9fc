import { memoize } from "../../../text/memoize.ts";
import { blockingKeys, partnerKey } from "../../../text/names/blocking.ts";
import { isShortFormOf } from "../../../text/names/short-forms.ts";
import type { Corkboard } from "../../corkboard.ts";
import { catchUp } from "../backlog.ts";
import { similarityOf } from "../similarity.ts";
import { UNKEYED_CANDIDATES } from "./groups.ts";
import { sourceTellsApart } from "./told-apart.ts";

// Mail names the same few people in every message.
const shortKeysOf = memoize((json) => {
  const [name, kind] = JSON.parse(json) as [string, string | null];
  return blockingKeys(name, kind ?? undefined).filter((key) => key.endsWith("<"));
});

/**
 * The name under which to file a surname or an acronym that a source uses: that of the one open candidate whom the same
 * source names in full. So "Marlock" is Edwin's in one source and Susan's in another. Any other name comes back as it is.
 */
export function fullNameInSource(
  board: Corkboard,
  { name, kind }: { name: string; kind?: string },
  fodderId: string,
): string {
  const keys = shortKeysOf(JSON.stringify([name, kind]));
  if (keys.length === 0) return name;
  catchUp(board, [UNKEYED_CANDIDATES]);
  const namesakes = board.db.column<string>(
    `SELECT DISTINCT name FROM candidate_keys k JOIN candidates USING (candidate_id)
     WHERE key IN (SELECT value FROM json_each(?))
       AND EXISTS (SELECT 1 FROM sightings s WHERE s.candidate_id = k.candidate_id AND fodder_id = ?)
     ORDER BY mention_count DESC, name LIMIT 20`,
    ...[JSON.stringify(keys.map(partnerKey)), fodderId],
  );
  const [first, ...others] = namesakes.filter((full) => isShortFormOf(name, full, kind));
  if (!first || sourceTellsApart(board, fodderId, name, first, kind)) return name;
  const isSame = (other: string): boolean =>
    similarityOf({ name: first, kind }, { name: other, kind }) !== undefined &&
    !sourceTellsApart(board, fodderId, first, other, kind);
  return others.every(isSame) ? first : name;
}
