import { blockingKeys, partnerKey } from "../../../text/names/blocking.ts";
import { isShortFormOf } from "../../../text/names/short-forms.ts";
import { getCandidate, isPrivateCandidate } from "../../candidates.ts";
import type { Corkboard } from "../../corkboard.ts";
import type { Candidate } from "../../records.ts";
import { namedNode, nodesMatchingKeys } from "../duplicates.ts";
import { MAX_PER_KEY, type Named, similarityOf } from "../similarity.ts";

/** The lowest score of names that have the same words. */
const MIN_EQUAL_SCORE = 0.95;
/**
 * The lowest score of names that differ by an initial, nickname or middle name. Other spellings, or a Jr. on one side,
 * score lower.
 */
const MIN_VARIANT_SCORE = 0.7;

interface Match {
  candidate: Candidate;
  score: number;
}

function cached<Value>(cache: Map<string, Value>, key: string, work: () => Value): Value {
  if (!cache.has(key)) cache.set(key, work());
  return cache.get(key) as Value;
}

export function refreshCandidateKeys(board: Corkboard): void {
  const { db } = board;
  if (!db.value("SELECT 1 FROM unkeyed_candidates LIMIT 1")) return;
  db.write(() => {
    db.run("DELETE FROM candidate_keys WHERE candidate_id IN unkeyed_candidates");
    for (const id of db.column<string>("DELETE FROM unkeyed_candidates RETURNING candidate_id")) {
      const { name, kind, status } = getCandidate(board, id);
      const keys = JSON.stringify(status === "open" ? blockingKeys(name, kind) : []);
      db.run("INSERT INTO candidate_keys (key, candidate_id) SELECT value, ? FROM json_each(?)", id, keys);
    }
  });
}

/** Groups open candidates that name the same entity. Results are cached, so create one per transaction. */
export class CandidateGroups {
  readonly #board: Corkboard;
  readonly #candidates = new Map<string, Candidate>();
  readonly #underKey = new Map<string, string[]>();
  readonly #scores = new Map<string, number>();
  readonly #matches = new Map<string, Match[]>();
  readonly #ambiguous = new Map<string, boolean>();

  constructor(board: Corkboard) {
    this.#board = board;
  }

  /** The candidate, then the others of its group. */
  of(candidate: Candidate): Candidate[] {
    const group = new Map([[candidate.candidateId, candidate]]);
    for (const member of candidate.status === "open" ? group.values() : []) {
      for (const { candidate: other, score } of this.#matchesOf(member)) {
        if (group.has(other.candidateId) || !this.#areSameEntity(member, other, score)) continue;
        group.set(other.candidateId, other);
      }
    }
    return [...group.values()];
  }

  byId(candidateId: string): Candidate {
    return cached(this.#candidates, candidateId, () => getCandidate(this.#board, candidateId));
  }

  /** The nodes of which it may be another name. */
  likeNodes(candidate: Candidate): (Named & { nodeId: string })[] {
    return nodesMatchingKeys(this.#board, this.#keysOf(candidate))
      .map((nodeId) => ({ ...namedNode(this.#board, nodeId), nodeId }))
      .filter((node) => similarityOf(candidate, node));
  }

  #areSameEntity(a: Candidate, b: Candidate, score: number): boolean {
    if (score < MIN_VARIANT_SCORE && !this.#isShortFormInOneSource(a, b)) return false;
    // A name from a private source must not become a public node's alias.
    if (isPrivateCandidate(this.#board, a.candidateId) !== isPrivateCandidate(this.#board, b.candidateId)) return false;
    return score >= MIN_EQUAL_SCORE || !(this.#isAmbiguous(a) || this.#isAmbiguous(b));
  }

  #isShortFormInOneSource(a: Candidate, b: Candidate): boolean {
    const kind = a.kind ?? b.kind;
    if (!isShortFormOf(a.name, b.name, kind) && !isShortFormOf(b.name, a.name, kind)) return false;
    const sql = `SELECT 1 FROM sightings a JOIN sightings b USING (fodder_id)
      WHERE a.candidate_id = ? AND b.candidate_id = ? LIMIT 1`;
    return this.#board.db.value(sql, a.candidateId, b.candidateId) === 1;
  }

  /** Whether the name matches two different entities, as "Shelley" matches Mary and Percy. */
  #isAmbiguous(candidate: Candidate): boolean {
    return cached(this.#ambiguous, candidate.candidateId, () => {
      const all = [...this.#matchesOf(candidate).map((match) => match.candidate), ...this.likeNodes(candidate)];
      return all.some((a, index) => all.slice(index + 1).some((b) => !similarityOf(a, b)));
    });
  }

  #keysOf({ candidateId }: Candidate): string[] {
    return this.#board.db.column("SELECT key FROM candidate_keys WHERE candidate_id = ?", candidateId);
  }

  #matchesOf(candidate: Candidate): Match[] {
    const sql = `SELECT candidate_id FROM candidate_keys WHERE key = ? LIMIT ${MAX_PER_KEY}`;
    const under = (key: string): string[] => cached(this.#underKey, key, () => this.#board.db.column<string>(sql, key));
    return cached(this.#matches, candidate.candidateId, () => {
      const ids = new Set(this.#keysOf(candidate).map(partnerKey).flatMap(under));
      ids.delete(candidate.candidateId);
      return [...ids].flatMap((id) => {
        const other = this.byId(id);
        const pair = [id, candidate.candidateId].sort().join("\n");
        const score = cached(this.#scores, pair, () => similarityOf(candidate, other)?.score ?? 0);
        return score > 0 ? [{ candidate: other, score }] : [];
      });
    });
  }
}
