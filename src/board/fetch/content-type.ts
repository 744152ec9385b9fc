import type { Corkboard } from "../corkboard.ts";

/** The Content-Type that a source's bytes came with, which is needed to read them again in the same way. */
export function contentTypeOf(board: Corkboard, fodderId: string): string | undefined {
  return board.db.value<string | null>("SELECT content_type FROM fodder WHERE fodder_id = ?", fodderId) ?? undefined;
}
