import { z } from "zod";
import { contentId } from "../../../text/hash.ts";
import { groupingOf } from "../../claims/grouping.ts";
import { type GroupedRow, keepMemoId, memoIdFor } from "../../claims/memo-ids.ts";
import { regroup, SELECT_PLACED, withoutApartKey } from "../../claims/regroup.ts";
import { nodeById } from "../../node-list.ts";
import { type Evidence, Meta } from "../../records.ts";
import { storedSchema } from "../../schemas.ts";
import { type Restoration, refuse } from "./restoration.ts";
import type { DumpRow } from "./rows.ts";

/** Checks that `claim` agrees with the row's other columns. Otherwise a denial could join the memo that it denies. */
function checkClaimText(row: DumpRow): void {
  const expected = z.strictObject({
    keys: Meta,
    stance: z.literal(String(row.stance)),
    symmetric: z.literal(row.symmetric === 1),
    lead: z.literal(row.lead === 1),
  });
  if (!expected.safeParse(JSON.parse(String(row.claim))).success)
    refuse("its claim does not agree with the rest of it");
}

export function restoreStatement(restoration: Restoration, { statement_id: givenId, ...given }: DumpRow): boolean {
  const { board } = restoration;
  const row = restoration.relinked(given);
  checkClaimText(row);
  const targets = JSON.parse(String(row.target_node_ids)) as string[];
  const missing = targets.find((nodeId) => !nodeById(board, nodeId));
  if (missing !== undefined) refuse(`its target "${missing}" is not a node`);
  const statementId = row.fodder_id === given.fodder_id ? String(givenId) : contentId("s", givenId, row.fodder_id);
  restoration.ids.statement_id.set(String(givenId), statementId);
  // A dump of format 1 does not say how its statements group.
  const grouping = row.grouping ?? groupingOf(storedSchema(board, "memo")?.json, JSON.parse(String(row.meta)));
  const placed = { ...row, statement_id: statementId, claim: withoutApartKey(String(row.claim)), grouping } as DumpRow &
    GroupedRow;
  keepMemoId(board, placed, String(row.memo_id));
  const memoId = memoIdFor(board, placed);
  if (!restoration.insert("statements", { ...placed, memo_id: memoId })) return false;
  restoration.newStatements.add(statementId);
  restoration.changedMemos.add(memoId);
  return true;
}

/** A statement that the board already has is never edited. */
export function restoreQuote(restoration: Restoration, given: DumpRow): boolean {
  const row = restoration.relinked(given);
  return restoration.newStatements.has(String(row.statement_id)) && restoration.insert("quotes", row);
}

/** The latest review counts, so one that is no later than this board's own is left out. */
export function restoreReview(restoration: Restoration, given: DumpRow): boolean {
  const { db } = restoration.board;
  const row = restoration.relinked(given);
  const statementId = String(row.statement_id);
  const memoId = db.value<string>("SELECT memo_id FROM statements WHERE statement_id = ?", statementId) ?? "";
  const latestHere = db.value<string>("SELECT reviewed_at FROM memos WHERE memo_id = ?", memoId) ?? "";
  if (String(row.reviewed_at) < latestHere) return false;
  restoration.changedMemos.add(memoId);
  return restoration.insertUnlessHeld("reviews", row, ["statement_id", "state", "note", "reviewed_by", "reviewed_at"]);
}

/** A join, a parting or a second reading. One that this board has already made stands. */
export function restoreDecision(restoration: Restoration, given: DumpRow): boolean {
  const row = restoration.relinked(given);
  if (!restoration.insert("decision" in row ? "event_decisions" : "statement_checks", row)) return false;
  const sql = "SELECT memo_id FROM statements WHERE statement_id = ?";
  restoration.changedMemos.add(restoration.board.db.value<string>(sql, String(row.statement_id)) ?? "");
  return true;
}

/** Checks the new quotes against their sources, reading each source once. */
function checkQuotes({ board, ids, newStatements }: Restoration): void {
  for (const fodderId of new Set(ids.fodder_id.values())) {
    const quotes = board.db.all<Omit<Evidence, "fodderId"> & { subject: string }>(
      `SELECT statement_id AS subject, start, "end", quote FROM statements JOIN quotes USING (statement_id) WHERE fodder_id = $id
       UNION ALL SELECT candidate_id, start, "end", quote FROM sightings WHERE fodder_id = $id`,
      { id: fodderId },
    );
    const text = quotes.length > 0 && board.db.value<string>("SELECT text FROM fodder WHERE fodder_id = ?", fodderId);
    const wrong = quotes.find(
      ({ start, end, quote }) => !text || !quote || end - start !== quote.length || text.slice(start, end) !== quote,
    );
    if (wrong) refuse(`a quote of ${wrong.subject} is not what ${fodderId} says at ${wrong.start}-${wrong.end}`);
  }
  const unsupported = board.db.column<string>(
    `SELECT statement_id FROM statements
     WHERE iif(statement_id IN (SELECT statement_id FROM quotes), fodder_id IS NULL, made_by NOT IN ('person', 'agent'))`,
  );
  const first = unsupported.find((statementId) => newStatements.has(statementId));
  if (first) refuse(`${first} lacks a quote or its source`);
}

/** Derives the memos, once all their statements and reviews are in. */
export function finishMemos(restoration: Restoration): void {
  checkQuotes(restoration);
  const { board, changedMemos } = restoration;
  const sql = `${SELECT_PLACED} WHERE memo_id IN (SELECT value FROM json_each(?))`;
  regroup(board, board.db.all(sql, JSON.stringify([...changedMemos])));
}
