import { z } from "zod";
import { validate } from "../../text/validate.ts";
import type { Corkboard } from "../corkboard.ts";
import { type Paged, type PageOptions, pageOf } from "../paging.ts";
import { withoutNulls } from "../records.ts";

export interface FileProblem {
  path: string;
  state: "skipped" | "failed" | "doubtful";
  reason: string;
  /** Only a doubtful file has a source. */
  fodderId?: string;
}

const Cursor = z.coerce.number().int();

/** Keeps the latest problem of each file. */
export function recordProblem(
  board: Corkboard,
  origin: { name: string; place: string; given: string; isPrivate?: boolean },
  problem: Omit<FileProblem, "path">,
): void {
  board.db.run(
    `INSERT INTO file_problems (place, given, path, state, reason, private, fodder_id) VALUES (?, ?, ?, ?, ?, ?, ?)
     ON CONFLICT (place) DO UPDATE SET given = excluded.given, path = excluded.path, state = excluded.state, reason = excluded.reason,
       private = max(private, excluded.private), fodder_id = excluded.fodder_id`,
    ...[
      origin.place,
      origin.given,
      origin.name,
      problem.state,
      problem.reason,
      origin.isPrivate ? 1 : 0,
      problem.fodderId ?? null,
    ],
  );
}

export function clearProblem(board: Corkboard, place: string): void {
  board.db.run("DELETE FROM file_problems WHERE place = ?", place);
}

/** Forgets the files that were left out of a folder, which is being read again. Returns the places of private ones. */
export function clearLeftOut(board: Corkboard, given: string): string[] {
  const sql = "DELETE FROM file_problems WHERE given = ? AND fodder_id IS NULL RETURNING place, private";
  return board.db.all<{ place: string; private: number }>(sql, given).flatMap((row) => (row.private ? row.place : []));
}

export function warningsOf(board: Corkboard, fodderId: string): string[] {
  return board.db.value<string>("SELECT reason FROM file_problems WHERE fodder_id = ?", fodderId)?.split("\n") ?? [];
}

/** What a result must not show to a caller who may not see private things. */
export function privateFiles(board: Corkboard): { fodderIds: Set<string>; paths: Set<string> } {
  return {
    fodderIds: new Set(board.db.column("SELECT fodder_id FROM fodder WHERE private = 1")),
    paths: new Set(board.db.column("SELECT path FROM file_problems WHERE private = 1")),
  };
}

export async function filesNotRead(board: Corkboard, options: PageOptions): Promise<Paged<FileProblem>> {
  const load = (limit: number): (FileProblem & { seq: number })[] =>
    board.db.all(
      `SELECT p.seq, path, state, p.reason, fodder_id AS fodderId FROM file_problems p LEFT JOIN fodder USING (fodder_id)
       WHERE p.seq > ? AND max(p.private, coalesce(fodder.private, 0)) <= ? ORDER BY p.seq LIMIT ?`,
      ...[validate(Cursor, options.after ?? 0, "`after`"), options.includePrivate === false ? 0 : 1, limit],
    );
  const page = pageOf(options, load, ({ seq }) => `${seq}`);
  return { ...page, items: page.items.map(({ seq: _seq, ...problem }) => withoutNulls(problem)) };
}
