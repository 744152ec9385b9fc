import { type Corkboard, getFodder, listMemos, listNodes } from "../../src/index.ts";

/** What a board holds, as the library and the tables that are meant to be queried by hand show it. */
export async function contentsOf(board: Corkboard): Promise<unknown> {
  const fodderIds = board.db.column<string>("SELECT fodder_id FROM fodder ORDER BY fodder_id");
  const contents = {
    nodes: listNodes(board),
    memos: listMemos(board, { includeRejected: true }),
    fodder: fodderIds.map((fodderId) => getFodder(board, fodderId)),
    candidates: board.db.all("SELECT candidate_id, name, kind, mention_count, status FROM candidates ORDER BY 1"),
    runs: board.db.all("SELECT at, step, action, status, subject, usd FROM runs ORDER BY run_id"),
  };
  return JSON.parse(JSON.stringify(contents));
}
