import type { Corkboard } from "../corkboard.ts";

/** What one search is for: a node alone (`b` is ""), or a pair (`a` < `b`). */
export interface SearchTarget {
  a: string;
  b: string;
}

export function pairOf(one: string, other: string): SearchTarget {
  return one < other ? { a: one, b: other } : { a: other, b: one };
}

export function nodeIdsOf({ a, b }: SearchTarget): string[] {
  return b === "" ? [a] : [a, b];
}

export function targetKey({ a, b }: SearchTarget): string {
  return `${a}\n${b}`;
}

export function publicNodeIds(board: Corkboard): string[] {
  return board.db.column<string>("SELECT node_id FROM nodes WHERE private = 0").sort();
}

/** Whether its nodes are public, the web has not been searched for it, and no source or memo connects it. */
export function isSearchOpen(board: Corkboard, { a, b }: SearchTarget): boolean {
  const sql = `SELECT NOT EXISTS (SELECT 1 FROM pairs WHERE node_a = $a AND node_b = $b)
    AND NOT EXISTS (SELECT 1 FROM searches WHERE node_a = $a AND node_b = $b AND web)
    AND EXISTS (SELECT 1 FROM nodes WHERE node_id = $a AND private = 0)
    AND ($b = '' OR EXISTS (SELECT 1 FROM nodes WHERE node_id = $b AND private = 0))`;
  return board.db.value(sql, { a, b }) === 1;
}

export function isQueued(board: Corkboard, { a, b }: SearchTarget): boolean {
  return board.db.value("SELECT 1 FROM search_queue WHERE node_a = ? AND node_b = ?", a, b) === 1;
}
