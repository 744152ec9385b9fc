import { lifeOf } from "../text/mentions/life-dates.ts";
import { type About, buildNameIndex, type NamedNode, type NameIndex } from "../text/mentions.ts";
import type { Corkboard } from "./corkboard.ts";
import { readCounter } from "./info.ts";
import { structureOf } from "./locations.ts";
import { listNodes } from "./node-list.ts";
import type { Fodder, Node } from "./records.ts";

const built = new WeakMap<Corkboard, { changes: number; index: NameIndex }>();

export function asNamed({ nodeId, name, aliases, meta }: Node): NamedNode {
  return { nodeId, name, aliases, kind: typeof meta.kind === "string" ? meta.kind : undefined, ...lifeOf(meta) };
}

/** The matcher for all of the board's names, built again only when one has changed. */
export function nameIndexOf(board: Corkboard): NameIndex {
  const changes = readCounter(board.db, "nameChanges");
  const known = built.get(board);
  if (known?.changes === changes) return known.index;
  const index = buildNameIndex(listNodes(board).map(asNamed));
  built.set(board, { changes, index });
  return index;
}

/** What the board knows about a source that bears on whom it names. */
export function aboutOf(
  board: Corkboard,
  { fodderId, title, author, publishedAt }: Pick<Fodder, "fodderId" | "title" | "author" | "publishedAt">,
): About {
  const published = Number(publishedAt?.slice(0, 4)) || undefined;
  return { title, author, published, speakers: structureOf(board, fodderId).speakers };
}
