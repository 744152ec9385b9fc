import { getCandidate } from "../../candidates.ts";
import { evidenceOf } from "../../claims/evidence.ts";
import type { Corkboard } from "../../corkboard.ts";
import { hasPrivateData } from "../../privacy/withheld.ts";
import type { Candidate, Evidence } from "../../records.ts";
import type { Quote } from "../../statements.ts";
import type { Backlog } from "../backlog.ts";
import { clashesOf } from "./clashes.ts";
import { CandidateGroups } from "./groups.ts";
import { prominenceOf } from "./prominence.ts";
import { GROUP_BACKLOGS, groupOf } from "./stored-groups.ts";
import { bestSightings, shownNodeIds, supportOf } from "./support.ts";
import { countWaiting } from "./waiting-claims.ts";

/** What all of a group's sightings add up to. */
export interface Tally {
  mentionCount: number;
  sourceCount: number;
  linkedNodeIds: string[];
  likeNodeIds: string[];
  quotes: Evidence[];
  hasClashes: boolean;
}

type SightingKey = [candidateId: string, fodderId: string, start: number];

interface GroupRank {
  values: (string | number)[];
  linkedNodeIds: string[];
  waiting: ReturnType<typeof countWaiting>;
  isSighted: boolean;
}

function rankOf(board: Corkboard, leader: Candidate, members: Candidate[], includePrivate: boolean): GroupRank {
  const { sightings, sourceCount, linkedNodeIds } = supportOf(board, members, includePrivate);
  const hasClaims = members.some((member) => member.claimCount > 0);
  const waiting = hasClaims ? countWaiting(board, leader.candidateId, includePrivate) : [];
  const claimCount = waiting.reduce((sum, { count }) => sum + count, 0);
  const best = bestSightings(sightings).map(({ candidateId, fodderId, start }) => [candidateId, fodderId, start]);
  const hasClashes = sightings.length > 1 && clashesOf(board, members, includePrivate).length > 0;
  const rank = [claimCount, prominenceOf(leader, sightings), linkedNodeIds.length, sightings.length];
  return {
    values: [...rank, sourceCount, JSON.stringify(best), Number(hasClashes)],
    linkedNodeIds,
    waiting,
    isSighted: sightings.length > 0,
  };
}

function storeRanks(board: Corkboard, groups: CandidateGroups, leaderId: string, anyPrivate: boolean): void {
  const { db } = board;
  const [leader, members] = [getCandidate(board, leaderId), groupOf(board, leaderId)];
  const whole = rankOf(board, leader, members, true);
  const inPublic = anyPrivate ? rankOf(board, leader, members, false) : whole;
  const sql = `INSERT INTO candidate_ranks (leader_id, with_private, by_claims, by_sources, by_links, by_mentions,
    source_count, best_sightings, has_clashes, like_node_ids) VALUES (?, ?, -?, -?, -?, -?, ?, ?, ?, ?)`;
  const byKind = "INSERT INTO candidate_kind_ranks (leader_id, with_private, kind, by_claims) VALUES (?, ?, ?, -?)";
  const likeNodeIds = JSON.stringify(groups.likeNodes(leader).map(({ nodeId }) => nodeId));
  for (const [withPrivate, { values, waiting, isSighted }] of [inPublic, whole].entries()) {
    if (!withPrivate && !isSighted) continue;
    db.run(sql, leaderId, withPrivate, ...values, likeNodeIds);
    for (const { kind, count } of waiting)
      if (typeof kind === "string") db.run(byKind, leaderId, withPrivate, kind, count);
  }
  const publicLinks = new Set(inPublic.linkedNodeIds);
  for (const nodeId of whole.linkedNodeIds) {
    const link = "INSERT INTO candidate_links (leader_id, node_id, in_public) VALUES (?, ?, ?)";
    db.run(link, leaderId, nodeId, Number(publicLinks.has(nodeId)));
  }
  db.run("DELETE FROM unranked_groups WHERE leader_id = ?", leaderId);
}

function rankGroups(board: Corkboard, leaderIds: string[]): void {
  const anyPrivate = hasPrivateData(board);
  const groups = new CandidateGroups(board);
  for (const leaderId of leaderIds) storeRanks(board, groups, leaderId, anyPrivate);
}

/** What must be up to date before candidates are listed, in order. A page then reads only its own rows. */
export const RANK_BACKLOGS: Backlog[] = [
  ...GROUP_BACKLOGS,
  { step: "rank candidates", table: "unranked_groups", work: rankGroups },
];

export function tallyOf(board: Corkboard, leaderId: string, includePrivate: boolean): Tally {
  const { db } = board;
  const row = db.get<{ mentions: number; sources: number; best: string; clashes: number; alike: string }>(
    `SELECT -by_mentions AS mentions, source_count AS sources, best_sightings AS best,
       has_clashes AS clashes, like_node_ids AS alike FROM candidate_ranks WHERE leader_id = ? AND with_private = ?`,
    ...[leaderId, Number(includePrivate)],
  );
  const quoteAt = (key: SightingKey): Evidence[] => {
    const sql = 'SELECT start, "end", quote FROM sightings WHERE candidate_id = ? AND fodder_id = ? AND start = ?';
    return db.all<Quote>(sql, ...key).map((quote) => evidenceOf(board, key[1], quote));
  };
  const links = "SELECT node_id FROM candidate_links WHERE leader_id = ? AND (in_public OR ?) ORDER BY node_id";
  return {
    mentionCount: row?.mentions ?? 0,
    sourceCount: row?.sources ?? 0,
    linkedNodeIds: db.column(links, leaderId, Number(includePrivate)),
    likeNodeIds: shownNodeIds(board, JSON.parse(row?.alike ?? "[]"), includePrivate),
    quotes: (JSON.parse(row?.best ?? "[]") as SightingKey[]).flatMap(quoteAt),
    hasClashes: row?.clashes === 1,
  };
}
