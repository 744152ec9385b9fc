import type { Settings } from "../../config/settings.ts";
import { CorkboardError } from "../../errors.ts";
import type { Account } from "../account.ts";
import type { SearchContext } from "../context.ts";
import { checkNative } from "../native/check.ts";
import type { Fields } from "../provider.ts";
import type { Trace } from "../results.ts";
import { candidatesFor, routeFor, skipForTerms } from "../route.ts";

export interface AskRouteOptions {
  providers?: string[];
  native?: Record<string, Fields>;
  fresh?: boolean;
  /** Put the cited pages in the board's fetch queue. */
  queue?: boolean;
}

/** Whether any provider is set up for answers or research. Opens no file. */
export function canAsk(settings: Settings): boolean {
  return (["answer", "research"] as const).some((what) => candidatesFor(settings, what).accounts.length > 0);
}

/** The providers to try, best first, and a trace for each one skipped. */
export function askRoute(
  { settings, board }: SearchContext,
  capability: "answer" | "research",
  options: AskRouteOptions,
): { accounts: Account[]; traces: Trace[] } {
  if (options.queue && !board)
    throw new CorkboardError("no_board", "`queue` needs a board. Name one, or leave it out.");
  checkNative(capability, options.native);
  const { accounts, skipped } = routeFor(settings, capability, options);
  const barred = accounts.filter(({ terms }) => terms && options.queue);
  return {
    accounts: accounts.filter((account) => !barred.includes(account)),
    traces: [...skipped, ...barred.map(({ name }) => skipForTerms(name, "storing its results"))],
  };
}
