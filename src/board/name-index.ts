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
  return { title, author, published, speakers: structureOf(board, fodderId).speakers, meant: meantIn(board, fodderId) };
}

/** What `split` decided for a source. A node that has been merged since stands for the one it joined. */
function meantIn(board: Corkboard, fodderId: string): Map<string, string> {
  const current = (column: string): string =>
    `coalesce((SELECT r.node_id FROM redirects r WHERE r.old_id = s.${column}), s.${column})`;
  const rows = board.db.all<{ named: string; meant: string }>(
    `SELECT ${current("node_id")} AS named, ${current("meant_id")} AS meant FROM split_sources s
     WHERE fodder_id = ? AND meant IN (SELECT node_id FROM nodes)`,
    fodderId,
  );
  return new Map(rows.map(({ named, meant }) => [named, meant]));
}
