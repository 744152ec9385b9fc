import { Budget } from "../board/budget.ts";
import type { Corkboard } from "../board/corkboard.ts";
import { getNode } from "../board/node-list.ts";
import { activeSchema, type MetaSchema, memoSchemaHash } from "../board/schemas.ts";
import type { StoredClaim } from "../board/store-claim.ts";
import { type Instructions, instructionsFor } from "./instructions.ts";
import type { ExtractOptions } from "./options.ts";
import { type ExtractResult, emptyResult } from "./result.ts";
import { type SourceLoader, sourceLoader } from "./sources.ts";

const LISTED_MEMOS = 100;

/** The state shared by the steps of one `extractMemos` call. */
export interface Extraction {
  board: Corkboard;
  options: ExtractOptions;
  schema?: MetaSchema;
  schemaHash: string;
  instructions: Instructions;
  maxTokens: number;
  sources: SourceLoader;
  budget: Budget;
  /** The sources that this call has leased. */
  leases: Set<string>;
  result: ExtractResult;
}

export function startExtraction(board: Corkboard, options: ExtractOptions, extractor: string): Extraction {
  const schema = activeSchema(board, "memo");
  return {
    board,
    options: { ...options, nodeIds: options.nodeIds?.map((reference) => getNode(board, reference).nodeId) },
    schema,
    schemaHash: memoSchemaHash(board),
    instructions: instructionsFor(schema?.json, activeSchema(board, "node")?.json),
    maxTokens: options.maxTokens ?? board.settings.llm.max_tokens,
    sources: sourceLoader(board),
    budget: new Budget(board, options.maxUsd),
    leases: new Set(),
    result: emptyResult(extractor),
  };
}

/** Whether a passage concerns the nodes that the caller asked for. */
export function isWanted({ options }: Extraction, passage: { nodeIds: string[]; kind: "pair" | "solo" }): boolean {
  const wanted = options.nodeIds ?? [];
  const needed = Math.min(wanted.length, passage.kind === "pair" ? 2 : 1);
  return wanted.filter((nodeId) => passage.nodeIds.includes(nodeId)).length >= needed;
}

export function countStored(
  result: ExtractResult,
  { memoId = "", outcome }: Pick<StoredClaim, "memoId" | "outcome">,
): void {
  if (outcome === "held") result.held++;
  if (outcome === "new evidence") result.evidenceAdded++;
  if (outcome !== "new memo") return;
  result.memos++;
  if (result.memoIds.length < LISTED_MEMOS) result.memoIds.push(memoId);
}
