// `addMemo` returns the whole memo. Reading all of a large one on each call would make adding to it quadratic.
import type { Corkboard } from "./corkboard.ts";
import { getMemoRow } from "./memo-list.ts";
import { type MemoLists, type MemoRow, toMemo, toMemoWithoutLists } from "./memo-record.ts";
import type { Memo } from "./records.ts";

const MOST_READ_AT_ONCE = 10;
const LISTS = ["fodderIds", "evidence", "statements"] as const;

/** The lists of each large memo that were handed out and not yet read. Its results share them. */
const unread = new WeakMap<Corkboard, Map<string, () => MemoLists>>();

function readerOf(board: Corkboard, row: MemoRow, includePrivate: boolean): () => MemoLists {
  const readers = unread.get(board) ?? new Map<string, () => MemoLists>();
  unread.set(board, readers);
  const key = `${row.memo_id} ${includePrivate}`;
  let lists: MemoLists | undefined;
  const reader =
    readers.get(key) ??
    ((): MemoLists => {
      readers.delete(key);
      lists ??= toMemo(board, row, { includePrivate });
      return lists;
    });
  readers.set(key, reader);
  return reader;
}

/** Like `getMemo`, but a large memo's lists are read when they are first used, or when the board closes. */
export function getMemoDeferred(board: Corkboard, memoId: string, includePrivate: boolean): Memo {
  const row = getMemoRow(board, memoId, { includePrivate });
  const isLarge = board.db.value(
    `SELECT 1 FROM statements WHERE memo_id = ? LIMIT 1 OFFSET ${MOST_READ_AT_ONCE}`,
    memoId,
  );
  if (!isLarge) return toMemo(board, row, { includePrivate });
  const read = readerOf(board, row, includePrivate);
  const memo = toMemoWithoutLists(board, row, includePrivate);
  for (const list of LISTS) {
    Object.defineProperty(memo, list, {
      get: () => read()[list],
      set: (value) => Object.defineProperty(memo, list, { value, writable: true }),
    });
  }
  return memo;
}

export function readDeferredMemos(board: Corkboard): void {
  for (const read of unread.get(board)?.values() ?? []) read();
}
