import { fullnessOf } from "../../../text/names/short-forms.ts";
import type { Corkboard } from "../../corkboard.ts";
import { nodeById } from "../../node-list.ts";
import { type Paged, type PageOptions, pageOf } from "../../paging.ts";
import type { Candidate, Evidence } from "../../records.ts";
import { compareRanks, cursorAt, parseCursor, type Rank } from "../rank-cursor.ts";
import { CandidateGroups } from "./groups.ts";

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

interface SightingRow extends Partial<Evidence> {
  witness: string | null;
  near: string;
}

/** From different sources, those with most nodes beside them, and neither a scrap nor a page long. */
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

function leaderOf(members: Candidate[]): Candidate {
  const rank = ({ name, kind, mentionCount, candidateId }: Candidate): Rank => {
    return [-fullnessOf(name, kind), Number(name.includes(",")), -mentionCount, candidateId];
  };
  return members.reduce((best, member) => (compareRanks(rank(member), rank(best)) < 0 ? member : best));
}

/** Every open group's rank, and the way to the rest of it, which only those on the page need. */
function* openGroups(
  board: Corkboard,
  groups: CandidateGroups,
  includePrivate: boolean,
): Generator<{ rank: Rank; describe(): CandidateGroup }> {
  const shownIds = new Map<string, string[]>();
  const shown = (nodeIds: string[]): string[] => {
    for (const id of nodeIds.filter((each) => !shownIds.has(each))) {
      const node = nodeById(board, id);
      shownIds.set(id, node && (includePrivate || !node.private) ? [node.nodeId] : []);
    }
    return [...new Set(nodeIds.flatMap((id) => shownIds.get(id) ?? []))].sort();
  };
  const sightingsOf = ({ candidateId }: Candidate): SightingRow[] =>
    board.db.all(
      `SELECT fodder_id AS fodderId, start, "end", quote, witness, near_node_ids AS near
       FROM sightings LEFT JOIN fodder USING (fodder_id) WHERE candidate_id = ? AND coalesce(private, 0) <= ?`,
      ...[candidateId, Number(includePrivate)],
    );
  const listed = new Set<string>();
  for (const id of board.db.column<string>("SELECT candidate_id FROM candidates WHERE status = 'open'")) {
    if (listed.has(id)) continue;
    const members = groups.of(groups.byId(id)).filter(({ candidateId }) => !listed.has(candidateId));
    for (const { candidateId } of members) listed.add(candidateId);
    const sightings = members.flatMap(sightingsOf);
    if (sightings.length === 0 && !includePrivate) continue;
    const leader = leaderOf(members);
    const kind = leader.kind ?? members.find((member) => member.kind)?.kind;
    const sourceCount = new Set(sightings.flatMap(({ witness }) => witness ?? [])).size;
    const linkedNodeIds = shown(sightings.flatMap(({ near }) => JSON.parse(near)));
    const mentionCount = sightings.length;
    yield {
      rank: [-sourceCount, -linkedNodeIds.length, -mentionCount, leader.candidateId],
      describe: () => ({
        ...leader,
        ...(kind && { kind }),
        mentionCount,
        otherNames: members.flatMap((member) => (member === leader ? [] : member.name)).sort(),
        sourceCount,
        linkedNodeIds,
        likeNodeIds: shown(groups.likeNodes(leader).map(({ nodeId }) => nodeId)),
        quotes: bestQuotes(members.flatMap(sightingsOf)),
      }),
    };
  }
}

/** The names waiting to join the board, grouped, and ranked by independent sources and then by links to the board. */
export function unpromotedCandidates(board: Corkboard, options: PageOptions = {}): Paged<CandidateGroup> {
  const after = parseCursor(options.after, 4);
  const groups = new CandidateGroups(board);
  return board.db.read(() => {
    const ranked = [...openGroups(board, groups, options.includePrivate ?? true)]
      .filter(({ rank }) => !after || compareRanks(rank, after) > 0)
      .sort((a, b) => compareRanks(a.rank, b.rank));
    const page = pageOf(
      options,
      (count) => ranked.slice(0, count),
      ({ rank }) => cursorAt(rank),
    );
    return { ...page, items: page.items.map((group) => group.describe()) };
  });
}
