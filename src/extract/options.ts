import { z } from "zod";
import type { HostModels } from "../models/model.ts";
import { LongCallArguments, type LongCallOptions } from "../progress.ts";

export const ExtractArguments = z.strictObject({
  /** Read only passages that name this node or, given several, two of them. Default: all passages. */
  nodeIds: z.array(z.string()).optional().describe("Only passages with this node or, given several, with two of them."),
  /** Report the calls, tokens and dollars, and spend nothing. Default false. */
  estimate: z.boolean().optional().describe("Give the calls, tokens and dollars, and spend nothing."),
  /** The most this call may spend. Default: only the board's cap applies. */
  maxUsd: z
    .number()
    .nonnegative()
    .optional()
    .describe("The most this call may spend. It cannot raise the board's cap."),
  /** Read with this model, including passages that other models have read. Default: `llm.default_model`. */
  model: z
    .string()
    .min(1)
    .optional()
    .describe('Read with this model, also what others have read. "co-mention" uses none.'),
  /** The longest reply to ask for. Default: `llm.max_tokens`. */
  maxTokens: z.int().min(1).max(64_000).optional().describe("The longest reply to ask for."),
  /** Also read passages about one node alone. Default: only when the board would otherwise stop growing. */
  solo: z
    .boolean()
    .optional()
    .describe("Also read passages about one node alone. By default they are read when the board would stop growing."),
  /** Which passages to read. Default "evidence". */
  strategy: z.enum(["evidence", "paragraphs_with_both", "whole"]).optional().describe("Which passages to read."),
  /** With "paragraphs_with_both", the paragraphs to add on each side. Default 1. */
  chunkWindow: z.int().nonnegative().optional().describe("With paragraphs_with_both: paragraphs to add on each side."),
  /** Retry passages that failed twice. Default false. */
  reread: z
    .boolean()
    .optional()
    .describe("Read again, for everyone, what a board of format 1 read for its nodes only."),
  retryFailed: z.boolean().optional().describe("Try again the passages that failed twice."),
  /** Use Anthropic's batch API, at half the price. A later call collects the replies. Default false. */
  batch: z.boolean().optional().describe("Use Anthropic's batch API: half the price, and a later extract collects it."),
  /** Return the next request for the caller to answer with `ticket` and `reply`. Default false. */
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

/** Options for `extractMemos`. */
export interface ExtractOptions extends z.infer<typeof ExtractArguments>, LongCallOptions {
  /** @internal */
  models?: HostModels;
}
