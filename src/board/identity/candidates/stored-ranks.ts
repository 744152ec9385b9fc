import { getCandidate } from "../../candidates.ts";
import { evidenceOf } from "../../claims/evidence.ts";
import type { Corkboard } from "../../corkboard.ts";
import { hasPrivateData } from "../../privacy/withheld.ts";
import type { Candidate, Evidence } from "../../records.ts";
import type { Quote } from "../../statements.ts";
import type { Backlog } from "../backlog.ts";
import { clashesOf } from "./clashes.ts";
import { prominenceOf } from "./prominence.ts";
import { GROUP_BACKLOGS, groupOf } from "./stored-groups.ts";
import { bestSightings, supportOf } from "./support.ts";
import { countWaiting } from "./waiting-claims.ts";

/** What all of a group's sightings and claims add up to. */
export interface Tally {
  mentionCount: number;
  claimCount: number;
  sourceCount: number;
  linkedNodeIds: string[];
  quotes: Evidence[];
  hasClashes: boolean;
}

type SightingKey = [candidateId: string, fodderId: string, start: number];

function rankOf(
  board: Corkboard,
  leader: Candidate,
  members: Candidate[],
  includePrivate: boolean,
): { values: (string | number)[]; linkedNodeIds: string[]; isSighted: boolean } {
  const { sightings, sourceCount, linkedNodeIds } = supportOf(board, members, includePrivate);
  const claimCount = members.some((member) => member.claimCount > 0)
    ? countWaiting(board, leader.candidateId, { includePrivate })
    : 0;
  const best = bestSightings(sightings).map(({ candidateId, fodderId, start }) => [candidateId, fodderId, start]);
  const hasClashes = sightings.length > 1 && clashesOf(board, members, includePrivate).length > 0;
  const rank = [claimCount, prominenceOf(leader, sightings), linkedNodeIds.length, sightings.length];
  return {
    values: [...rank, sourceCount, JSON.stringify(best), Number(hasClashes)],
    linkedNodeIds,
    isSighted: sightings.length > 0,
  };
}

function storeRanks(board: Corkboard, leaderId: string, anyPrivate: boolean): void {
  const { db } = board;
  const [leader, members] = [getCandidate(board, leaderId), groupOf(board, leaderId)];
  const whole = rankOf(board, leader, members, true);
  const inPublic = anyPrivate ? rankOf(board, leader, members, false) : whole;
  const sql = `INSERT INTO candidate_ranks (leader_id, with_private, by_claims, by_sources, by_links, by_mentions,
    source_count, best_sightings, has_clashes) VALUES (?, ?, -?, -?, -?, -?, ?, ?, ?)`;
  db.run(sql, leaderId, 1, ...whole.values);
  if (inPublic.isSighted) db.run(sql, leaderId, 0, ...inPublic.values);
  const publicLinks = new Set(inPublic.linkedNodeIds);
  for (const nodeId of whole.linkedNodeIds) {
    const link = "INSERT INTO candidate_links (leader_id, node_id, in_public) VALUES (?, ?, ?)";
    db.run(link, leaderId, nodeId, Number(publicLinks.has(nodeId)));
  }
  db.run("DELETE FROM unranked_groups WHERE leader_id = ?", leaderId);
}

function rankGroups(board: Corkboard, leaderIds: string[]): void {
  const anyPrivate = hasPrivateData(board);
  for (const leaderId of leaderIds) storeRanks(board, leaderId, anyPrivate);
}

/** What must be up to date before candidates are listed, in order. A page then reads only its own rows. */
export const RANK_BACKLOGS: Backlog[] = [
  ...GROUP_BACKLOGS,
  { step: "rank candidates", table: "unranked_groups", work: rankGroups },
];

export function tallyOf(board: Corkboard, leaderId: string, includePrivate: boolean): Tally {
  const { db } = board;
  const row = db.get<{ mentions: number; claims: number; sources: number; best: string; clashes: number }>(
    `SELECT -by_mentions AS mentions, -by_claims AS claims, source_count AS sources, best_sightings AS best,
       has_clashes AS clashes FROM candidate_ranks WHERE leader_id = ? AND with_private = ?`,
    ...[leaderId, Number(includePrivate)],
  );
  const quoteAt = (key: SightingKey): Evidence[] => {
    const sql = 'SELECT start, "end", quote FROM sightings WHERE candidate_id = ? AND fodder_id = ? AND start = ?';
    return db.all<Quote>(sql, ...key).map((quote) => evidenceOf(board, key[1], quote));
  };
  const links = "SELECT node_id FROM candidate_links WHERE leader_id = ? AND (in_public OR ?) ORDER BY node_id";
  return {
    mentionCount: row?.mentions ?? 0,
    claimCount: row?.claims ?? 0,
    sourceCount: row?.sources ?? 0,
    linkedNodeIds: db.column(links, leaderId, Number(includePrivate)),
    quotes: (JSON.parse(row?.best ?? "[]") as SightingKey[]).flatMap(quoteAt),
    hasClashes: row?.clashes === 1,
  };
}
