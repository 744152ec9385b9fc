import { z } from "zod";
import type { HostModels } from "../models/model.ts";
import { LongCallArguments, type LongCallOptions } from "../progress.ts";

export const ExtractArguments = z.strictObject({
  nodeIds: z.array(z.string()).optional().describe("Only passages with this node or, given several, with two of them."),
  estimate: z.boolean().optional().describe("Give the calls, tokens and dollars, and spend nothing."),
  maxUsd: z
    .number()
    .nonnegative()
    .optional()
    .describe("The most this call may spend. It cannot raise the board's cap."),
  model: z
    .string()
    .min(1)
    .optional()
    .describe('Read with this model, also what others have read. "co-mention" uses none.'),
  maxTokens: z.int().min(1).max(64_000).optional().describe("The longest reply to ask for."),
  solo: z
    .boolean()
    .optional()
    .describe("Also read passages about one node alone. By default they are read when the board would stop growing."),
  strategy: z.enum(["evidence", "paragraphs_with_both", "whole"]).optional().describe("Which passages to read."),
  chunkWindow: z.int().nonnegative().optional().describe("With paragraphs_with_both: paragraphs to add on each side."),
  retryFailed: z.boolean().optional().describe("Try again the passages that failed twice."),
  batch: z.boolean().optional().describe("Use Anthropic's batch API: half the price, and a later extract collects it."),
  handOff: z
    .boolean()
    .optional()
    .describe("Read the next passages yourself: gives instructions, sentences and a ticket."),
  ticket: z.string().optional().describe("The ticket of the hand-off that `reply` answers."),
  reply: z
    .union([z.record(z.string(), z.unknown()), z.string()])
    .optional()
    .describe("Your answer to a hand-off: { memos, candidates }."),
});

export const LibraryArguments = ExtractArguments.extend({ ...LongCallArguments.shape, models: z.unknown().optional() });

export interface ExtractOptions extends z.infer<typeof ExtractArguments>, LongCallOptions {
  /** @internal */
  models?: HostModels;
}
