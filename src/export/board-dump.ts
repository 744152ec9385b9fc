import { statSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { z } from "zod";
import type { Corkboard } from "../board/corkboard.ts";
import { restoreRecords } from "../board/query/dump/restore.ts";
import { activeSchema, memoSchemaHash } from "../board/schemas.ts";
import { CorkboardError } from "../errors.ts";
import type { LongCallOptions } from "../progress.ts";
import { plural } from "../text/printable.ts";
import { DUMP_SIGNATURE, DumpFile, startOf } from "./dump-file.ts";

const ROWS_PER_TURN = 2000;

export const DumpImport = z.object({
  dryRun: z.boolean(),
  added: z.object({ nodes: z.int(), sources: z.int(), memos: z.int(), statements: z.int(), candidates: z.int() }),
  known: z.int().describe("Rows of the file that the board already had."),
  notes: z.array(z.string()),
});
export type DumpImport = z.infer<typeof DumpImport>;

/** Whether a file starts as `export --format jsonl` writes one. */
export function isBoardDump(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() === true && DUMP_SIGNATURE.test(startOf(path));
}

/**
 * Imports a jsonl export in one transaction. Importing it again adds nothing. Every row, hash and quote is checked. The
 * file carries no code, settings or trust decisions.
 */
export async function importBoardDump(
  board: Corkboard,
  path: string,
  options: LongCallOptions & { dryRun?: boolean } = {},
): Promise<DumpImport> {
  const { dryRun = false } = options;
  if (!isBoardDump(path)) {
    throw new CorkboardError("unreadable", `${path} is not a file that \`export --format jsonl\` wrote.`);
  }
  const dump = new DumpFile(board, path);
  // The first pass finds most errors and can be cancelled. Only the second pass locks the board.
  let done = 0;
  for (const _record of dump.records()) {
    if (done++ % ROWS_PER_TURN > 0) continue;
    options.onProgress?.({ step: "import", done });
    await nextTurn();
    options.signal?.throwIfAborted();
  }
  // Updates the stored memo schema, because the file's readings are compared with it.
  activeSchema(board, "memo");
  const { added, known, notices } = restoreRecords(board, dump.records(), { file: path, dryRun });
  const notes = [...notices].map(([what, count]) => `${what}: ${count}.`);
  if (added.readings && dump.memoSchema !== memoSchemaHash(board)) {
    notes.push(
      "The file's sources were read under another memo schema, so `extract` would read them again. " +
        "To avoid that, give this board the same schemas.ts and [schemas].",
    );
  }
  const { nodes = 0, fodder: sources = 0, memos = 0, statements = 0, candidates = 0 } = added;
  return { dryRun, added: { nodes, sources, memos, statements, candidates }, known, notes };
}

export function renderDumpImport({ dryRun, added, known, notes }: DumpImport): string {
  const counts = Object.entries(added).map(([nouns, count]) => plural(count, nouns.slice(0, -1)));
  const already = known > 0 ? ` The board already had ${plural(known, "row")} of the file.` : "";
  return [`${dryRun ? "Would add" : "Added"} ${counts.join(", ")}.${already}`, ...notes].join("\n");
}
