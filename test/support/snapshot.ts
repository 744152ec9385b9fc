import type { Corkboard } from "../../src/board/corkboard.ts";
import { refreshIndex } from "../../src/board/mention-index.ts";
import { countConflicts } from "../../src/board/review/conflicts.ts";
import { countMemosOutsideSchema } from "../../src/board/review/outside-schema.ts";
import { canonicalJson } from "../../src/text/hash.ts";

/** Logs, work in hand, indexes made on demand, and those keyed by the order in which sources arrived. */
const LEFT_OUT =
  /^(sqlite_|fodder_fts|unkeyed_|(node_keys|candidate_(keys|members|ranks|kind_ranks|links)|ungrouped_candidates|unranked_groups|duplicates|board_info|tallies|runs|spending|leases|reservations|fingerprints|name_scans)$)/;
/** Times, and numbers that only say in which order rows were written. */
const INCIDENTAL = /(^at|_at|^seq|^review_id)$/;

/**
 * A whole board as plain rows by table, in a fixed order and without times. Two boards that hold the same things give
 * equal snapshots. It brings the mention index and the review queues up to date first.
 */
export async function snapshotOf(board: Corkboard) {
  await refreshIndex(board);
  countConflicts(board);
  countMemosOutsideSchema(board);
  const tables = board.db.column<string>("SELECT name FROM sqlite_schema WHERE type = 'table' ORDER BY name");
  const rowsOf = (table: string) =>
    board.db
      .all<object>(`SELECT * FROM "${table}"`)
      .map((row) => Object.entries(row).filter(([column]) => !INCIDENTAL.test(column)))
      .map((entries) => canonicalJson(Object.fromEntries(entries)))
      .sort()
      .map((row) => JSON.parse(row));
  return Object.fromEntries(tables.filter((table) => !LEFT_OUT.test(table)).map((table) => [table, rowsOf(table)]));
}
