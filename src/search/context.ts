import { Budget } from "../board/budget.ts";
import type { Corkboard } from "../board/corkboard.ts";
import type { Settings } from "../config/settings.ts";
import type { LongCallOptions } from "../progress.ts";

/** On whose behalf, and within what cap, providers are called. */
export interface SearchContext extends LongCallOptions {
  settings: Settings;
  board?: Corkboard;
  /** In a board. Without one, only the board's own cap applies. */
  budget?: Budget;
  /** Outside a board: what is left of the call's cap, and how much more is `held` by requests in flight. */
  callBudget?: { usd: number; held?: number };
  includePrivate?: boolean;
}

export function budgetFor(
  board: Corkboard | undefined,
  maxUsd: number | undefined,
): Pick<SearchContext, "budget" | "callBudget"> {
  if (board) return { budget: new Budget(board, maxUsd) };
  return maxUsd === undefined ? {} : { callBudget: { usd: maxUsd } };
}
