import type { Corkboard } from "../corkboard.ts";

// Only a node's strongest ties are followed, so ranking it costs the same on any board.
const NEIGHBOURS_FOLLOWED = 30;
const PAGES_FOLLOWED = 20;
const NAMES_PER_PAGE = 30;
const WORST_RANK = 10_000;

/** Why two nodes may be connected. */
export interface Reasons {
  neighbours: number;
  /** Public sources that name both, though never in one passage. */
  pages: number;
  score: number;
}

export const NO_REASONS: Reasons = { neighbours: 0, pages: 0, score: 0 };

/** A pair's place in the queue: from 1, the best, so that nodes alone (0) come before it. */
export function rankOf({ score }: Reasons): number {
  return Math.max(1, WORST_RANK - Math.round(score * 100));
}

/** The nodes around one node or on one page: the strongest few, and how many there are in all. */
interface NodeGroup {
  members: string[];
  size: number;
}

function memoizeGroups(load: (key: string) => string[], maxMembers: number): (key: string) => NodeGroup {
  const known = new Map<string, NodeGroup>();
  return (key) => {
    let group = known.get(key);
    if (!group) {
      const all = load(key);
      group = { members: all.slice(0, maxMembers), size: all.length };
      known.set(key, group);
    }
    return group;
  };
}

/**
 * Returns a function that finds the nodes sharing neighbours or pages with a given node. A shared neighbour or page
 * weighs less the more nodes it has (the Adamic-Adar index). Reads are cached, so create a new one after a change.
 */
export function reasonFinder(board: Corkboard): (nodeId: string) => Map<string, Reasons> {
  const neighboursOf = memoizeGroups(
    (nodeId) =>
      board.db.column(
        `SELECT other FROM (
           SELECT node_b AS other, claims, sources FROM pairs WHERE node_a = $nodeId
           UNION ALL SELECT node_a, claims, sources FROM pairs WHERE node_b = $nodeId
         ) JOIN nodes ON node_id = other WHERE private = 0 ORDER BY claims DESC, sources DESC, other`,
        { nodeId },
      ),
    NEIGHBOURS_FOLLOWED,
  );
  const namesOn = memoizeGroups(
    (fodderId) => board.db.column("SELECT node_id FROM mentions WHERE fodder_id = ? ORDER BY count DESC", fodderId),
    NAMES_PER_PAGE,
  );
  const pagesOf = (nodeId: string): string[] =>
    board.db.column(
      `SELECT fodder_id FROM mentions JOIN fodder USING (fodder_id)
       WHERE node_id = ? AND private = 0 LIMIT ${PAGES_FOLLOWED}`,
      nodeId,
    );

  return (nodeId) => {
    const found = new Map<string, Reasons>();
    const share = ({ members, size }: NodeGroup, what: "neighbours" | "pages"): void => {
      const weight = 1 / Math.log2(1 + size);
      for (const other of members) {
        const reasons = found.get(other) ?? { ...NO_REASONS };
        reasons[what]++;
        reasons.score += weight;
        found.set(other, reasons);
      }
    };
    for (const neighbour of neighboursOf(nodeId).members) share(neighboursOf(neighbour), "neighbours");
    for (const fodderId of pagesOf(nodeId)) share(namesOn(fodderId), "pages");
    found.delete(nodeId);
    return found;
  };
}
