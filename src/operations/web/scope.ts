import { budgetFor, type SearchContext } from "../../search/context.ts";
import type { Context } from "../operation.ts";

/** Providers are called for the board, if there is one, and otherwise for the user. */
export async function searchContextOf(context: Context, maxUsd?: number): Promise<SearchContext> {
  const board = await context.optionalBoard();
  const { signal, onProgress, includePrivate } = context;
  return { settings: await context.settings(), board, signal, onProgress, includePrivate, ...budgetFor(board, maxUsd) };
}
