import type { Corkboard } from "../corkboard.ts";

export interface SourceToScan {
  fodderId: string;
  /** It has an unread passage that may link two nodes. */
  forLeads: number;
  /** No new names have been looked for in it. */
  forNames: number;
}

/**
 * The sources that wait for the extractor with no model, oldest first. With `nodeIds`, new names are looked for only in
 * those that name one. Table rows and register records are left out, as their names came with them.
 */
export function sourcesToScan(board: Corkboard, nodeIds: string[] = []): SourceToScan[] {
  return board.db.all(
    `SELECT fodder_id AS fodderId,
       fodder_id IN (SELECT fodder_id FROM passages WHERE kind = 'pair' AND state = 'unread') AS forLeads,
       fodder_id NOT IN name_scans AND ($nodeIds = '[]'
         OR fodder_id IN (SELECT fodder_id FROM mentions WHERE node_id IN (SELECT value FROM json_each($nodeIds)))) AS forNames
     FROM fodder WHERE status = 'ok' AND coalesce(via, '') NOT IN ('import', 'lookup') AND (forLeads OR forNames)
     ORDER BY seq`,
    { nodeIds: JSON.stringify(nodeIds) },
  );
}

export function markScannedForNames(board: Corkboard, fodderId: string): void {
  board.db.run("INSERT OR IGNORE INTO name_scans (fodder_id) VALUES (?)", fodderId);
}
