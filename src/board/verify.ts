import { setImmediate as nextTurn } from "node:timers/promises";
import { z } from "zod";
import type { LongCallOptions } from "../progress.ts";
import { sha256 } from "../text/hash.ts";
import { checkBlob } from "./blobs.ts";
import type { Corkboard } from "./corkboard.ts";
import type { Evidence } from "./records.ts";

export const Verification = z.object({
  ok: z.boolean(),
  checked: z.int().describe("How many hashes, quotes and memos were checked."),
  problems: z.array(z.object({ subject: z.string(), problem: z.string() })),
});
export type Verification = z.infer<typeof Verification>;

/** Queries whose every row is a problem. */
const INTEGRITY_CHECKS = [
  `SELECT 'corkboard.db' AS subject, quick_check AS problem FROM pragma_quick_check WHERE quick_check <> 'ok'`,
  `SELECT DISTINCT "table" AS subject, 'a row refers to a missing row of ' || parent AS problem FROM pragma_foreign_key_check`,
  `SELECT memo_id AS subject, 'its target ' || node_id || ' is not a node' AS problem FROM memo_targets
   WHERE node_id NOT IN (SELECT node_id FROM nodes)`,
  `SELECT memo_id AS subject, 'no statement supports it' AS problem FROM memos
   WHERE memo_id NOT IN (SELECT memo_id FROM statements)`,
  `SELECT memo_id AS subject, 'it was extracted, yet has no quote' AS problem FROM statements
   WHERE made_by NOT IN ('person', 'agent') AND statement_id NOT IN (SELECT statement_id FROM quotes)`,
];

function verifySource(board: Corkboard, fodderId: string, result: Verification): void {
  const check = (passed: boolean, subject: string, problem: string): void => {
    result.checked++;
    if (!passed) result.problems.push({ subject, problem });
  };
  const source = board.db.get<{ sha256: string | null; text_sha256: string | null; text: string | null }>(
    "SELECT sha256, text_sha256, text FROM fodder WHERE fodder_id = ?",
    fodderId,
  );
  const text = source?.text ?? "";
  if (source?.sha256) {
    const blob = checkBlob(board, source.sha256);
    check(blob === "ok", fodderId, `blobs/${source.sha256} is ${blob}`);
  }
  if (source?.text_sha256 || text) {
    check(sha256(text) === source?.text_sha256, fodderId, "its text does not match its hash");
  }
  const quotes = board.db.all<Omit<Evidence, "fodderId"> & { subject: string }>(
    `SELECT memo_id AS subject, start, "end", quote FROM statements JOIN quotes USING (statement_id) WHERE fodder_id = $id
     UNION ALL SELECT held_id, value ->> 'start', value ->> 'end', value ->> 'quote'
       FROM held_statements, json_each(quotes) WHERE fodder_id = $id
     UNION ALL SELECT candidate_id, start, "end", quote FROM sightings WHERE fodder_id = $id`,
    { id: fodderId },
  );
  for (const { subject, start, end, quote } of quotes) {
    check(text.slice(start, end) === quote, subject, `its quote is not what ${fodderId} says at ${start}-${end}`);
  }
}

/**
 * Checks the database, every hash and every quote. Needs no API key or network, and runs none of the board's code.
 * Problems are returned in the result, not thrown. Rejects if `signal` aborts.
 */
export async function verify(board: Corkboard, options: LongCallOptions = {}): Promise<Verification> {
  const result: Verification = {
    ok: false,
    checked: board.db.value<number>("SELECT count(*) FROM memos") ?? 0,
    problems: INTEGRITY_CHECKS.flatMap((sql) => board.db.all<Verification["problems"][number]>(sql)),
  };
  const fodderIds = board.db.column<string>("SELECT fodder_id FROM fodder");
  for (const [done, fodderId] of fodderIds.entries()) {
    options.signal?.throwIfAborted();
    verifySource(board, fodderId, result);
    options.onProgress?.({ step: "verify", done: done + 1, total: fodderIds.length });
    await nextTurn();
  }
  return { ...result, ok: result.problems.length === 0 };
}
