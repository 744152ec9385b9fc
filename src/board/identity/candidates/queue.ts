import { getCandidate } from "../../candidates.ts";
import type { Corkboard } from "../../corkboard.ts";
import { getNodeByPartialName } from "../../node-list.ts";
import { type Paged, type PageOptions, pageOf } from "../../paging.ts";
import type { Candidate, Evidence } from "../../records.ts";
import { catchUp } from "../backlog.ts";
import { cursorAt, parseCursor } from "../rank-cursor.ts";
import { clashesOf } from "./clashes.ts";
import { groupOf } from "./stored-groups.ts";
import { RANK_BACKLOGS, tallyOf } from "./stored-ranks.ts";
import { type ClaimFilter, rankByWaiting, type WaitingClaim, waitingClaims } from "./waiting-claims.ts";

const CLAIMS_SHOWN = 3;

/** Candidates that are one entity, under the fullest of their names. The counts are for all of them. */
export interface CandidateGroup extends Candidate {
  otherNames: string[];
  /** Independent sources: copies of one text count once. */
  sourceCount: number;
  /** The nodes named in the same passages. */
  linkedNodeIds: string[];
  /** The nodes of which it may be another name. */
  likeNodeIds: string[];
  quotes: Evidence[];
  /** The first few of the claims that wait on it. */
  claims: WaitingClaim[];
  /** Facts in its sources that cannot be one person's. */
  clashes: string[];
}

interface CandidateOptions extends PageOptions {
  /** Rank by the held claims of this kind, and leave out the candidates that have none. Default: any kind. */
  kind?: string;
  /** The same for the claims on these nodes, given by id or name. Default: any node. */
  focus?: string[];
}

/** `by_claims` counts the claims that pass the filter, negated. */
interface RankedRow {
  by_claims: number;
  leader_id: string;
}

function describe(board: Corkboard, row: RankedRow, filter: ClaimFilter): CandidateGroup {
  const { includePrivate } = filter;
  const [leaderId, claimCount] = [row.leader_id, Math.abs(row.by_claims)];
  const leader = getCandidate(board, leaderId);
  const members = groupOf(board, leaderId);
  const { mentionCount, sourceCount, linkedNodeIds, likeNodeIds, quotes, hasClashes } = tallyOf(
    board,
    leaderId,
    includePrivate,
  );
  const kind = leader.kind ?? members.find((member) => member.kind)?.kind;
  return {
    ...leader,
    ...(kind && { kind }),
    mentionCount,
    claimCount,
    otherNames: members.flatMap(({ candidateId, name }) => (candidateId === leaderId ? [] : name)).sort(),
    sourceCount,
    linkedNodeIds,
    likeNodeIds,
    quotes,
    claims: claimCount > 0 ? waitingClaims(board, leaderId, filter, CLAIMS_SHOWN) : [],
    clashes: hasClashes ? clashesOf(board, members, includePrivate) : [],
  };
}

function rankedRows(board: Corkboard, filter: ClaimFilter, cursor: string | undefined, limit: number): RankedRow[] {
  if (filter.nodeIds || filter.kind !== undefined) {
    const after = parseCursor(cursor, 2) ?? [Number.MIN_SAFE_INTEGER, ""];
    if (filter.nodeIds) return rankByWaiting(board, filter, { after, limit });
    return board.db.all(
      `SELECT by_claims, leader_id FROM candidate_kind_ranks WHERE with_private = ? AND kind = ?
         AND (by_claims, leader_id) > (?, ?) ORDER BY by_claims, leader_id LIMIT ?`,
      ...[Number(filter.includePrivate), filter.kind ?? "", ...after, limit],
    );
  }
  const after = parseCursor(cursor, 5) ?? [Number.MIN_SAFE_INTEGER, 0, 0, 0, ""];
  const order = "by_claims, by_sources, by_links, by_mentions, leader_id";
  const sql = `SELECT ${order} FROM candidate_ranks WHERE with_private = ? AND (${order}) > (?, ?, ?, ?, ?)
    ORDER BY ${order} LIMIT ?`;
  return board.db.all(sql, Number(filter.includePrivate), ...after, limit);
}

/**
 * Lists open candidates, grouped by entity. They rank by the claims that wait on them, then by independent sources,
 * then by links to existing nodes.
 */
export function unpromotedCandidates(board: Corkboard, options: CandidateOptions = {}): Paged<CandidateGroup> {
  const includePrivate = options.includePrivate ?? true;
  const nodeIds = options.focus?.map((reference) => getNodeByPartialName(board, reference, { includePrivate }).nodeId);
  const filter = { includePrivate, kind: options.kind, nodeIds };
  catchUp(board, RANK_BACKLOGS);
  return board.db.read(() => {
    const load = (count: number): RankedRow[] => rankedRows(board, filter, options.after, count);
    const page = pageOf(options, load, (row) => cursorAt(Object.values(row)));
    return { ...page, items: page.items.map((row) => describe(board, row, filter)) };
  });
}
