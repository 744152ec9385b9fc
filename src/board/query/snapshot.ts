import { Corkboard } from "../corkboard.ts";

/** Runs `work` on the board as it stands now, however long that takes and whatever is written meanwhile. */
export async function withSnapshot<Result>(
  board: Corkboard,
  work: (frozen: Corkboard) => Promise<Result>,
): Promise<Result> {
  const frozen = await Corkboard.open(board.dir);
  try {
    // The moment is fixed by the first read.
    frozen.db.exec("BEGIN; SELECT 1 FROM nodes LIMIT 1");
    return await work(frozen);
  } finally {
    frozen.close();
  }
}
