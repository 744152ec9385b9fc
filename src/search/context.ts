import { Budget } from "../board/budget.ts";
import type { Corkboard } from "../board/corkboard.ts";
import type { Settings } from "../config/settings.ts";
import type { LongCallOptions } from "../progress.ts";

/** The settings, board and spending cap that provider calls run under. */
export interface SearchContext extends LongCallOptions {
  settings: Settings;
  board?: Corkboard;
  /** The call's budget on a board. Without one, only the board's own cap applies. */
  budget?: Budget;
  /** The call's budget when there is no board: the `usd` left, and the amount `held` by requests in flight. */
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
