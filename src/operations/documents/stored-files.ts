import { z } from "zod";
import type { Corkboard } from "../../board/corkboard.ts";
import { privateFiles } from "../../board/files/problems.ts";
import type { IngestResult } from "../../import/documents/ingest.ts";
import { oneLine, plural } from "../../text/printable.ts";

const LISTED = 20;

export const readingFields = {
  password: z.string().optional().describe("Opens encrypted PDFs. It is not stored."),
  ocrLanguages: z.array(z.string()).optional().describe("Tesseract's codes for the languages of scans, such as deu."),
};

function listed(lines: string[]): string[] {
  const shown = lines.slice(0, LISTED).map((line) => oneLine(line, 1000));
  return lines.length > LISTED ? [...shown, `… and ${lines.length - LISTED} more`] : shown;
}

/** The result for a caller who may not see private things, not even a private file's name. */
export function withoutPrivate(board: Corkboard, result: IngestResult): IngestResult {
  const { fodderIds, paths } = privateFiles(board);
  const hidePath = (problem: IngestResult["failed"][number]): IngestResult["failed"][number] =>
    paths.has(problem.path) ? { ...problem, path: "(private)" } : problem;
  return {
    ...result,
    sources: result.sources.map((source) => {
      return fodderIds.has(source.fodderId)
        ? { ...source, url: "(private)", title: "(private)", warnings: [] }
        : source;
    }),
    failed: result.failed.map(hidePath),
    skipped: result.skipped.map(hidePath),
  };
}

/** `words` say what it means that a source is new, and that it is not. */
export function renderStored(result: IngestResult, words: { isNew(count: string): string; known: string }): string {
  const { sources, failed, skipped, notes, cancelled } = result;
  const added = sources.filter(({ isNew }) => isNew);
  const doubtful = added.filter(({ warnings }) => warnings.length > 0);
  const counts = [
    words.isNew(plural(added.length, "document")),
    sources.length > added.length && `${sources.length - added.length} ${words.known}`,
    skipped.length > 0 && `${skipped.length} skipped`,
    failed.length > 0 && `${failed.length} failed`,
    cancelled && "cancelled before the rest",
  ];
  const hasProblems = doubtful.length + skipped.length + failed.length > 0;
  return [
    ...listed(added.map(({ fodderId, title, url }) => `${fodderId}: ${oneLine(title, 80)} (${url})`)),
    ...listed(doubtful.flatMap(({ url, warnings }) => warnings.map((warning) => `warning: ${url}: ${warning}`))),
    ...listed(skipped.map(({ path, reason }) => `skipped ${path}: ${reason}`)),
    ...listed(failed.map(({ path, reason }) => `failed ${path}: ${reason}`)),
    ...(hasProblems ? ["`triage filesNotRead` lists every file that was skipped, failed or is doubtful."] : []),
    ...notes,
    `${counts.filter(Boolean).join(", ")}.${added.length > 0 ? " Next: extract." : ""}`,
  ].join("\n");
}

export function storedNothing({ sources, failed, skipped }: IngestResult): boolean {
  return sources.length === 0 && failed.length + skipped.length > 0;
}
