import { tellsApart } from "../../../text/names/told-apart.ts";
import type { Corkboard } from "../../corkboard.ts";
import type { Candidate } from "../../records.ts";
import { sourceText } from "../../source-text.ts";

const SHARED_SOURCES_READ = 5;

// A book's names come one after another, and must not each search its whole text.
const lastSource = new WeakMap<Corkboard, { hash: string; answers: Map<string, boolean> }>();

export function sourceTellsApart(board: Corkboard, fodderId: string, a: string, b: string, kind?: string): boolean {
  const hash = board.db.value<string>("SELECT text_sha256 FROM fodder WHERE fodder_id = ?", fodderId) ?? "";
  let source = lastSource.get(board);
  if (source?.hash !== hash) {
    source = { hash, answers: new Map() };
    lastSource.set(board, source);
  }
  const [first = "", second = ""] = [a, b].sort();
  const key = `${first}\n${second}\n${kind}`;
  const answer = source.answers.get(key) ?? tellsApart(sourceText(board, fodderId, hash), first, second, kind);
  source.answers.set(key, answer);
  return answer;
}

/** Whether a source that names both gives a reason to take them for two people. */
export function areToldApart(board: Corkboard, a: Candidate, b: Candidate): boolean {
  const [rare, common] = a.mentionCount <= b.mentionCount ? [a, b] : [b, a];
  const shared = board.db.column<string>(
    `SELECT DISTINCT fodder_id FROM sightings s WHERE candidate_id = ?
       AND EXISTS (SELECT 1 FROM sightings WHERE candidate_id = ? AND fodder_id = s.fodder_id)
     ORDER BY fodder_id LIMIT ${SHARED_SOURCES_READ}`,
    ...[rare.candidateId, common.candidateId],
  );
  return shared.some((fodderId) => sourceTellsApart(board, fodderId, a.name, b.name, a.kind ?? b.kind));
}
