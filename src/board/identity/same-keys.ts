import { isSurnameEndKey, likeSurnameTest, partnerKey, SURNAME_KEY_PATTERN } from "../../text/names/blocking.ts";
import type { Corkboard } from "../corkboard.ts";

/** Past this many names under one key, the rest are not compared, so the work grows with N and not with N². */
const MAX_PER_KEY = 50;

function queriesFor(what: "node" | "candidate"): { ids: string; surnames: string } {
  const ids = `SELECT ${what}_id FROM ${what}_keys WHERE key = ? LIMIT ${MAX_PER_KEY}`;
  const surnames = `SELECT ${what}_id AS id, key FROM (${ids}) CROSS JOIN ${what}_keys USING (${what}_id)
    WHERE key GLOB '${SURNAME_KEY_PATTERN}' AND NOT instr(key, ' ')`;
  return { ids, surnames };
}

const QUERIES = { node: queriesFor("node"), candidate: queriesFor("candidate") };

/** The ids of the nodes, or open candidates, that are worth comparing with a name that has these blocking keys. */
export function idsMatchingKeys({ db }: Corkboard, what: "node" | "candidate", keys: string[]): string[] {
  const { ids, surnames } = QUERIES[what];
  const hasLikeSurname = likeSurnameTest(keys);
  const found = keys.flatMap((key) => {
    if (!isSurnameEndKey(key)) return db.column<string>(ids, partnerKey(key));
    // Every John whose surname ends in "son" is under one key, so their surnames are compared before they are loaded.
    return db
      .all<{ id: string; key: string }>(surnames, key)
      .filter((row) => hasLikeSurname([row.key]))
      .map(({ id }) => id);
  });
  return [...new Set(found)];
}
