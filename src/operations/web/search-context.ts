import { budgetFor, type SearchContext } from "../../search/context.ts";
import type { Context } from "../operation.ts";

/** Uses the board's settings and budget if there is a board, and otherwise the user's. */
export async function searchContextOf(context: Context, maxUsd?: number): Promise<SearchContext> {
  const board = await context.optionalBoard();
  const { signal, onProgress, includePrivate } = context;
  return { settings: await context.settings(), board, signal, onProgress, includePrivate, ...budgetFor(board, maxUsd) };
}
