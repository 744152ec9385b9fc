import { CorkboardError } from "../../errors.ts";
import { contentId } from "../../text/hash.ts";
import type { Corkboard } from "../corkboard.ts";
import { now } from "../info.ts";
import { logRun } from "../runs.ts";
import { currentTargets, eventOf, ownEventOf } from "./memo-ids.ts";
import { type PlacedRow, regroupKeepingIds, SELECT_PLACED } from "./regroup.ts";

function statementsOf(board: Corkboard, memoId: string): PlacedRow[] {
  const rows = board.db.all<PlacedRow>(`${SELECT_PLACED} WHERE memo_id = ? ORDER BY rowid`, memoId);
  if (rows.length > 0 && rows.every(({ grouping }) => grouping === "event")) return rows;
  const advice = "Mark its kind with `event: true` in the schema if each of its statements is an occasion of its own";
  throw new CorkboardError("invalid_input", `${memoId} is not an event. ${advice}.`);
}

function decide(
  board: Corkboard,
  rows: PlacedRow[],
  decision: { made: "joined" | "parted"; by: string; eventOf: (row: PlacedRow) => string },
): string[] {
  for (const row of rows) {
    board.db.run(
      `INSERT OR REPLACE INTO event_decisions (statement_id, own_event, event, decision, decided_by, decided_at)
       VALUES (?, ?, ?, ?, ?, ?)`,
      ...[row.statement_id, ownEventOf(row), decision.eventOf(row), decision.made, decision.by, now()],
    );
  }
  const memoIds = [...new Set(regroupKeepingIds(board, rows))];
  const action = decision.made === "joined" ? "join_events" : "part_events";
  logRun(board, { step: "edit", action, subject: memoIds[0], detail: { by: decision.by, statements: rows.length } });
  return memoIds;
}

/** Makes several memos one event, and returns its id. They must share their kind, targets, stance and keys. */
export function joinEvents(board: Corkboard, memoIds: string[], by: string): string {
  return board.db.write(() => {
    const rows = [...new Set(memoIds)].flatMap((memoId) => statementsOf(board, memoId));
    if (new Set(memoIds).size < 2) throw new CorkboardError("invalid_input", "Name two or more memos to join.");
    if (new Set(rows.map((row) => row.claim + currentTargets(board, row).join("\n"))).size > 1) {
      const problem = "These memos differ in their kind, targets, direction, stance or a key field";
      throw new CorkboardError("conflict", `${problem}, so they cannot be one event.`);
    }
    const [event = ""] = rows.map((row) => eventOf(board, row)).sort();
    return decide(board, rows, { made: "joined", by, eventOf: () => event })[0] ?? "";
  });
}

/** Undoes a join or, where all its statements have equal meta, gives each a memo. Returns the memos' ids. */
export function partEvent(board: Corkboard, memoId: string, by: string): string[] {
  return board.db.write(() => {
    const rows = statementsOf(board, memoId);
    if (rows.length < 2) throw new CorkboardError("conflict", `${memoId} has one statement, so it cannot be parted.`);
    const areEqual = new Set(rows.map(ownEventOf)).size === 1;
    const alone = (row: PlacedRow): string => (row === rows[0] ? ownEventOf(row) : contentId("e", row.statement_id));
    return decide(board, rows, { made: "parted", by, eventOf: areEqual ? alone : ownEventOf });
  });
}

/** Whether someone parted this memo from others. A model does not overrule that. */
export function wasParted(board: Corkboard, memoId: string): boolean {
  const sql =
    "SELECT 1 FROM statements JOIN event_decisions USING (statement_id) WHERE memo_id = ? AND decision = 'parted'";
  return board.db.value(sql, memoId) === 1;
}
