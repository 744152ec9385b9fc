import { z } from "zod";
import { CorkboardError } from "../errors.ts";
import { oneLine } from "../text/printable.ts";
import { validate } from "../text/validate.ts";
import type { Corkboard } from "./corkboard.ts";
import { currentNodeId } from "./node-list.ts";
import { type Fodder, type FodderSummary, withoutNulls } from "./records.ts";

const Reference = z.string();

export type FodderRow = Omit<FodderSummary, "private" | "pageStarts" | "targetNodeIds"> & {
  private: number;
  pageStarts: string | null;
};

export const SELECT_FODDER = `SELECT fodder_id AS fodderId, url, version, title, status, reason, sha256,
  text_sha256 AS textSha256, fetched_at AS fetchedAt, via, private, author, published_at AS publishedAt, language,
  final_url AS finalUrl, snapshot_url AS snapshotUrl, snapshot_at AS snapshotAt, page_starts AS pageStarts,
  (SELECT publisher FROM fodder AS p INDEXED BY fodder_publishers WHERE p.seq = fodder.seq AND publisher IS NOT NULL)
    AS publisher,
  (SELECT licence FROM fodder AS l INDEXED BY fodder_licences WHERE l.seq = fodder.seq AND licence IS NOT NULL)
    AS licence FROM fodder`;

export function toFodderSummary(board: Corkboard, row: FodderRow): FodderSummary {
  const sql = "SELECT node_id FROM fodder_targets WHERE fodder_id = ? ORDER BY rowid";
  const targets = board.db.column<string>(sql, row.fodderId).map((nodeId) => currentNodeId(board, nodeId));
  return withoutNulls({
    ...row,
    private: row.private === 1,
    pageStarts: row.pageStarts ? (JSON.parse(row.pageStarts) as number[]) : undefined,
    targetNodeIds: [...new Set(targets)],
  });
}

export function hasFodder(board: Corkboard, fodderId: string): boolean {
  return board.db.value("SELECT 1 FROM fodder WHERE fodder_id = ?", fodderId) === 1;
}

/** A source without its text, by id or by URL (its newest version). */
export function findFodder(board: Corkboard, reference: string): FodderSummary | undefined {
  const row =
    board.db.get<FodderRow>(`${SELECT_FODDER} WHERE fodder_id = ?`, reference) ??
    board.db.get<FodderRow>(`${SELECT_FODDER} WHERE url = ? ORDER BY version DESC LIMIT 1`, reference);
  return row && toFodderSummary(board, row);
}

/**
 * Returns a source with its text, by id or by URL (its newest version). Throws `not_found` if there is none, or if it
 * is private and `includePrivate` (default true) is false.
 */
export function getFodder(board: Corkboard, fodderId: string, options: { includePrivate?: boolean } = {}): Fodder {
  const summary = findFodder(board, validate(Reference, fodderId, "The fodderId"));
  if (!summary || (summary.private && options.includePrivate === false)) {
    throw new CorkboardError("not_found", `There is no source "${oneLine(fodderId, 200)}". Give a fodderId or a URL.`);
  }
  const text = board.db.value<string>("SELECT text FROM fodder WHERE fodder_id = ?", summary.fodderId);
  return { ...summary, text: text ?? "" };
}

/** The page, counted from 1, on which an offset lies. Only for a source that has pages. */
export function pageAt(fodder: FodderSummary, offset: number): number | undefined {
  return fodder.pageStarts && Math.max(1, fodder.pageStarts.findLastIndex((start) => start <= offset) + 1);
}

/** The sources that have text, in the order of their ids. */
export function storedSources(
  board: Corkboard,
  page: { after: string; limit: number; includePrivate: boolean },
): FodderSummary[] {
  const sql = `${SELECT_FODDER} WHERE fodder_id > ? AND +status = 'ok' AND private <= ? ORDER BY fodder_id LIMIT ?`;
  const rows = board.db.all<FodderRow>(sql, page.after, page.includePrivate ? 1 : 0, page.limit);
  return rows.map((row) => toFodderSummary(board, row));
}
