import type { Corkboard } from "../board/corkboard.ts";
import { readCounter } from "../board/info.ts";
import { countPairsWithoutFodder } from "../search/pairs/pairs-without-fodder.ts";

/** Whether the loop has nothing left that could bring a new name or source. */
export function hasStoppedGrowing(board: Corkboard): boolean {
  const waiting = ["unpromotedCandidates", "fodderPending", "passagesUnread", "passagesScanned"];
  return waiting.every((name) => readCounter(board.db, name) === 0) && countPairsWithoutFodder(board) === 0;
}
