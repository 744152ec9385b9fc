import type { Corkboard } from "../corkboard.ts";
import { readCounter } from "../info.ts";
import { isIndexBehind } from "../mention-index.ts";

/** What a report cannot speak of. */
export interface Gaps {
  /** Searches after which nothing links the two nodes, or the one node to anything. `b` is empty for one node. */
  fruitless: { a: string; b: string; web: number; searchedAt: string }[];
  unfetched: { url: string; title: string; reason: string | null }[];
  unreadFiles: { path: string; reason: string }[];
  /** Passages that may link two nodes, and passages about one node, that no model has read. */
  unreadPassages: number;
  unreadSoloPassages: number;
  /** Some source has not been searched for some node, so those two counts may be too low. */
  hasUnsearched: boolean;
  heldClaims: number;
}

export function gapsOf(board: Corkboard, includePrivate: boolean): Gaps {
  const { db } = board;
  const shown = Number(includePrivate);
  return {
    fruitless: db.all(
      `SELECT node_a AS a, node_b AS b, web, searched_at AS searchedAt FROM searches s WHERE NOT EXISTS (
         SELECT 1 FROM pairs p WHERE claims > 0 AND p.node_a = s.node_a AND s.node_b IN ('', p.node_b)
         UNION ALL SELECT 1 FROM pairs p WHERE claims > 0 AND p.node_b = s.node_a AND s.node_b = '')
       ORDER BY node_a, node_b`,
    ),
    unfetched: db.all(
      "SELECT url, title, reason FROM fodder WHERE status <> 'ok' AND private <= ? ORDER BY seq",
      shown,
    ),
    unreadFiles: db.all(
      "SELECT path, reason FROM file_problems WHERE state <> 'doubtful' AND private <= ? ORDER BY path",
      shown,
    ),
    unreadPassages: ["passagesUnread", "passagesScanned", "passagesFailed"].reduce(
      (sum, name) => sum + readCounter(db, name),
      0,
    ),
    unreadSoloPassages: readCounter(db, "soloPassages"),
    hasUnsearched: isIndexBehind(board),
    heldClaims: readCounter(db, "heldStatements"),
  };
}
