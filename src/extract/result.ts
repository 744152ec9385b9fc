import { z } from "zod";

export const RefusalReason = z.enum([
  "no_such_sentence",
  "unknown_node",
  "target_not_named",
  "schema_mismatch",
  "malformed",
]);
export type RefusalReason = z.infer<typeof RefusalReason>;

export const CostEstimate = z.object({
  calls: z.int(),
  inputTokens: z.int(),
  outputTokens: z.int(),
  usd: z.number().optional().describe("The likely cost. Absent where the price is unknown."),
  worstCaseUsd: z.number().optional().describe("The most that it can cost, with every retry."),
});
export type CostEstimate = z.infer<typeof CostEstimate>;

export const ExtractResult = z.object({
  extractor: z.string().describe('A model\'s id, "co-mention" or "agent".'),
  passages: z.int().describe("Passages read."),
  calls: z.int().describe("Requests that the model answered."),
  cachedCalls: z.int().describe("Requests answered from the cache, at no cost."),
  memos: z.int().describe("New memos."),
  memoIds: z.array(z.string()).describe("The first 100 of them."),
  evidenceAdded: z.int().describe("Statements that added evidence to a memo."),
  held: z.int().describe("Claims that wait for a candidate to be promoted."),
  candidates: z.int().describe("New candidates."),
  refused: z.int().describe("Memos that failed a check and were not stored."),
  refusals: z.partialRecord(RefusalReason, z.int()),
  refusedMemos: z
    .array(
      z.object({
        memo: z.int().describe("Its place in its reply, from 1."),
        reason: RefusalReason,
        message: z.string(),
      }),
    )
    .describe("The first 20 of them."),
  candidatesRefused: z.int().describe("Proposed names that are not in the text."),
  failed: z.int().describe("Passages for which no usable reply came."),
  withheld: z.int().describe("Passages kept from the model because they or their nodes are private."),
  busy: z.int().describe("Sources that another call is reading."),
  stopped: z.object({ code: z.string(), message: z.string() }).optional().describe("Why work ended early."),
  batches: z.int().describe("Batches still with the service."),
  left: z.int().describe("Passages that still wait for a model."),
  soloLeft: z.int().describe("Unread passages about one node alone."),
  spentUsd: z.number(),
  unpricedTokens: z.int().describe("Tokens that a subscription paid for."),
  estimate: CostEstimate.extend({ model: z.string(), solo: CostEstimate }).optional(),
  handOff: z
    .object({
      ticket: z.string(),
      instructions: z.string(),
      passages: z.string(),
      replySchema: z.record(z.string(), z.unknown()),
    })
    .optional(),
});
/** What an `extractMemos` call read, stored, refused and spent, and what is left to read. */
export type ExtractResult = z.infer<typeof ExtractResult>;

export function emptyResult(extractor: string): ExtractResult {
  return {
    extractor,
    passages: 0,
    calls: 0,
    cachedCalls: 0,
    memos: 0,
    memoIds: [],
    evidenceAdded: 0,
    held: 0,
    candidates: 0,
    refused: 0,
    refusals: {},
    refusedMemos: [],
    candidatesRefused: 0,
    failed: 0,
    withheld: 0,
    busy: 0,
    batches: 0,
    left: 0,
    soloLeft: 0,
    spentUsd: 0,
    unpricedTokens: 0,
  };
}
