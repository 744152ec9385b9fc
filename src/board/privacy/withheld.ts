import type { Corkboard } from "../corkboard.ts";

export interface Withheld {
  privateNodes: number;
  privateSources: number;
  privateMemos: number;
  rejectedMemos: number;
}

export function hasPrivateData(board: Corkboard): boolean {
  const sql = "SELECT 1 FROM nodes WHERE private = 1 UNION ALL SELECT 1 FROM fodder WHERE private = 1 LIMIT 1";
  return board.db.value(sql) !== undefined;
}

/** How much of the board is hidden from someone who has not asked for it. */
export function countWithheld(
  board: Corkboard,
  asked: { includePrivate: boolean; includeRejected: boolean },
): Withheld {
  const count = (rows: string): number => board.db.value<number>(`SELECT count(*) FROM ${rows}`) ?? 0;
  const hidden = (table: string): number => (asked.includePrivate ? 0 : count(`${table} WHERE private = 1`));
  const rejected = `memos WHERE review = 'rejected' AND private <= ${Number(asked.includePrivate)}`;
  return {
    privateNodes: hidden("nodes"),
    privateSources: hidden("fodder"),
    privateMemos: hidden("memos"),
    rejectedMemos: asked.includeRejected ? 0 : count(rejected),
  };
}
