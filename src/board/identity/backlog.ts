import { setImmediate as nextTurn } from "node:timers/promises";
import type { LongCallOptions } from "../../progress.ts";
import type { Corkboard } from "../corkboard.ts";

const IDS_PER_TRANSACTION = 500;

/** Derived rows that are worked out when they are next read. */
export interface Backlog {
  /** As progress names it. */
  step: string;
  /** Its one column holds the ids that wait. */
  table: string;
  /** Brings these up to date, and takes them out of the table. */
  work(board: Corkboard, ids: string[]): void;
}

function* transactionsOf(board: Corkboard, { table, work }: Backlog): Generator<void> {
  const { db } = board;
  const sql = `SELECT * FROM ${table} LIMIT ${IDS_PER_TRANSACTION}`;
  while (db.value(sql) !== undefined) yield db.write(() => work(board, db.column(sql)));
}

/** Works off each backlog in turn. */
export function catchUp(board: Corkboard, backlogs: Backlog[]): void {
  for (const backlog of backlogs) Array.from(transactionsOf(board, backlog));
}

/** `catchUp` for a host, which shows progress meanwhile. If it is cancelled it throws, and keeps what was done. */
export async function catchUpWithProgress(
  board: Corkboard,
  backlogs: Backlog[],
  { signal, onProgress }: LongCallOptions,
): Promise<void> {
  for (const backlog of backlogs) {
    const left = (): number => board.db.value(`SELECT count(*) FROM ${backlog.table}`) ?? 0;
    const total = left();
    for (const _ of transactionsOf(board, backlog)) {
      if (total <= IDS_PER_TRANSACTION) continue;
      onProgress?.({ step: backlog.step, done: Math.max(0, total - left()), total });
      await nextTurn();
      signal?.throwIfAborted();
    }
  }
}
