import type { Corkboard } from "../corkboard.ts";

/**
 * The sources, oldest first, in which no new names have been looked for. With `nodeIds`, only those that name one.
 * Table rows and register records are left out, as their names came with them.
 */
export function sourcesToScanForNames(board: Corkboard, nodeIds: string[] = []): string[] {
  return board.db.column(
    `SELECT fodder_id FROM fodder
     WHERE status = 'ok' AND coalesce(via, '') NOT IN ('import', 'lookup') AND fodder_id NOT IN name_scans
       AND ($nodeIds = '[]'
         OR fodder_id IN (SELECT fodder_id FROM mentions WHERE node_id IN (SELECT value FROM json_each($nodeIds))))
     ORDER BY seq`,
    { nodeIds: JSON.stringify(nodeIds) },
  );
}

export function markScannedForNames(board: Corkboard, fodderId: string): void {
  board.db.run("INSERT OR IGNORE INTO name_scans (fodder_id) VALUES (?)", fodderId);
}
