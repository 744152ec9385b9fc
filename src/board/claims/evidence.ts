import { locateQuote } from "../../text/quotes.ts";
import type { Corkboard } from "../corkboard.ts";
import { locate } from "../locations.ts";
import type { Evidence } from "../records.ts";
import type { Quote } from "../statements.ts";

function isSuperseded(board: Corkboard, fodderId: string, quote: string): boolean {
  const newest = board.db.get<{ seq: number; holds: number }>(
    `SELECT newer.seq, instr(newer.text, ?) AS holds FROM fodder own JOIN fodder newer USING (url)
     WHERE own.fodder_id = ? AND newer.version > own.version AND newer.status = 'ok' ORDER BY newer.version DESC LIMIT 1`,
    ...[quote, fodderId],
  );
  if (!newest || newest.holds) return false;
  // A version that only breaks its lines or curls its quotes differently still says it.
  return !locateQuote(board.db.value<string>("SELECT text FROM fodder WHERE seq = ?", newest.seq) ?? "", quote);
}

/** A stored quote with all that a citation of it needs. */
export function evidenceOf(board: Corkboard, fodderId: string, { start, end, quote, context }: Quote): Evidence {
  const { location, ocr } = locate(board, fodderId, start);
  return {
    fodderId,
    start,
    end,
    quote,
    ...(location && { location }),
    ...(context && { context: true }),
    ...(ocr && { ocr }),
    ...(isSuperseded(board, fodderId, quote) && { superseded: true }),
  };
}

/** A statement's quotes, then the sentences that show who is meant. */
export function evidenceOfStatement(board: Corkboard, statementId: string, fodderId: string): Evidence[] {
  const sql = 'SELECT start, "end", quote, context FROM quotes WHERE statement_id = ? ORDER BY context, rowid';
  return board.db
    .all<Omit<Quote, "context"> & { context: number }>(sql, statementId)
    .map((row) => evidenceOf(board, fodderId, { ...row, context: row.context === 1 }));
}
