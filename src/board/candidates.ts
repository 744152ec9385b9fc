import { z } from "zod";
import { CorkboardError } from "../errors.ts";
import { foldName, slugify } from "../text/fold.ts";
import { contentId } from "../text/hash.ts";
import { oneLine } from "../text/printable.ts";
import { validate } from "../text/validate.ts";
import { cutQuote } from "./add-memo.ts";
import type { Corkboard } from "./corkboard.ts";
import { getFodder } from "./fodder-list.ts";
import { now } from "./info.ts";
import { nodesCalled } from "./node-list.ts";
import { Name } from "./nodes.ts";
import { type Candidate, type Evidence, withoutNulls } from "./records.ts";

const Proposal = z
  .strictObject({
    name: Name,
    kind: Name.optional(),
    fodderId: z.string().optional(),
    quote: z.string().min(1).optional(),
  })
  .refine(({ fodderId, quote }) => quote === undefined || fodderId !== undefined, "a quote needs its fodderId");
const NewCandidate = z.preprocess((given) => (typeof given === "string" ? { name: given } : given), Proposal);
/** A name, or a name with details. With `fodderId`, that source must contain the quote (default: the name). */
export type NewCandidate = string | z.input<typeof Proposal>;

export interface Sighting {
  name: string;
  kind?: string;
  evidence?: Evidence;
  /** The nodes named in the same passage. */
  nearNodeIds?: string[];
}

const SELECT_CANDIDATES = `SELECT candidate_id AS candidateId, name, kind, mention_count AS mentionCount,
  claim_count AS claimCount, status FROM candidates`;

function findCandidate(board: Corkboard, column: "candidate_id" | "folded", value: string): Candidate | undefined {
  const row = board.db.get<Candidate>(`${SELECT_CANDIDATES} WHERE ${column} = ?`, value);
  return row && withoutNulls(row);
}

/** Whether only private sources name it. */
export function isPrivateCandidate(board: Corkboard, candidateId: string): boolean {
  const sql = `SELECT EXISTS (SELECT 1 FROM sightings WHERE candidate_id = $id) AND NOT EXISTS (
    SELECT 1 FROM sightings LEFT JOIN fodder USING (fodder_id) WHERE candidate_id = $id AND private IS NOT 1)`;
  return board.db.value(sql, { id: candidateId }) === 1;
}

/** By id or by name. */
export function getCandidate(
  board: Corkboard,
  reference: string,
  options: { includePrivate?: boolean } = {},
): Candidate {
  const found = findCandidate(board, "candidate_id", reference) ?? findCandidate(board, "folded", foldName(reference));
  if (found && (options.includePrivate !== false || !isPrivateCandidate(board, found.candidateId))) return found;
  const asked = oneLine(reference, 100);
  throw new CorkboardError(
    "not_found",
    `There is no candidate "${asked}". \`triage unpromotedCandidates\` lists them.`,
  );
}

/** Counts one mention of a name. The same place in a source counts once, and a rejected name stays rejected. */
export function recordSighting(board: Corkboard, sighting: Sighting): { candidateId: string; isNew: boolean } {
  const folded = foldName(sighting.name);
  const known = findCandidate(board, "folded", folded);
  const slug = known ? "" : slugify(sighting.name);
  const candidateId =
    known?.candidateId ?? (slug && !findCandidate(board, "candidate_id", slug) ? slug : contentId("c", folded));
  if (!known || (sighting.kind && !known.kind))
    board.db.run(
      `INSERT INTO candidates (candidate_id, name, folded, kind, created_at) VALUES (?, ?, ?, ?, ?)
     ON CONFLICT DO UPDATE SET kind = coalesce(kind, excluded.kind)`,
      ...[candidateId, sighting.name, folded, sighting.kind ?? null, now()],
    );
  const { fodderId = null, start = null, end = null, quote = null } = sighting.evidence ?? {};
  board.db.run(
    `INSERT OR IGNORE INTO sightings (candidate_id, fodder_id, start, end, quote, near_node_ids)
     VALUES (?, ?, ?, ?, ?, ?)`,
    ...[candidateId, fodderId, start, end, quote, JSON.stringify(sighting.nearNodeIds ?? [])],
  );
  return { candidateId, isNew: !known };
}

function sightingOf(board: Corkboard, { name, kind, fodderId, quote }: z.output<typeof Proposal>): Sighting {
  if (fodderId === undefined) return { name, kind };
  const fodder = getFodder(board, fodderId);
  return { name, kind, evidence: { fodderId: fodder.fodderId, ...cutQuote(fodder, quote ?? name) } };
}

/**
 * Proposes names for the board, counting one mention each, and returns the candidates. Names and aliases of existing
 * nodes are skipped, ignoring case, unless `skipKnownNodes` (default true) is false. Throws `not_found` for an unknown
 * source and `quote_not_found` for a quote that is not in it.
 */
export function addCandidates(
  board: Corkboard,
  candidates: NewCandidate[],
  options: { skipKnownNodes?: boolean } = {},
): Candidate[] {
  const proposals = validate(z.array(NewCandidate), candidates, "The list of candidates");
  return board.db.write(() => {
    const wanted = proposals.filter(
      ({ name }) => options.skipKnownNodes === false || nodesCalled(board, name).length === 0,
    );
    const ids = new Set(wanted.map((proposal) => recordSighting(board, sightingOf(board, proposal)).candidateId));
    return [...ids].map((candidateId) => getCandidate(board, candidateId));
  });
}
