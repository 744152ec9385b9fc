import { capFor, type Scope } from "../../search/scope.ts";
import type { Context } from "../operation.ts";

/** Providers are called for the board, if there is one, and otherwise for the user. */
export async function scopeOf(context: Context, maxUsd?: number): Promise<Scope> {
  const board = await context.optionalBoard();
  const { signal, onProgress, includePrivate } = context;
  return { settings: await context.settings(), board, signal, onProgress, includePrivate, ...capFor(board, maxUsd) };
}
