import type { Corkboard } from "../board/corkboard.ts";
import { cachedAnswer } from "../models/ask.ts";
import { fittedTo } from "../models/context.ts";
import type { ModelFacts, ModelRequest } from "../models/model.ts";
import { worstCaseOf } from "../models/prices.ts";

// Pays for a request and, if its reply is cut off, for both halves.
const REQUESTS_ALLOWED = 3;
const FEEDBACK_MARGIN = 1.1;

export function worstCaseUsd(model: ModelFacts, request: ModelRequest): number {
  return worstCaseOf(model, fittedTo(model, request)).usd ?? 0;
}

/**
 * The most that one request may cost with all its retries and halves. An estimate's "at most" is the sum of these, and
 * reading never spends more than that sum.
 */
export function allowanceFor(
  board: Corkboard,
  { main, fallback }: { main: ModelFacts; fallback?: ModelFacts },
  request: ModelRequest,
): number {
  const isCached = cachedAnswer(board, main.id, request) !== undefined;
  // The fallback's request also says what was wrong with the first reply.
  const second = fallback ? worstCaseUsd(fallback, request) * FEEDBACK_MARGIN : 0;
  return (isCached ? 0 : REQUESTS_ALLOWED * worstCaseUsd(main, request)) + second;
}
