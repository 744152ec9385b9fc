import { Corkboard } from "../corkboard.ts";

/** Runs `work` on the board as it stands now, however long that takes and whatever is written meanwhile. */
export async function withSnapshot<Result>(
  board: Corkboard,
  work: (snapshot: Corkboard) => Promise<Result>,
): Promise<Result> {
  const snapshot = await Corkboard.open(board.dir);
  try {
    // SQLite takes the snapshot at the first read.
    snapshot.db.exec("BEGIN; SELECT 1 FROM nodes LIMIT 1");
    return await work(snapshot);
  } finally {
    snapshot.close();
  }
}
