import { CorkboardError } from "../../errors.ts";
import { canonicalJson } from "../../text/hash.ts";
import type { Corkboard } from "../corkboard.ts";
import { keepReview, memoIdFor, refreshMemo } from "../memo-groups.ts";
import type { Meta } from "../records.ts";

/** A key of the claim that keeps one source's rejected statements in a memo of their own, also through merges. */
export const APART = "$apart";

interface Row {
  statement_id: string;
  fodder_id: string | null;
  claim: string;
  target_node_ids: string;
  symmetric: number;
}

function statementsOf(board: Corkboard, memoId: string): Row[] {
  const columns = "statement_id, fodder_id, claim, target_node_ids, symmetric";
  return board.db.all(`SELECT ${columns} FROM statements WHERE memo_id = ?`, memoId);
}

/** The claim with its `APART` key set to `fodderId`, or removed if that is undefined. */
function claimApart(claim: string, fodderId: string | undefined): string {
  const { keys, ...rest } = JSON.parse(claim) as { keys: Meta };
  return canonicalJson({ ...rest, keys: { ...keys, [APART]: fodderId } });
}

function move(board: Corkboard, memoId: string, rows: Row[], fodderId: string | undefined): string {
  let movedTo = memoId;
  for (const row of rows) {
    const claim = claimApart(row.claim, fodderId);
    movedTo = memoIdFor(board, claim, JSON.parse(row.target_node_ids), row.symmetric === 1);
    const sql = "UPDATE statements SET claim = ?, memo_id = ? WHERE statement_id = ?";
    board.db.run(sql, claim, movedTo, row.statement_id);
  }
  keepReview(board, memoId);
  for (const changed of new Set([memoId, movedTo])) refreshMemo(board, changed);
  return movedTo;
}

/** Moves one source's statements into a memo of their own, and returns its id. */
export function setApart(board: Corkboard, memoId: string, fodderId: string): string {
  const all = statementsOf(board, memoId);
  const own = all.filter((row) => row.fodder_id === fodderId);
  if (own.length === 0) throw new CorkboardError("not_found", `${fodderId} is not a source of ${memoId}.`);
  return own.length === all.length ? memoId : move(board, memoId, own, fodderId);
}

/** Returns statements that were set apart to their memo, whose own verdict then counts. Gives that memo's id. */
export function rejoin(board: Corkboard, memoId: string): string {
  const apart = statementsOf(board, memoId).filter(({ claim }) => claim !== claimApart(claim, undefined));
  for (const row of apart) board.db.run("DELETE FROM reviews WHERE statement_id = ?", row.statement_id);
  return apart.length === 0 ? memoId : move(board, memoId, apart, undefined);
}
