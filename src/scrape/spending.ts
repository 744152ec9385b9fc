import type { Corkboard } from "../board/corkboard.ts";
import { capFor, type Scope } from "../search/scope.ts";

// Outside a board a purse is the only tally, so a call with no cap gets one that it cannot empty.
const NO_CAP_USD = 1e6;

/** What one call may spend on hosted readers and models, and a way to ask what it has spent. */
export function openSpending(
  board: Corkboard | undefined,
  maxUsd: number | undefined,
): Pick<Scope, "budget" | "purse"> & { spentUsd(): number } {
  const cap = Math.min(maxUsd ?? NO_CAP_USD, NO_CAP_USD);
  const { budget, purse } = capFor(board, board ? maxUsd : cap);
  return { budget, purse, spentUsd: () => budget?.spent.usd ?? Number((cap - (purse?.usd ?? cap)).toFixed(8)) };
}
