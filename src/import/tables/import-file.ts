import { rmSync } from "node:fs";
import { basename } from "node:path";
import { blobPath } from "../../board/blobs.ts";
import type { Corkboard } from "../../board/corkboard.ts";
import { blobsOnlyOfSourcesAfter, lastSourceNumber } from "../../board/record-sources.ts";
import { logRun } from "../../board/runs.ts";
import { CorkboardError } from "../../errors.ts";
import { textOf } from "../../read/tables/table.ts";
import { checkRenamings, headersOf, holdsLinks, holdsNames, lettersOf } from "./columns.ts";
import { endColumns } from "./end-columns.ts";
import type { ReadFileOptions, Table } from "./find-table.ts";
import { importNodes } from "./import-nodes.ts";
import type { FileImport, ImportCounts, ImportOptions } from "./options.ts";
import { inFile } from "./problems.ts";
import { queueReferences, referencesOf } from "./queue-references.ts";
import { type ImportFile, readImportFile } from "./read-file.ts";
import { importEdgeList, importGraph, importOwnMemos, type NodeFile } from "./relations/import-relations.ts";

const NOTES_KEPT = 20;

/** A table with a name and the two ends of a link could be either. Ends that hold dates settle it. */
function refuseIfUnclear({ columns, rows }: Table, { map = [] }: ImportOptions): void {
  const headers = columns.map(({ role, target }) => (role === "field" ? lettersOf(target) : ""));
  const ends = endColumns(headers);
  if (!ends || !/^(source|from)/.test(headers[ends[0]] ?? "") || map.some((pair) => /=\s*name$/i.test(pair))) return;
  if (!rows.some(({ cells }) => ends.every((at) => /^\D*\p{L}\D*$/u.test(textOf(cells[at]))))) return;
  const [from, to] = ends.map((at) => columns[at]?.header);
  const name = columns.find(({ role }) => role === "name")?.header ?? "COLUMN";
  const advice = `For links, \`map\` "${from}=source" and "${to}=target". For nodes, \`map\` "${name}=name"`;
  throw new CorkboardError(
    "ambiguous",
    `It seems to be an edge list, but also has names (${headersOf(columns)}). ${advice}.`,
  );
}

function readNodeFile(path: string, options: ReadFileOptions): NodeFile {
  return inFile(basename(path), () => {
    const file = readImportFile(path, { ...options, sheet: undefined });
    if ("table" in file && holdsNames(file.table.columns)) return file;
    throw new CorkboardError("invalid_input", "It is not a table of nodes, with the columns id and name.");
  });
}

function store(board: Corkboard, file: ImportFile, nodeFiles: NodeFile[], options: ReadFileOptions): ImportCounts {
  if ("table" in file && holdsLinks(file.table.columns)) {
    const own = file.nodes ? [{ ...file, table: file.nodes }] : [];
    return importEdgeList(board, file, [...own, ...nodeFiles], options);
  }
  if (nodeFiles.length > 0 || ("table" in file && file.nodes)) {
    const advice = '`map` the columns of the two ends, as "COLUMN=source" and "COLUMN=target"';
    throw new CorkboardError(
      "invalid_input",
      `It is not an edge list that can go with its nodes. Give the edge list first, or ${advice}.`,
    );
  }
  if ("references" in file) return queueReferences(board, file.references, "Line", options);
  if ("graph" in file) return importGraph(board, file, options);
  const { table } = file;
  if (!holdsNames(table.columns))
    return queueReferences(board, referencesOf(table, options.notes), table.unit, options);
  refuseIfUnclear(table, options);
  const counts = importNodes(board, table, options, options.notes);
  importOwnMemos(board, file, options);
  return { holds: "nodes", ...counts, skipped: 0 };
}

/** Runs `work` in a transaction. Unless that is kept, neither are the files' bytes, which it may have stored. */
function allOrNothing<Result>(board: Corkboard, dryRun: boolean, work: () => Result): Result {
  let stored: string[] = [];
  const tracked = (): Result => {
    const last = lastSourceNumber(board);
    try {
      return work();
    } finally {
      stored = blobsOnlyOfSourcesAfter(board, last);
    }
  };
  try {
    if (dryRun) return board.db.rehearse(tracked);
    const result = board.db.write(tracked);
    stored = [];
    return result;
  } finally {
    for (const hash of stored) rmSync(blobPath(board, hash), { force: true });
  }
}

/** Adds the nodes or relations of a file, or queues its references: all of them or none. Safe to repeat. */
export function importFile(board: Corkboard, path: string, given: ImportOptions = {}): FileImport {
  const options: ReadFileOptions = { ...given, notes: [] };
  const { notes, dryRun = false } = options;
  try {
    const file = readImportFile(path, options);
    const nodeFiles = (options.nodes ?? []).map((each) => readNodeFile(each, options));
    const tables = [file, ...nodeFiles].flatMap((each) =>
      "table" in each ? [each.table, each.nodes ?? []].flat() : [],
    );
    if (tables.length > 0)
      checkRenamings(
        tables.flatMap(({ columns }) => columns),
        options,
      );
    const counts = allOrNothing(board, dryRun, () => {
      const stored = store(board, file, nodeFiles, options);
      logRun(board, { step: "edit", action: "import", detail: stored });
      return stored;
    });
    const more = notes.length > NOTES_KEPT ? [`And ${notes.length - NOTES_KEPT} more notes.`] : [];
    return { ...counts, dryRun, notes: [...notes.slice(0, NOTES_KEPT), ...more] };
  } catch (error) {
    if (!(error instanceof CorkboardError)) throw error;
    throw new CorkboardError(error.code, `Nothing was imported from ${basename(path)}.\n${error.message}`, {
      cause: error,
    });
  }
}
