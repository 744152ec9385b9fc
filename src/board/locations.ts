import { Structure } from "../text/structure.ts";
import type { Corkboard } from "./corkboard.ts";
import { findFodder, pageAt } from "./fodder-list.ts";

export function structureOf(board: Corkboard, fodderId: string): Structure {
  const json = board.db.value<string>("SELECT structure FROM fodder_structure WHERE fodder_id = ?", fodderId);
  return json === undefined ? {} : Structure.parse(JSON.parse(json));
}

/** Where a reader finds an offset of a source, as text. */
export function locationOf(board: Corkboard, fodderId: string, offset: number): string | undefined {
  const source = findFodder(board, fodderId);
  const page = source && pageAt(source, offset);
  return page ? `p. ${page}` : undefined;
}
