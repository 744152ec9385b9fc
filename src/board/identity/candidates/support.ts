import type { Corkboard } from "../../corkboard.ts";
import { currentNodeId } from "../../node-list.ts";
import type { Candidate, Evidence } from "../../records.ts";
import { compareRanks, type Rank } from "../rank-cursor.ts";

const QUOTES_SHOWN = 2;
const BEST_QUOTE_LENGTH = 160;

export interface SightingRow extends Partial<Evidence> {
  candidateId: string;
  witness: string | null;
  near: string;
}

export interface Support {
  sightings: SightingRow[];
  sourceCount: number;
  linkedNodeIds: string[];
}

/** The current ids of these nodes after merges, limited to those the caller may see. */
export function shownNodeIds(board: Corkboard, nodeIds: string[], includePrivate: boolean): string[] {
  const current = new Set([...new Set(nodeIds)].map((nodeId) => currentNodeId(board, nodeId)));
  const sql = "SELECT 1 FROM nodes WHERE node_id = ? AND private <= ?";
  return [...current].filter((nodeId) => board.db.value(sql, nodeId, Number(includePrivate))).sort();
}

/** A group's sightings, its number of independent sources and the nodes named near it. */
export function supportOf(board: Corkboard, members: Candidate[], includePrivate: boolean): Support {
  const sightings = members.flatMap(({ candidateId }) =>
    board.db.all<SightingRow>(
      `SELECT candidate_id AS candidateId, fodder_id AS fodderId, start, "end", quote, witness, near_node_ids AS near
       FROM sightings LEFT JOIN fodder USING (fodder_id) WHERE candidate_id = ? AND coalesce(private, 0) <= ?`,
      ...[candidateId, Number(includePrivate)],
    ),
  );
  return {
    sightings,
    sourceCount: new Set(sightings.flatMap(({ witness }) => witness ?? [])).size,
    linkedNodeIds: shownNodeIds(
      board,
      sightings.flatMap(({ near }) => JSON.parse(near)),
      includePrivate,
    ),
  };
}

/** Picks quotes from independent sources, preferring those with more nodes nearby and then those of medium length. */
export function bestSightings(sightings: SightingRow[]): SightingRow[] {
  const rankOf = ({ near, quote = "" }: SightingRow): Rank => [
    -Math.min(2, JSON.parse(near).length),
    Math.abs(quote.length - BEST_QUOTE_LENGTH),
  ];
  const quoted = sightings.flatMap((row) => (row.quote ? { row, rank: rankOf(row) } : []));
  const best: SightingRow[] = [];
  for (const { row } of quoted.sort((a, b) => compareRanks(a.rank, b.rank))) {
    const isNew = best.every(({ witness, quote }) => witness !== row.witness && quote !== row.quote);
    if (isNew && best.push(row) === QUOTES_SHOWN) break;
  }
  return best;
}
