import { blockingKeys } from "../../../text/names/blocking.ts";
import { clashesAmong } from "../../../text/names/facts.ts";
import { isShortFormOf } from "../../../text/names/short-forms.ts";
import { getCandidate, isPrivateCandidate } from "../../candidates.ts";
import type { Corkboard } from "../../corkboard.ts";
import type { Candidate } from "../../records.ts";
import type { Backlog } from "../backlog.ts";
import { namedNode } from "../duplicates.ts";
import { idsMatchingKeys } from "../same-keys.ts";
import { type Named, similarityOf } from "../similarity.ts";
import { factsOf, type SightedFacts } from "./clashes.ts";
import { areToldApart } from "./told-apart.ts";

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

function somePair<Item>(items: Item[], test: (a: Item, b: Item) => boolean): boolean {
  return items.some((a, index) => items.slice(index + 1).some((b) => test(a, b)));
}

function storeKeys(board: Corkboard, candidateIds: string[]): void {
  const { db } = board;
  for (const id of candidateIds) {
    const { name, kind, status } = getCandidate(board, id);
    const keys = JSON.stringify(status === "open" ? blockingKeys(name, kind) : []);
    db.run("DELETE FROM candidate_keys WHERE candidate_id = ?", id);
    db.run("DELETE FROM unkeyed_candidates WHERE candidate_id = ?", id);
    db.run("INSERT INTO candidate_keys (key, candidate_id) SELECT value, ? FROM json_each(?)", id, keys);
  }
}

export const UNKEYED_CANDIDATES: Backlog = { step: "index candidates", table: "unkeyed_candidates", work: storeKeys };

/** Groups open candidates that name the same entity. Results are cached, so create one per transaction. */
export class CandidateGroups {
  readonly #board: Corkboard;
  readonly #candidates = new Map<string, Candidate>();
  readonly #nodes = new Map<string, Named & { nodeId: string }>();
  readonly #matches = new Map<string, Match[]>();
  readonly #facts = new Map<string, SightedFacts[]>();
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
    return idsMatchingKeys(this.#board, "node", this.#keysOf(candidate))
      .map((nodeId) => cached(this.#nodes, nodeId, () => ({ ...namedNode(this.#board, nodeId), nodeId })))
      .filter((node) => similarityOf(candidate, node));
  }

  #areSameEntity(a: Candidate, b: Candidate, score: number): boolean {
    if (score < MIN_VARIANT_SCORE && !this.#isShortFormInItsSources(a, b)) return false;
    // A name from a private source must not become a public node's alias.
    if (isPrivateCandidate(this.#board, a.candidateId) !== isPrivateCandidate(this.#board, b.candidateId)) return false;
    if (this.#clash(a, b)) return false;
    return (
      score >= MIN_EQUAL_SCORE || !(this.#isAmbiguous(a) || this.#isAmbiguous(b) || areToldApart(this.#board, a, b))
    );
  }

  /** Whether one is a short form of the other, and stands only in sources that have the full name too. */
  #isShortFormInItsSources(a: Candidate, b: Candidate): boolean {
    const kind = a.kind ?? b.kind;
    const [short, full] = isShortFormOf(a.name, b.name, kind) ? [a, b] : [b, a];
    if (!isShortFormOf(short.name, full.name, kind)) return false;
    const sql = `SELECT min(EXISTS (SELECT 1 FROM sightings f WHERE f.candidate_id = ? AND f.fodder_id = s.fodder_id))
      FROM sightings s WHERE s.candidate_id = ? AND s.fodder_id IS NOT NULL`;
    return this.#board.db.value(sql, full.candidateId, short.candidateId) === 1;
  }

  /** Whether what their sources say of them cannot be true of one person, though each is consistent by itself. */
  #clash(a: Candidate, b: Candidate): boolean {
    const [ours = [], theirs = []] = [a, b].map((each) =>
      cached(this.#facts, each.candidateId, () => factsOf(this.#board, each, true)),
    );
    const isImpossible = (told: SightedFacts[]): boolean => clashesAmong(told).some((clash) => clash.isImpossible);
    return (
      ours.length > 0 &&
      theirs.length > 0 &&
      isImpossible([...ours, ...theirs]) &&
      !isImpossible(ours) &&
      !isImpossible(theirs)
    );
  }

  /** Whether the name matches two different entities, as "Shelley" matches Mary and Percy. */
  #isAmbiguous(candidate: Candidate): boolean {
    return cached(this.#ambiguous, candidate.candidateId, () => {
      const others = this.#matchesOf(candidate).map((match) => match.candidate);
      const all = [...others, ...this.likeNodes(candidate)];
      return (
        somePair(all, (a, b) => !similarityOf(a, b)) ||
        somePair(others, (a, b) => this.#clash(a, b) || areToldApart(this.#board, a, b))
      );
    });
  }

  #keysOf({ candidateId }: Candidate): string[] {
    return this.#board.db.column("SELECT key FROM candidate_keys WHERE candidate_id = ?", candidateId);
  }

  #matchesOf(candidate: Candidate): Match[] {
    return cached(this.#matches, candidate.candidateId, () => {
      const ids = new Set(idsMatchingKeys(this.#board, "candidate", this.#keysOf(candidate)));
      ids.delete(candidate.candidateId);
      return [...ids].flatMap((id) => {
        const other = this.byId(id);
        const score = similarityOf(candidate, other)?.score ?? 0;
        return score > 0 ? [{ candidate: other, score }] : [];
      });
    });
  }
}
