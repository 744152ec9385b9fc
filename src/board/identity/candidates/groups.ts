import { blockingKeys, partnerKey } from "../../../text/names/blocking.ts";
import { isShortFormOf } from "../../../text/names/short-forms.ts";
import { getCandidate, isPrivateCandidate } from "../../candidates.ts";
import type { Corkboard } from "../../corkboard.ts";
import type { Candidate } from "../../records.ts";
import { namedNode, nodesUnder, refreshDuplicates } from "../duplicates.ts";
import { likenessOf, MOST_PER_KEY, type Named } from "../likeness.ts";

/** The same words. */
const EQUAL_FROM = 0.95;
/** An initial, a nickname or a middle name apart. Lower scores are for other spellings, and a Jr. on one side. */
const FORM_FROM = 0.7;

interface Matches {
  candidates: { candidate: Candidate; score: number }[];
  nodeIds: string[];
  /** It fits two that cannot be one, as "Shelley" fits Mary and Percy. */
  isAmbiguous: boolean;
}

function refreshKeys(board: Corkboard): void {
  const { db } = board;
  if (!db.value("SELECT 1 FROM unkeyed_candidates LIMIT 1")) return;
  db.write(() => {
    db.run("DELETE FROM candidate_keys WHERE candidate_id IN unkeyed_candidates");
    for (const id of db.column<string>("DELETE FROM unkeyed_candidates RETURNING candidate_id")) {
      const { name, kind, status } = getCandidate(board, id);
      const keys = JSON.stringify(status === "open" ? blockingKeys(name, kind) : []);
      db.run("INSERT INTO candidate_keys SELECT value, ? FROM json_each(?)", id, keys);
    }
  });
}

/** Says which open candidates are names for one entity. It remembers its answers, so make one for each call. */
export class CandidateGroups {
  readonly #board: Corkboard;
  readonly #matches = new Map<string, Matches>();

  constructor(board: Corkboard) {
    this.#board = board;
    refreshKeys(board);
    refreshDuplicates(board);
  }

  /** The candidate, then the others of its group. */
  of(candidate: Candidate): Candidate[] {
    const group = new Map([[candidate.candidateId, candidate]]);
    for (const member of candidate.status === "open" ? group.values() : []) {
      for (const { candidate: other, score } of this.#matchesOf(member).candidates) {
        if (group.has(other.candidateId) || !this.#areOne(member, other, score)) continue;
        group.set(other.candidateId, other);
      }
    }
    return [...group.values()];
  }

  /** The nodes of which it may be another name. */
  likeNodeIds(candidate: Candidate): string[] {
    return this.#matchesOf(candidate).nodeIds;
  }

  #areOne(a: Candidate, b: Candidate, score: number): boolean {
    const board = this.#board;
    // A name from a private source must not become a public node's alias.
    if (isPrivateCandidate(board, a.candidateId) !== isPrivateCandidate(board, b.candidateId)) return false;
    if (score >= EQUAL_FROM) return true;
    if (this.#matchesOf(a).isAmbiguous || this.#matchesOf(b).isAmbiguous) return false;
    if (score >= FORM_FROM) return true;
    const kind = a.kind ?? b.kind;
    const shareASource = `SELECT 1 FROM sightings a JOIN sightings b USING (fodder_id)
      WHERE a.candidate_id = ? AND b.candidate_id = ? LIMIT 1`;
    const isShortForm = isShortFormOf(a.name, b.name, kind) || isShortFormOf(b.name, a.name, kind);
    return isShortForm && board.db.value(shareASource, a.candidateId, b.candidateId) === 1;
  }

  #matchesOf(candidate: Candidate): Matches {
    const known = this.#matches.get(candidate.candidateId);
    if (known) return known;
    const board = this.#board;
    const keys = board.db.column<string>(
      "SELECT key FROM candidate_keys WHERE candidate_id = ?",
      candidate.candidateId,
    );
    const sql = `SELECT candidate_id FROM candidate_keys WHERE key = ? LIMIT ${MOST_PER_KEY}`;
    const others = new Set(keys.flatMap((key) => board.db.column<string>(sql, partnerKey(key))));
    others.delete(candidate.candidateId);
    const candidates = [...others].flatMap((id) => {
      const other = getCandidate(board, id);
      const likeness = likenessOf(candidate, other);
      return likeness ? [{ candidate: other, score: likeness.score }] : [];
    });
    const nodes = nodesUnder(board, keys)
      .map((nodeId) => ({ ...namedNode(board, nodeId), nodeId }))
      .filter((node) => likenessOf(candidate, node));
    const all: Named[] = [...candidates.map((match) => match.candidate), ...nodes];
    const isAmbiguous = all.some((a, index) => all.slice(index + 1).some((b) => !likenessOf(a, b)));
    const matches = { candidates, nodeIds: nodes.map(({ nodeId }) => nodeId), isAmbiguous };
    this.#matches.set(candidate.candidateId, matches);
    return matches;
  }
}
