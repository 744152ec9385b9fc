import type { Corkboard } from "../../corkboard.ts";
import { type Paged, type PageOptions, pageOf } from "../../paging.ts";
import type { Candidate, Evidence } from "../../records.ts";
import { compareRanks, cursorAt, parseCursor, type Rank } from "../rank-cursor.ts";
import { CandidateGroups } from "./groups.ts";
import { groupOf, refreshGroups } from "./stored-groups.ts";
import { type SightingRow, shownNodeIds, supportOf } from "./support.ts";

const QUOTES_SHOWN = 2;
const BEST_QUOTE_LENGTH = 160;

/** Candidates that are one entity, under the fullest of their names. `mentionCount` is for all of them. */
export interface CandidateGroup extends Candidate {
  otherNames: string[];
  /** Independent sources: copies of one text count once. */
  sourceCount: number;
  /** The nodes named in the same passages. */
  linkedNodeIds: string[];
  /** The nodes of which it may be another name. */
  likeNodeIds: string[];
  quotes: Evidence[];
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

function describe(
  board: Corkboard,
  groups: CandidateGroups,
  leaderId: string,
  includePrivate: boolean,
): CandidateGroup {
  const leader = groups.byId(leaderId);
  const members = groupOf(board, leaderId);
  const { sightings, sourceCount, linkedNodeIds } = supportOf(board, members, includePrivate);
  const kind = leader.kind ?? members.find((member) => member.kind)?.kind;
  const likeNodeIds = groups.likeNodes(leader).map(({ nodeId }) => nodeId);
  return {
    ...leader,
    ...(kind && { kind }),
    mentionCount: sightings.length,
    otherNames: members.flatMap(({ candidateId, name }) => (candidateId === leaderId ? [] : name)).sort(),
    sourceCount,
    linkedNodeIds,
    likeNodeIds: shownNodeIds(board, likeNodeIds, includePrivate),
    quotes: bestQuotes(sightings),
  };
}

/** Lists open candidates, grouped by entity and ranked by independent sources, then by links to existing nodes. */
export function unpromotedCandidates(board: Corkboard, options: PageOptions = {}): Paged<CandidateGroup> {
  const after = parseCursor(options.after, 4) ?? [Number.MIN_SAFE_INTEGER, 0, 0, ""];
  const includePrivate = options.includePrivate ?? true;
  const order = "by_sources, by_links, by_mentions, leader_id";
  const sql = `SELECT ${order} FROM candidate_ranks WHERE with_private = ? AND (${order}) > (?, ?, ?, ?)
    ORDER BY ${order} LIMIT ?`;
  const load = (count: number): { leader_id: string }[] => board.db.all(sql, Number(includePrivate), ...after, count);
  refreshGroups(board);
  return board.db.read(() => {
    const groups = new CandidateGroups(board);
    const page = pageOf(options, load, (row) => cursorAt(Object.values(row)));
    return { ...page, items: page.items.map((row) => describe(board, groups, row.leader_id, includePrivate)) };
  });
}
