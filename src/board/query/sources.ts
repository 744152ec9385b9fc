import type { Corkboard } from "../corkboard.ts";
import { type FodderRow, SELECT_FODDER, toFodderSummary } from "../fodder-list.ts";
import { nodeById } from "../node-list.ts";
import type { FodderSummary } from "../records.ts";
import { timeOf } from "./filter.ts";

interface SourceFilter {
  includePrivate: boolean;
  status?: FodderSummary["status"];
  /** Only sources that name all of these nodes, by id. The mention index must be up to date. */
  nodeIds?: string[];
  /** Only sources whose text was stored on or after this date. */
  since?: string;
  after?: string;
  limit?: number;
}

const CONDITIONS = `private <= $private AND fodder_id > $after AND ($status IS NULL OR status = $status)
  AND ($since IS NULL OR fetched_at >= $since)
  AND NOT EXISTS (SELECT 1 FROM json_each($nodeIds) WHERE NOT EXISTS (
    SELECT 1 FROM mentions WHERE mentions.fodder_id = fodder.fodder_id AND node_id = value))`;

function valuesOf(filter: SourceFilter): Record<string, string | number | null> {
  return {
    private: filter.includePrivate ? 1 : 0,
    after: filter.after ?? "",
    status: filter.status ?? null,
    since: filter.since === undefined ? null : timeOf(filter.since),
    nodeIds: JSON.stringify(filter.nodeIds ?? []),
  };
}

/** Hides private target nodes, since a public source may have been fetched for one. */
export function withVisibleTargets<Source extends FodderSummary>(
  board: Corkboard,
  source: Source,
  includePrivate: boolean,
): Source {
  if (includePrivate) return source;
  return { ...source, targetNodeIds: source.targetNodeIds.filter((id) => nodeById(board, id)?.private === false) };
}

/** Sources without their text, in the order of their ids. */
export function listSources(board: Corkboard, filter: SourceFilter): FodderSummary[] {
  const sql = `${SELECT_FODDER} WHERE ${CONDITIONS} ORDER BY fodder_id LIMIT $limit`;
  return board.db
    .all<FodderRow>(sql, { ...valuesOf(filter), limit: filter.limit ?? -1 })
    .map((row) => withVisibleTargets(board, toFodderSummary(board, row), filter.includePrivate));
}

export function countSources(board: Corkboard, filter: SourceFilter): number {
  return board.db.value<number>(`SELECT count(*) FROM fodder WHERE ${CONDITIONS}`, valuesOf(filter)) ?? 0;
}
