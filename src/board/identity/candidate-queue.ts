import { SELECT_CANDIDATES } from "../candidates.ts";
import type { Corkboard } from "../corkboard.ts";
import { type Paged, type PageOptions, pageOf } from "../paging.ts";
import { type Candidate, withoutNulls } from "../records.ts";

export function unpromotedCandidates(board: Corkboard, options: PageOptions = {}): Paged<Candidate> {
  const sql = `${SELECT_CANDIDATES} WHERE status = 'open' AND candidate_id > ? ORDER BY candidate_id LIMIT ?`;
  const load = (count: number): Candidate[] =>
    board.db.all<Candidate>(sql, options.after ?? "", count).map(withoutNulls);
  return pageOf(options, load, (candidate) => candidate.candidateId);
}
