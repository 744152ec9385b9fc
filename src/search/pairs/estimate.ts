import { remainingOnBoard } from "../../board/budget.ts";
import type { Corkboard } from "../../board/corkboard.ts";
import { revealsPrivate } from "../../board/search/private.ts";
import type { SearchTarget } from "../../board/search/target.ts";
import { quoteSearch } from "../broker.ts";
import { queryFor } from "./query.ts";
import type { RoundCost, SearchEstimate } from "./result.ts";
import { nodesOf, type RoundOptions } from "./round.ts";
import { LOCAL } from "./scope.ts";
import { brokerOptions } from "./search-one.ts";

type Quote = Awaited<ReturnType<typeof quoteSearch>>;

function costOf(quotes: Quote[]): RoundCost {
  const paid = quotes.filter(({ cached }) => !cached);
  return {
    searches: quotes.length,
    usd: paid.reduce((sum, { usd = 0 }) => sum + usd, 0),
    unpriced: paid.filter(({ usd }) => usd === undefined).length,
  };
}

/** Estimates the cost of these searches, and of a queue of length `queued` that starts with them. Sends nothing. */
export async function estimateSearches(
  board: Corkboard,
  targets: SearchTarget[],
  queued: number,
  { local, search, maxUsd = Number.POSITIVE_INFINITY, signal }: RoundOptions,
): Promise<SearchEstimate> {
  const quote = async (query: string): Promise<Quote> => {
    signal?.throwIfAborted();
    return local ? { provider: LOCAL, usd: 0, cached: false } : quoteSearch(query, brokerOptions(board, search));
  };
  const quotes: Quote[] = [];
  for (const target of targets) {
    const nodes = nodesOf(board, target);
    if (nodes && (local || !nodes.some((node) => node.private)))
      quotes.push(await quote(queryFor(nodes, local ? undefined : (part) => revealsPrivate(board, part))));
  }
  const cost = costOf(quotes);
  const more = Math.max(0, queued - quotes.length);
  // A random query is never cached, so it gives the full price.
  const next = costOf(more > 0 ? [await quote(crypto.randomUUID())] : []);
  const allowedUsd = Math.max(0, Math.min(maxUsd, remainingOnBoard(board).usd));
  return {
    ...cost,
    cached: quotes.filter(({ cached }) => cached).length,
    providers: [...new Set(quotes.flatMap(({ provider }) => provider ?? []))],
    wholeQueue: {
      searches: cost.searches + more,
      usd: cost.usd + more * next.usd,
      unpriced: cost.unpriced + more * next.unpriced,
    },
    ...(Number.isFinite(allowedUsd) && { allowedUsd }),
  };
}
