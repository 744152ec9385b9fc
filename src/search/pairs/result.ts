import { z } from "zod";

const nodeIds = z.array(z.string()).describe("One node or a pair.");

export const DoneSearch = z.object({
  nodeIds,
  query: z.string(),
  providers: z.array(z.string()).describe("Those that gave the hits."),
  fodderIds: z.array(z.string()).describe("The hits, as sources on the board."),
  newSources: z.int().describe("Hits that the board did not know."),
});
export type DoneSearch = z.infer<typeof DoneSearch>;

const RoundCost = z.object({
  searches: z.int(),
  usd: z.number().describe("For the searches with a known price."),
  unpriced: z.int().describe("Searches that no provider can take now, so that their price is unknown."),
});
export type RoundCost = z.infer<typeof RoundCost>;

export const SearchEstimate = RoundCost.extend({
  cached: z.int().describe("Searches that the cache would answer for nothing."),
  providers: z.array(z.string()),
  wholeQueue: RoundCost.describe(
    "To empty the queue, with the pairs that its nodes will add, if no page answered a pair.",
  ),
  allowedUsd: z.number().optional().describe("What the caps leave."),
});
export type SearchEstimate = z.infer<typeof SearchEstimate>;

export const SearchPairsResult = z.object({
  searches: z.array(DoneSearch),
  failed: z.array(z.object({ nodeIds, reason: z.string() })).describe("Could not be searched, and are still open."),
  skipped: z.array(z.object({ nodeIds, reason: z.string() })),
  newSources: z.int(),
  toFetch: z.int().describe("Sources now waiting for `scrape`."),
  left: z.int().describe("Searches still in the queue."),
  leftOut: z.int().describe("Open pairs that the queue does not hold, for want of a reason."),
  awaitedPages: z.int().describe("Unfetched pages that the pairs in the queue are waiting for."),
  local: z.boolean().describe("Only the board's own sources were searched."),
  spentUsd: z.number(),
  stopped: z
    .object({ code: z.enum(["cancelled", "budget_exceeded", "search_failed"]), message: z.string() })
    .optional()
    .describe("Why it ended early."),
  estimate: SearchEstimate.optional(),
});
/** What `searchPairs` searched, skipped and spent, and what is left in the queue. */
export type SearchPairsResult = z.infer<typeof SearchPairsResult>;
