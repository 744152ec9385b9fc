import { READER_VERSION } from "../../read/read-page.ts";
import type { Corkboard } from "../corkboard.ts";
import { type Paged, type PageOptions, pageOf } from "../paging.ts";
import type { EarlierReading } from "./origins.ts";

export interface SourceToReread {
  fodderId: string;
  url: string;
  reason: string;
}

const GAINS: Record<string, string> = {
  pdf: "sentences across pages and notes, columns, tables, forms and scanned pages",
  docx: "headers, comments, form fields, struck text and notes",
  mail: "decoded text, attachments, and who wrote to whom",
  subtitles: "whole sentences, without time codes",
  table: "each row with its headings",
  speakers: "who wrote each post or turn",
};
const QUEUED = "SELECT fodder_id FROM sources_to_reread JOIN fodder USING (fodder_id) WHERE private <= ? ORDER BY seq";
const READ_EARLIER = `SELECT fodder_id FROM fodder WHERE private <= ? AND reader_version <> '${READER_VERSION}' AND NOT EXISTS (
  SELECT 1 FROM fodder newer WHERE newer.url = fodder.url AND newer.version > fodder.version AND newer.status = 'ok')`;

export async function sourcesToReread(board: Corkboard, options: PageOptions): Promise<Paged<SourceToReread>> {
  const sql = `SELECT fodder_id AS fodderId, url, q.reason FROM sources_to_reread q CROSS JOIN fodder USING (fodder_id)
    WHERE q.fodder_id > ? AND private <= ? ORDER BY q.fodder_id LIMIT ?`;
  const load = (limit: number): SourceToReread[] =>
    board.db
      .all<SourceToReread>(sql, options.after ?? "", options.includePrivate === false ? 0 : 1, limit)
      .map((source) => ({ ...source, reason: GAINS[source.reason] ?? source.reason }));
  return pageOf(options, load, ({ fodderId }) => fodderId);
}

/** The queue or, with `all`, every source that an earlier reader read. */
export function idsToReread(board: Corkboard, options: { all?: boolean; includePrivate: boolean }): string[] {
  return board.db.column(options.all ? READ_EARLIER : QUEUED, options.includePrivate ? 1 : 0);
}

export function leaveRereadQueue(board: Corkboard, fodderIds: string[]): void {
  const sql = "DELETE FROM sources_to_reread WHERE fodder_id IN (SELECT value FROM json_each(?))";
  board.db.run(sql, JSON.stringify(fodderIds));
}

/** The source was read again, not fetched again. Its speakers may be new even if its text is not. */
export function recordRereading(board: Corkboard, fodderId: string, earlier: EarlierReading): void {
  const sql = "UPDATE fodder SET reader_version = ?, fetched_at = ? WHERE fodder_id = ?";
  board.db.run(sql, READER_VERSION, earlier.fetchedAt, fodderId);
  if (earlier.readerVersion === READER_VERSION) return;
  board.db.run("INSERT OR IGNORE INTO unindexed (fodder_id) VALUES (?)", fodderId);
}
