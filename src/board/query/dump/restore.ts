import { rmSync } from "node:fs";
import { CorkboardError, codeOf, messageOf } from "../../../errors.ts";
import { oneLine } from "../../../text/printable.ts";
import type { Corkboard } from "../../corkboard.ts";
import { logRun } from "../../runs.ts";
import { Restoration, refuse } from "./restoration.ts";
import { restoreCandidateAlias, restoreHeld } from "./restore-held.ts";
import { finishMemos, restoreDecision, restoreQuote, restoreReview, restoreStatement } from "./restore-memos.ts";
import { finishMerges, restoreAlias, restoreCandidate, restoreNode, restoreRedirect } from "./restore-names.ts";
import { restoreSource } from "./restore-source.ts";
import type { DumpRow } from "./rows.ts";

export interface DumpRecord {
  /** Its line in the file. */
  line: number;
  table: string;
  row: DumpRow;
  bytes?: Uint8Array;
}

interface Restored {
  /** New rows by table, and new memos. */
  added: Record<string, number>;
  /** Rows that the board already had. */
  known: number;
  notices: Map<string, number>;
}

/** Adds one row, and says whether it was new. */
type Restorer = (restoration: Restoration, row: DumpRow, bytes: Uint8Array | undefined) => boolean;

function keyless(table: string, columns: string[]): Restorer {
  return (restoration, row) => restoration.insertUnlessHeld(table, restoration.relinked(row), columns);
}

/** For the tables that need more than an insert. */
const RESTORERS: Record<string, Restorer> = {
  runs: keyless("runs", ["at", "step", "action", "status", "model", "usd", "input_tokens", "output_tokens"]),
  nodes: restoreNode,
  redirects: restoreRedirect,
  aliases: restoreAlias,
  fodder: restoreSource,
  removed_sources: (restoration, row) => {
    const isHere = restoration.board.db.value("SELECT 1 FROM fodder WHERE fodder_id = ?", row.fodder_id ?? null);
    return !isHere && restoration.insert("removed_sources", row);
  },
  statements: restoreStatement,
  quotes: restoreQuote,
  reviews: restoreReview,
  candidates: restoreCandidate,
  candidate_aliases: restoreCandidateAlias,
  held_statements: restoreHeld,
  event_decisions: restoreDecision,
  statement_checks: restoreDecision,
  sightings: keyless("sightings", ["candidate_id", "fodder_id", "start"]),
  readings: keyless("readings", ["fodder_id", "start", "end", "node_ids", "extractor", "schema_hash", "failed"]),
  searches: (restoration, row) => restoration.insert("searches", { ...row, stale: row.node_b === "" ? 1 : 0 }),
};

class DryRunDone extends Error {}

/** Adds the position in the file to errors caused by its data. Disk and board errors pass through unchanged. */
function withLocation<Result>(where: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const code = codeOf(error) ?? "";
    if (!(error instanceof SyntaxError) && !/^(invalid_input|conflict|SQLITE_CONSTRAINT)/.test(code)) throw error;
    const message = `${where}: ${oneLine(messageOf(error), 700)}. Nothing was imported.`;
    throw new CorkboardError(code === "conflict" ? code : "invalid_input", message, { cause: error });
  }
}

function restoreAll(restoration: Restoration, records: Iterable<DumpRecord>, file: string): Restored {
  const { db } = restoration.board;
  const countMemos = (): number => db.value<number>("SELECT count(*) FROM memos") ?? 0;
  const memosBefore = countMemos();
  const result: Restored = { added: {}, known: 0, notices: restoration.notices };
  for (const { line, table, row, bytes } of records) {
    const restore = RESTORERS[table] ?? (() => restoration.insert(table, restoration.relinked(row)));
    if (withLocation(`${file}, line ${line}`, () => restore(restoration, row, bytes))) {
      result.added[table] = (result.added[table] ?? 0) + 1;
    } else result.known++;
  }
  withLocation(file, () => {
    const orphan = db.value<string>(`SELECT old_id FROM redirects
      WHERE node_id NOT IN (SELECT node_id FROM nodes UNION ALL SELECT old_id FROM redirects)`);
    if (orphan !== undefined) refuse(`"${orphan}" is merged into a node that is not there`);
    finishMerges(restoration);
    finishMemos(restoration);
  });
  if (countMemos() > memosBefore) result.added.memos = countMemos() - memosBefore;
  return result;
}

/** Adds a dump's records to a board, all or none. */
export function restoreRecords(
  board: Corkboard,
  records: Iterable<DumpRecord>,
  options: { file: string; dryRun?: boolean },
): Restored {
  const restoration = new Restoration(board);
  let result: Restored = { added: {}, known: 0, notices: restoration.notices };
  try {
    board.db.write(() => {
      result = restoreAll(restoration, records, options.file);
      if (options.dryRun) throw new DryRunDone();
      if (Object.keys(result.added).length > 0)
        logRun(board, { step: "edit", action: "import_board", detail: result.added });
    });
  } catch (error) {
    for (const path of restoration.newBlobs) rmSync(path, { force: true });
    if (!(error instanceof DryRunDone)) throw error;
  }
  return result;
}
