import type { Corkboard } from "./corkboard.ts";
import { now } from "./info.ts";
import { isAlive, thisOwner } from "./owner.ts";

/** Whether a running process holds the lease on this piece of work. */
export function isLeased(board: Corkboard, key: string): boolean {
  const held = board.db.get<{ owner: string; taken_at: string }>("SELECT * FROM leases WHERE key = ?", key);
  return held !== undefined && isAlive(held.owner, held.taken_at);
}

/**
 * Takes the lease on a piece of work, such as `scrape:FODDER_ID`, unless a running process holds it. Afterwards, check
 * that the work is still needed: the previous holder may just have finished it.
 */
export function takeLease(board: Corkboard, key: string): boolean {
  return board.db.write(() => {
    if (isLeased(board, key)) return false;
    board.db.run("INSERT OR REPLACE INTO leases (key, owner, taken_at) VALUES (?, ?, ?)", key, thisOwner(), now());
    return true;
  });
}

export function releaseLease(board: Corkboard, key: string): void {
  board.db.run("DELETE FROM leases WHERE key = ? AND owner = ?", key, thisOwner());
}
