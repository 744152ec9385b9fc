import { basename } from "node:path";
import type { Corkboard } from "../../board/corkboard.ts";
import { queueSource } from "../../board/fodder.ts";
import { logRun } from "../../board/runs.ts";
import { CorkboardError } from "../../errors.ts";
import { addressOf, type BibliographyEntry } from "../../read/tables/citations.ts";
import { textOf } from "../../read/tables/table.ts";
import { oneLine } from "../../text/printable.ts";
import { sourceUrl } from "../../text/url.ts";
import { holdsNames } from "./columns.ts";
import { importNodes } from "./import-nodes.ts";
import type { FileImport, ImportOptions } from "./options.ts";
import { Problems } from "./problems.ts";
import { readImportFile, type Table } from "./read-file.ts";

const NOTES_KEPT = 20;

type Counts = Pick<FileImport, "holds" | "added" | "updated" | "unchanged" | "skipped">;

function citationsOf({ columns, rows, unit }: Table): BibliographyEntry[] {
  const problems = new Problems(unit);
  const [urlAt = 0, titleAt = -1] = ["url", "title"].map((wanted) => columns.findIndex(({ role }) => role === wanted));
  const citations = rows.map(({ number, cells }) => {
    const written = textOf(cells[urlAt]);
    const url = addressOf(written);
    problems.attempt(number, () => {
      if (written && !url) throw new CorkboardError("invalid_input", `"${oneLine(written, 80)}" is not a URL or a DOI`);
    });
    return { number, url, title: textOf(cells[titleAt]) };
  });
  problems.throwIfAny();
  return citations;
}

function queueCitations(
  board: Corkboard,
  citations: BibliographyEntry[],
  options: ImportOptions,
  notes: string[],
): Counts {
  if (citations.length === 0) throw new CorkboardError("unreadable", "It holds no references.");
  const counts: Counts = { holds: "sources", added: 0, updated: 0, unchanged: 0, skipped: 0 };
  for (const { number, title, url } of citations) {
    if (url === undefined) {
      counts.skipped++;
      notes.push(`Line ${number}: "${oneLine(title, 60)}" has no URL or DOI. If you have a copy, \`ingest\` it.`);
    } else {
      const { isNew } = queueSource(board, { url: sourceUrl(url), title, private: options.private });
      counts[isNew ? "added" : "unchanged"]++;
    }
  }
  return counts;
}

function store(
  board: Corkboard,
  content: Table | BibliographyEntry[],
  options: ImportOptions,
  notes: string[],
): Counts {
  if (Array.isArray(content)) return queueCitations(board, content, options, notes);
  if (!holdsNames(content.columns)) return queueCitations(board, citationsOf(content), options, notes);
  return { holds: "nodes", ...importNodes(board, content, options, notes), skipped: 0 };
}

/** Adds the nodes of a table or list, or queues the sources of a bibliography: all of them or none. Safe to repeat. */
export function importFile(board: Corkboard, path: string, options: ImportOptions = {}): FileImport {
  const notes: string[] = [];
  const { dryRun = false } = options;
  try {
    const content = readImportFile(path, { ...options, notes });
    const work = (): Counts => {
      const counts = store(board, content, options, notes);
      logRun(board, { step: "edit", action: "import", detail: counts });
      return counts;
    };
    const counts = dryRun ? board.db.rehearse(work) : board.db.write(work);
    const more = notes.length > NOTES_KEPT ? [`And ${notes.length - NOTES_KEPT} more notes.`] : [];
    return { ...counts, dryRun, notes: [...notes.slice(0, NOTES_KEPT), ...more] };
  } catch (error) {
    if (!(error instanceof CorkboardError)) throw error;
    throw new CorkboardError(error.code, `Nothing was imported from ${basename(path)}.\n${error.message}`, {
      cause: error,
    });
  }
}
