import { evidenceOf } from "../../claims/evidence.ts";
import { type HeldRow, toClaim } from "../../claims/held.ts";
import type { Corkboard } from "../../corkboard.ts";
import { nodeById } from "../../node-list.ts";
import type { Evidence, Meta, Stance } from "../../records.ts";
import { idsOf } from "../merge/merged-nodes.ts";

/** A claim that becomes a memo once its candidates are promoted. */
export interface WaitingClaim {
  targetNames: string[];
  symmetric: boolean;
  stance: Stance;
  meta: Meta;
  evidence: Evidence[];
}

/** Which held claims count. */
export interface ClaimFilter {
  includePrivate: boolean;
  kind?: string;
  /** Only claims on one of these nodes. */
  nodeIds?: string[];
}

const PRIVATE_NODES = `(WITH RECURSIVE hidden (id) AS (
  SELECT node_id FROM nodes WHERE private = 1 UNION SELECT old_id FROM redirects JOIN hidden ON node_id = id
) SELECT id FROM hidden)`;
const namesOneOf = (ids: string): string =>
  `EXISTS (SELECT 1 FROM held_targets n INDEXED BY held_targets_by_statement WHERE n.held_id = h.held_id AND n.node_id IN ${ids})`;

/** The held claims `h` of the grouped candidates `m` that pass a filter. */
const MATCHING = `FROM candidate_members m JOIN candidates c USING (candidate_id) JOIN held_targets t USING (folded)
  JOIN held_statements h USING (held_id)
  WHERE ($private OR h.fodder_id NOT IN (SELECT fodder_id FROM fodder WHERE private = 1) AND NOT ${namesOneOf(PRIVATE_NODES)})
    AND ($kind IS NULL OR h.meta ->> 'kind' = $kind)
    AND ($nodes IS NULL OR ${namesOneOf("(SELECT value FROM json_each($nodes))")})`;

function valuesOf(board: Corkboard, filter: ClaimFilter): Record<string, string | number | null> {
  const nodes = filter.nodeIds ? JSON.stringify(filter.nodeIds.flatMap((nodeId) => idsOf(board, nodeId))) : null;
  return { private: Number(filter.includePrivate), kind: filter.kind ?? null, nodes };
}

/** How many claims of each kind wait on a group. */
export function countWaiting(
  board: Corkboard,
  leaderId: string,
  includePrivate: boolean,
): { kind: unknown; count: number }[] {
  const sql = `SELECT h.meta ->> 'kind' AS kind, count(DISTINCT held_id) AS count ${MATCHING} AND leader_id = $leaderId GROUP BY 1`;
  return board.db.all(sql, { ...valuesOf(board, { includePrivate }), leaderId });
}

/** A group's first few claims: those that link it to the board before those among candidates. */
export function waitingClaims(board: Corkboard, leaderId: string, filter: ClaimFilter, limit: number): WaitingClaim[] {
  // Choosing among the first few keeps a page cheap when thousands wait.
  const rows = board.db.all<HeldRow>(
    `SELECT * FROM (SELECT h.* ${MATCHING} AND leader_id = $leaderId LIMIT 100) GROUP BY held_id
     ORDER BY instr(targets, '"nodeId"') = 0, held_id LIMIT $limit`,
    { ...valuesOf(board, filter), leaderId, limit },
  );
  return rows.map(toClaim).map(({ targets, symmetric, stance, meta, fodderId, quotes }) => ({
    targetNames: targets.map((target) =>
      "name" in target ? target.name : (nodeById(board, target.nodeId)?.name ?? ""),
    ),
    symmetric,
    stance,
    meta,
    evidence: quotes.map((quote) => evidenceOf(board, fodderId, quote)),
  }));
}

/** The groups with claims on `filter.nodeIds`, those with most first. `by_claims` is negated, as in `candidate_ranks`. */
export function rankByWaiting(
  board: Corkboard,
  filter: ClaimFilter,
  page: { after: (string | number)[]; limit: number },
): { by_claims: number; leader_id: string }[] {
  const [afterCount = 0, afterId = ""] = page.after;
  // The last condition lets SQLite start from the nodes' claims, and not from everyone's.
  return board.db.all(
    `SELECT -count(DISTINCT held_id) AS by_claims, leader_id ${MATCHING}
       AND held_id IN (SELECT held_id FROM held_targets WHERE node_id IN (SELECT value FROM json_each($nodes)))
     GROUP BY leader_id
     HAVING (by_claims, leader_id) > ($afterCount, $afterId) ORDER BY by_claims, leader_id LIMIT $limit`,
    { ...valuesOf(board, filter), afterCount, afterId, limit: page.limit },
  );
}
