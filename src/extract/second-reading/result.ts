import { z } from "zod";
import { CostEstimate, ExtractResult } from "../result.ts";

export const CheckResult = ExtractResult.pick({
  calls: true,
  cachedCalls: true,
  stopped: true,
  spentUsd: true,
  unpricedTokens: true,
  handOff: true,
}).extend({
  checker: z.string().describe('A model\'s id, or "agent".'),
  checked: z.int().describe("Statements that got a verdict."),
  doubtful: z.int().describe("Those among them that their quotes do not bear out."),
  memoIds: z.array(z.string()).describe("The first 100 memos that hold those."),
  joined: z.int().describe("Memos that were joined with others as one event."),
  failed: z.int().describe("Statements for which no usable reply came."),
  left: z.int().describe("Statements that have had no second reading."),
  estimate: CostEstimate.extend({ model: z.string() }).optional(),
});
export type CheckResult = z.infer<typeof CheckResult>;
