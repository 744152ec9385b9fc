import { z } from "zod";

/** Input fields that several operations share. */
export const pageFields = {
  limit: z.int().min(1).max(100_000).optional().describe("The most items on a page."),
  after: z.string().optional().describe("The `next` of the page before."),
};

/** A host that shows results to a reader, and not to a program, gives this many of a memo's statements. */
export const STATEMENTS_FOR_READERS = 100;

export const statementLimitField = z
  .int()
  .min(1)
  .optional()
  .describe("The most statements to give with each memo. Default: 100 in tools and as text, and all as JSON.");

export const maxUsdField = z
  .number()
  .nonnegative()
  .optional()
  .describe("The most this call may spend. It cannot raise the board's cap.");

/** Agents get shorter pages by default, because every line costs tokens. */
export function pageSize(limit: number | undefined, caller: "person" | "agent"): number {
  return limit ?? (caller === "agent" ? 20 : 100);
}

/** The maximum length of one page of results for an agent. */
export const AGENT_PAGE_CHARS = 18_000;

export function nextPageLine(next: string | undefined): string[] {
  return next === undefined ? [] : [`More: pass after=${JSON.stringify(next)}`];
}
