import { z } from "zod";
import type { Corkboard } from "../../board/corkboard.ts";
import { readCounter } from "../../board/info.ts";
import { refreshIndex } from "../../board/mention-index.ts";
import { getNode } from "../../board/node-list.ts";
import { logRun } from "../../board/runs.ts";
import { openSearches, type SearchScope, sizeOfQueue } from "../../board/search/queue.ts";
import { countProposalsToCome, refreshSearchQueue } from "../../board/search/ranking.ts";
import { countAwaitedPages, recordWait } from "../../board/search/searched.ts";
import { pairOf, type SearchTarget, targetKey } from "../../board/search/target.ts";
import { CorkboardError } from "../../errors.ts";
import { LongCallArguments, type LongCallOptions } from "../../progress.ts";
import { validate } from "../../text/validate.ts";
import { SearchOptions } from "../options.ts";
import { estimateSearches } from "./estimate.ts";
import { take } from "./pairs-without-fodder.ts";
import type { SearchPairsResult } from "./result.ts";
import { Round } from "./round.ts";
import { scopeFields, scopeOf } from "./scope.ts";

const DEFAULT_LIMIT = 50;
const MAX_SEARCHES_PER_CALL = 100_000;

export const searchPairsFields = {
  pairs: z
    .array(z.array(z.string()).length(2, "a pair is two nodes"))
    .max(MAX_SEARCHES_PER_CALL)
    .optional()
    .describe("Search for just these pairs of nodes, even if they are answered."),
  nodeIds: z.array(z.string()).optional().describe("Only these nodes, and every open pair among them."),
  limit: z
    .int()
    .min(1)
    .max(MAX_SEARCHES_PER_CALL)
    .optional()
    .describe(
      `The most searches to make. Default: ${DEFAULT_LIMIT}, or all the given pairs. With queries: hits for each.`,
    ),
  ...scopeFields,
  estimate: z.boolean().optional().describe("Say what it would cost, and spend nothing."),
};

// Strict, because a misspelt `maxUsd` or `estimate` would spend money.
const Options = z.strictObject({
  ...searchPairsFields,
  ...SearchOptions.shape,
  maxUsd: z.number().nonnegative().optional(),
  includePrivate: z.boolean().optional(),
});

/**
 * Options of `searchPairs`. An unknown option is an error.
 *
 * - `pairs`: search only these pairs, even if they are answered. Default: take searches from the queue.
 * - `nodeIds`: search only these nodes and the open pairs among them. Default: the whole board.
 * - `limit`: the most searches to make. Default 50, or all of `pairs`.
 * - `focus`: nodes to put first, paired with every other node. Default none.
 * - `all`: include pairs with nothing to suggest a link. A large board also needs `acceptNSquared`. Both default to false.
 * - `estimate`: return the cost and search nothing. Default false.
 * - `maxUsd`: this call's spending cap. Default: only the board's and the providers' caps.
 * - `includePrivate`: default true. A private node is never sent to a provider either way.
 * - `count`: hits for each search. Default 10.
 * - `providers`, `mode`, `combine`: default to the `[search]` settings.
 * - `fresh`: ignore cached results. Default false.
 * - `native` and the filters (`since`, `domains` and so on): default none.
 */
export type SearchPairsOptions = z.infer<typeof Options> & LongCallOptions;

function givenPairs(board: Corkboard, options: SearchPairsOptions): SearchTarget[] | undefined {
  if (!options.pairs) return undefined;
  const pairs = options.pairs.map((references) => {
    const [one = "", other = ""] = references.map((reference) => getNode(board, reference, options).nodeId);
    if (one === other)
      throw new CorkboardError("invalid_input", `A pair is two nodes, but both of these are "${one}".`);
    return pairOf(one, other);
  });
  return [...new Map(pairs.map((pair) => [targetKey(pair), pair])).values()];
}

function awaitedPages(board: Corkboard, scope: SearchScope): number {
  return scope.local ? 0 : countAwaitedPages(board);
}

/** The next searches: single nodes if any are among the first `count`, else pairs unless they are waiting on those. */
function nextSearches(board: Corkboard, scope: SearchScope, round: Round, count: number): SearchTarget[] {
  const isAlone = ({ b }: SearchTarget): boolean => b === "";
  const pairsWait = round.nodeLeasedElsewhere || awaitedPages(board, scope) > 0;
  const isNew = (target: SearchTarget): boolean => !round.hasSeen(target);
  if (pairsWait) return take(openSearches(board, { ...scope, all: false }), count, (s) => isAlone(s) && isNew(s));
  const next = take(openSearches(board, scope), count, isNew);
  return next.some(isAlone) ? next.filter(isAlone) : next;
}

async function refresh(board: Corkboard, options: LongCallOptions): Promise<void> {
  await refreshIndex(board, options);
  refreshSearchQueue(board);
}

async function workQueue(
  board: Corkboard,
  scope: SearchScope,
  round: Round,
  options: SearchPairsOptions,
): Promise<void> {
  const limit = options.limit ?? DEFAULT_LIMIT;
  while (!round.isOver() && round.tried < limit) {
    const next = nextSearches(board, scope, round, limit - round.tried);
    if (next.length === 0) return;
    await round.search(next);
    // Text that came with the hits may have answered pairs.
    await refresh(board, options);
  }
}

/**
 * Runs searches from the queue, or for the given pairs, and queues the hits for `batchFetch`. Single nodes go first, and
 * pairs wait until those pages are fetched, so call it again after fetching until `left` is 0.
 *
 * Failed searches are listed in `failed`. Cancellation, a spent budget or repeated failures set `stopped`.
 *
 * @throws CorkboardError `invalid_input` for a bad option, `not_found` for an unknown node, or `too_many_pairs` for all
 * pairs of a large board without `acceptNSquared`.
 */
export async function searchPairs(board: Corkboard, request: SearchPairsOptions = {}): Promise<SearchPairsResult> {
  const parsed = validate(Options.extend(LongCallArguments.shape), request, "The search");
  const options = { ...parsed, onProgress: request.onProgress };
  const scope = scopeOf(board, options);
  const given = givenPairs(board, options);
  const roundOptions = { ...options, local: scope.local, search: SearchOptions.strip().parse(options) };
  const round = new Round(board, roundOptions);
  const resultSoFar = (): SearchPairsResult => ({
    ...round.outcome,
    newSources: round.outcome.searches.reduce((sum, { newSources }) => sum + newSources, 0),
    toFetch: readCounter(board.db, "fodderPending"),
    ...sizeOfQueue(board, scope),
    awaitedPages: awaitedPages(board, scope),
    local: scope.local,
    spentUsd: round.budget.spent.usd,
  });
  await refresh(board, options);

  if (options.estimate) {
    const result = resultSoFar();
    const first = given?.slice(0, options.limit) ?? take(openSearches(board, scope), options.limit ?? DEFAULT_LIMIT);
    const toCome = given ? 0 : result.left + Math.min(result.leftOut, countProposalsToCome(board));
    return { ...result, estimate: await estimateSearches(board, first, toCome, roundOptions) };
  }
  if (given) {
    await round.search(given.slice(0, options.limit), { evenIfClosed: true });
    for (const { a, b } of given.slice(options.limit ?? given.length)) {
      round.outcome.skipped.push({ nodeIds: [a, b], reason: "It is past `limit`." });
    }
    await refresh(board, options);
  } else await workQueue(board, scope, round, options);

  const endedEarly = round.isOver();
  const result = resultSoFar();
  const onlyWaited =
    !given && !endedEarly && result.searches.length === 0 && result.left > 0 && result.awaitedPages > 0;
  if (onlyWaited) recordWait(board);
  const detail = { searches: result.searches.length, newSources: result.newSources };
  logRun(board, { step: "search", action: "round", detail });
  return result;
}
