import type { Corkboard } from "../corkboard.ts";

interface MetaField {
  key: string;
  /** Whether its every value is a number. */
  numeric: boolean;
}

/** The commonest fields of meta, other than `kind`, among the nodes or memos with these ids. */
export function commonMetaFields(
  board: Corkboard,
  recordType: "node" | "memo",
  ids: string[],
  limit: number,
): MetaField[] {
  const rows = board.db.all<{ key: string; numeric: number }>(
    `SELECT j.key, min(j.type IN ('integer', 'real')) AS numeric FROM ${recordType}s, json_each(meta) j
     WHERE ${recordType}_id IN (SELECT value FROM json_each(?)) AND j.key <> 'kind' AND j.type <> 'null'
     GROUP BY j.key ORDER BY count(*) DESC, j.key LIMIT ?`,
    JSON.stringify(ids),
    limit,
  );
  return rows.map(({ key, numeric }) => ({ key, numeric: numeric === 1 }));
}
