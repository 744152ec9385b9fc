import { fullnessOf } from "../../../text/names/short-forms.ts";
import { getCandidate } from "../../candidates.ts";
import type { Corkboard } from "../../corkboard.ts";
import type { Candidate } from "../../records.ts";
import type { Backlog } from "../backlog.ts";
import { UNCOMPARED_NODES } from "../duplicates.ts";
import { compareRanks, type Rank } from "../rank-cursor.ts";
import { CandidateGroups, UNKEYED_CANDIDATES } from "./groups.ts";

const LEADER = "(SELECT leader_id FROM candidate_members WHERE candidate_id = ?)";

/** A candidate's stored group, including itself. Empty if it was not open when the groups were computed. */
export function groupOf(board: Corkboard, candidateId: string): Candidate[] {
  const sql = `SELECT candidate_id FROM candidate_members WHERE leader_id = ${LEADER} ORDER BY candidate_id`;
  return board.db.column<string>(sql, candidateId).map((id) => getCandidate(board, id));
}

function leaderOf(members: Candidate[]): Candidate {
  const rank = ({ name, kind, mentionCount, candidateId }: Candidate): Rank => {
    return [-fullnessOf(name, kind), Number(name.includes(",")), -mentionCount, candidateId];
  };
  return members.reduce((best, member) => (compareRanks(rank(member), rank(best)) < 0 ? member : best));
}

function storeGroup(board: Corkboard, members: Candidate[]): void {
  const { db } = board;
  const leaderId = leaderOf(members).candidateId;
  for (const { candidateId } of members)
    db.run("INSERT INTO candidate_members (candidate_id, leader_id) VALUES (?, ?)", candidateId, leaderId);
  db.run("INSERT INTO unranked_groups (leader_id) VALUES (?)", leaderId);
}

/** Regroups these candidates, and the other members of any group that this changes. */
function regroup(board: Corkboard, candidateIds: string[]): void {
  const groups = new CandidateGroups(board);
  const waiting = new Set(candidateIds);
  const placed = new Set<string>();
  for (const id of waiting) {
    if (placed.has(id)) continue;
    const candidate = groups.byId(id);
    const members = groups.of(candidate).filter(({ candidateId }) => !placed.has(candidateId));
    for (const { candidateId } of members) {
      const sql = `DELETE FROM candidate_members WHERE leader_id = ${LEADER} RETURNING candidate_id`;
      for (const memberId of board.db.column<string>(sql, candidateId)) waiting.add(memberId);
      board.db.run("DELETE FROM ungrouped_candidates WHERE candidate_id = ?", candidateId);
      placed.add(candidateId);
    }
    if (candidate.status === "open") storeGroup(board, members);
  }
}

/** What must be up to date before `groupOf` is called, in order. */
export const GROUP_BACKLOGS: Backlog[] = [
  UNCOMPARED_NODES,
  UNKEYED_CANDIDATES,
  { step: "group candidates", table: "ungrouped_candidates", work: regroup },
];
