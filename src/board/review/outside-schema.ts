import { CorkboardError } from "../../errors.ts";
import type { Corkboard } from "../corkboard.ts";
import { now, readCounter, readInfo } from "../info.ts";
import { getMemo } from "../memo-list.ts";
import { type Paged, type PageOptions, pageOf } from "../paging.ts";
import type { Memo, Meta } from "../records.ts";
import { variantFor } from "../schema-shape.ts";
import { type MetaSchema, storedSchema } from "../schemas.ts";
import { checkClaim } from "../statements.ts";

const MEMOS_PER_TRANSACTION = 5000;

interface Row {
  memo_id: string;
  target_node_ids: string;
  meta: string;
  review: string;
  reviewed_at: string | null;
}

function problemOf(schema: MetaSchema, row: Row, schemaSince: string): string | null {
  const isKeptAsItIs = row.review === "accepted" && (row.reviewed_at ?? "") >= schemaSince;
  if (row.review === "rejected" || isKeptAsItIs) return null;
  const meta = JSON.parse(row.meta) as Meta;
  try {
    checkClaim(schema, JSON.parse(row.target_node_ids), meta);
    // The stored JSON Schema accepts unknown fields that the zod schema would refuse, so check for them here.
    const variant = variantFor(schema.json, meta);
    const known = variant && !("additionalProperties" in variant) ? variant.properties : undefined;
    const unknown = known && Object.keys(meta).find((field) => !Object.hasOwn(known, field));
    return unknown === undefined ? null : `The schema has no field "${unknown}" for the memo.`;
  } catch (error) {
    if (error instanceof CorkboardError) return error.message;
    throw error;
  }
}

/** Checks every memo once for each schema, and after that only those that change. Runs none of the board's code. */
function checkMemos(board: Corkboard): void {
  const { db } = board;
  while (db.value("SELECT 1 FROM memo_checks WHERE checked = 0 LIMIT 1")) {
    db.write(() => {
      const schema = storedSchema(board, "memo");
      const since = readInfo(db, "memo_schema_since") ?? now();
      const rows = db.all<Row>(
        `SELECT memo_id, target_node_ids, meta, review, reviewed_at FROM memo_checks JOIN memos USING (memo_id)
         WHERE checked = 0 LIMIT ${MEMOS_PER_TRANSACTION}`,
      );
      for (const row of rows) {
        const problem = schema ? problemOf(schema, row, since) : null;
        db.run("UPDATE memo_checks SET checked = 1, misfit = ? WHERE memo_id = ?", problem, row.memo_id);
      }
    });
  }
}

export function countMemosOutsideSchema(board: Corkboard): number {
  checkMemos(board);
  return readCounter(board.db, "misfits");
}

/** Lists the memos that do not fit the current schema, each with the reason. */
export function memosOutsideSchema(board: Corkboard, options: PageOptions = {}): Paged<Memo & { problem: string }> {
  checkMemos(board);
  const load = (count: number): (Memo & { problem: string })[] => {
    const rows = board.db.all<{ memo_id: string; misfit: string }>(
      `SELECT memo_id, misfit FROM memo_checks JOIN memos USING (memo_id)
       WHERE misfit IS NOT NULL AND memo_id > ? AND private <= ? ORDER BY memo_id LIMIT ?`,
      ...[options.after ?? "", Number(options.includePrivate ?? true), count],
    );
    return rows.map((row) => ({ ...getMemo(board, row.memo_id, options), problem: row.misfit }));
  };
  return pageOf(options, load, ({ memoId }) => memoId);
}
