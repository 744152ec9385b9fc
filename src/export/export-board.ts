import { resolve } from "node:path";
import { z } from "zod";
import type { Corkboard } from "../board/corkboard.ts";
import { countWithheld } from "../board/privacy/withheld.ts";
import type { Where } from "../board/query/predicate.ts";
import { withSnapshot } from "../board/query/snapshot.ts";
import { TimeCounts, type TimeOptions } from "../board/query/time.ts";
import { storageError } from "../config/files.ts";
import { CorkboardError } from "../errors.ts";
import type { LongCallOptions } from "../progress.ts";
import { validate } from "../text/validate.ts";
import { type ExportFormat, FORMATS } from "./registry.ts";
import { Selection } from "./selection.ts";
import { writeExportFile } from "./write-file.ts";
import { writeExportFolder } from "./write-folder.ts";

export const FormatName = z.enum(Object.keys(FORMATS) as ExportFormat[]);

/** Options for `exportBoard`. */
export interface ExportOptions extends LongCallOptions, TimeOptions {
  format: ExportFormat;
  /** A file, or for csv and obsidian a folder. */
  out: string;
  /** Export only the memos on any of these nodes, and the nodes that those memos name. Default: all. */
  nodeIds?: string[];
  /** With `to`: export only the memos along the best-evidenced path between these two nodes. */
  from?: string;
  to?: string;
  /** The title of a report or a figure. Default: made from the main names. */
  title?: string;
  /** Export only the memos that match this, and the nodes that they name. Default: all. */
  where?: Where;
  /** Include private nodes, memos and sources. Default false. */
  includePrivate?: boolean;
  /** Include rejected memos. Default false, but jsonl always includes them, with their reviews. */
  includeRejected?: boolean;
  /** Also replace files that no earlier export wrote. Default false. */
  overwrite?: boolean;
}

export const ExportResult = z.object({
  format: FormatName,
  path: z.string(),
  files: z.int(),
  bytes: z.int(),
  nodes: z.int(),
  memos: z.int(),
  leftOut: z
    .object({ privateNodes: z.int(), privateSources: z.int(), privateMemos: z.int(), rejectedMemos: z.int() })
    .describe("What the board holds that was not asked for."),
  notes: z.array(z.string()),
  time: TimeCounts.optional().describe("With `asOf`."),
});
/** What `exportBoard` wrote, and how many private or rejected records it left out. */
export type ExportResult = z.infer<typeof ExportResult>;

async function write(board: Corkboard, options: ExportOptions): Promise<ExportResult> {
  const { nodeIds, where, from, to, title, asOf, undated, includePrivate = false } = options;
  const format = FORMATS[options.format];
  if (format.wholeBoard && (nodeIds || where || from || to || asOf)) {
    throw new CorkboardError(
      "invalid_input",
      `${options.format} holds the whole board. Leave out nodeIds, where, from, to and asOf.`,
    );
  }
  const includeRejected = format.wholeBoard || (options.includeRejected ?? false);
  const selection = new Selection(board, {
    nodeIds,
    where,
    from,
    to,
    title,
    asOf,
    undated,
    includePrivate,
    includeRejected,
  });
  const path = resolve(options.out);
  selection.progress.total = selection.heads.length * (format.passes ?? 1);
  const writing = { ...options, progress: selection.progress };
  const written = await ("files" in format
    ? writeExportFolder(path, format.files(selection), writing)
    : writeExportFile(path, await format.write(selection), { ...writing, signature: format.signature }));
  const { nodes, heads, notes, time } = selection;
  const leftOut = countWithheld(board, { includePrivate, includeRejected });
  return { format: options.format, path, ...written, nodes: nodes.length, memos: heads.length, leftOut, notes, time };
}

/**
 * Exports a snapshot of the board in another format. Private records are left out by default. Throws `invalid_input`
 * for bad options, `conflict` if `out` holds something that it may not replace, `storage_failed` if writing fails, and
 * `cancelled` if the signal is aborted.
 */
export async function exportBoard(board: Corkboard, options: ExportOptions): Promise<ExportResult> {
  validate(z.object({ format: FormatName, out: z.string().min(1) }), options, "The export");
  try {
    return await withSnapshot(board, (snapshot) => write(snapshot, options));
  } catch (error) {
    throw error instanceof Error && "syscall" in error ? storageError(error, options.out) : error;
  }
}
