import { revealsPrivate } from "../board/search/private.ts";
import { CorkboardError } from "../errors.ts";
import type { SearchContext } from "./context.ts";

/** The refusal for a query that would tell a provider of something private on the board. */
export function privacyRefusal({ board }: SearchContext, query: string, native?: object): CorkboardError | undefined {
  if (!board || !revealsPrivate(board, native ? `${query}\n${JSON.stringify(native)}` : query)) return undefined;
  const message = "Not sent: it names or quotes something that this board marks private. Leave that out.";
  return new CorkboardError("forbidden", message);
}
