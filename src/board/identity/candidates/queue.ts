import { evidenceOf } from "../../claims/evidence.ts";
import type { Corkboard } from "../../corkboard.ts";
import { getNodeByPartialName } from "../../node-list.ts";
import { type Paged, type PageOptions, pageOf } from "../../paging.ts";
import type { Candidate, Evidence } from "../../records.ts";
import { compareRanks, cursorAt, parseCursor, type Rank } from "../rank-cursor.ts";
import { clashesOf } from "./clashes.ts";
import { CandidateGroups } from "./groups.ts";
import { groupOf, refreshGroups } from "./stored-groups.ts";
import { type SightingRow, shownNodeIds, supportOf } from "./support.ts";
import { type ClaimFilter, countWaiting, rankByWaiting, type WaitingClaim, waitingClaims } from "./waiting-claims.ts";

const QUOTES_SHOWN = 2;
const CLAIMS_SHOWN = 3;
const BEST_QUOTE_LENGTH = 160;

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

/** Picks quotes from independent sources, preferring those with more nodes nearby and then those of medium length. */
function bestQuotes(sightings: SightingRow[]): Evidence[] {
  const rankOf = ({ near, quote = "" }: SightingRow): Rank => [
    -Math.min(2, JSON.parse(near).length),
    Math.abs(quote.length - BEST_QUOTE_LENGTH),
  ];
  const quoted = sightings.filter(({ quote }) => quote).sort((a, b) => compareRanks(rankOf(a), rankOf(b)));
  const best: SightingRow[] = [];
  for (const row of quoted) {
    const isNew = best.every(({ witness, quote }) => witness !== row.witness && quote !== row.quote);
    if (isNew && best.length < QUOTES_SHOWN) best.push(row);
  }
  return best.map(({ fodderId, start, end, quote }) => ({ fodderId, start, end, quote }) as Evidence);
}

function describe(board: Corkboard, groups: CandidateGroups, leaderId: string, filter: ClaimFilter): CandidateGroup {
  const { includePrivate } = filter;
  const leader = groups.byId(leaderId);
  const members = groupOf(board, leaderId);
  const { sightings, sourceCount, linkedNodeIds } = supportOf(board, members, includePrivate);
  const kind = leader.kind ?? members.find((member) => member.kind)?.kind;
  const likeNodeIds = groups.likeNodes(leader).map(({ nodeId }) => nodeId);
  return {
    ...leader,
    ...(kind && { kind }),
    mentionCount: sightings.length,
    claimCount: countWaiting(board, leaderId, filter),
    otherNames: members.flatMap(({ candidateId, name }) => (candidateId === leaderId ? [] : name)).sort(),
    sourceCount,
    linkedNodeIds,
    likeNodeIds: shownNodeIds(board, likeNodeIds, includePrivate),
    quotes: bestQuotes(sightings).map((quote) => evidenceOf(board, quote.fodderId, quote)),
    claims: waitingClaims(board, leaderId, filter, CLAIMS_SHOWN),
    clashes: clashesOf(board, members, includePrivate),
  };
}

function rankedRows(
  board: Corkboard,
  filter: ClaimFilter,
  cursor: string | undefined,
  limit: number,
): { leader_id: string }[] {
  if (filter.kind !== undefined || filter.nodeIds) {
    return rankByWaiting(board, filter, { after: parseCursor(cursor, 2) ?? [Number.MIN_SAFE_INTEGER, ""], limit });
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
  refreshGroups(board);
  return board.db.read(() => {
    const groups = new CandidateGroups(board);
    const load = (count: number): { leader_id: string }[] => rankedRows(board, filter, options.after, count);
    const page = pageOf(options, load, (row) => cursorAt(Object.values(row)));
    return { ...page, items: page.items.map((row) => describe(board, groups, row.leader_id, filter)) };
  });
}
