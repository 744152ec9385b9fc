import { CorkboardError } from "../errors.ts";
import { foldName } from "../text/fold.ts";
import { compareNames } from "../text/names/compare.ts";
import type { Span } from "../text/span.ts";
import { validate } from "../text/validate.ts";
import { recordSighting } from "./candidates.ts";
import { isSymmetricFreeKind } from "./claims/grouping.ts";
import { renameHeld, storeOrHold, type Target } from "./claims/held.ts";
import type { Corkboard } from "./corkboard.ts";
import { fullNameInSource } from "./identity/candidates/full-name.ts";
import { nodesCalled } from "./node-list.ts";
import { addAliases, Name } from "./nodes.ts";
import type { Meta, Node, Stance } from "./records.ts";
import { activeSchema } from "./schemas.ts";
import { sourceText } from "./source-text.ts";
import { checkClaim, type Quote } from "./statements.ts";

export interface NamedTarget {
  name: string;
  kind?: string;
  /** Names that identify it, such as a mail address. */
  aliases?: string[];
}

/** What a source says of nodes, and of names that may not be nodes yet. */
export interface NewClaim {
  targets: ({ nodeId: string } | NamedTarget)[];
  meta: Meta;
  stance: Stance;
  fodderId: string;
  quotes: (Span & { context?: boolean })[];
  madeBy: string;
  /** Only for a board with no schema. Default: by the kind's name. */
  symmetric?: boolean;
}

export interface StoredClaim {
  outcome: "new memo" | "new evidence" | "known" | "held";
  memoId?: string;
  /** How many of its names were not candidates before. */
  newCandidates: number;
}

interface Cited {
  fodderId: string;
  isPrivate: boolean;
  quotes: [Quote, ...Quote[]];
  nodeIds: string[];
}

function cite(board: Corkboard, { fodderId, quotes: spans, targets }: NewClaim): Cited {
  const sql = "SELECT private, text_sha256 AS hash FROM fodder WHERE fodder_id = ?";
  const row = board.db.get<{ private: number; hash: string | null }>(sql, fodderId);
  const text = sourceText(board, fodderId, row?.hash);
  const quotes = spans.map(({ start, end, context }) => ({ start, end, quote: text.slice(start, end), context }));
  const [first, ...rest] = quotes;
  if (!first || quotes.some(({ start, end, quote }) => !quote || quote.length !== end - start)) {
    throw new CorkboardError("quote_not_found", `A claim must quote words that are in ${fodderId}.`);
  }
  const nodeIds = targets.flatMap((target) => ("nodeId" in target ? target.nodeId : []));
  return { fodderId, isPrivate: row?.private === 1, quotes: [first, ...rest], nodeIds };
}

/** A shared address, such as a list's, must not make two people one. */
function mayBeCalled({ name, kind, aliases = [] }: NamedTarget, other: string): boolean {
  if (name === other || aliases.includes(name) || aliases.includes(other)) return true;
  return compareNames(name, other, { kind }).verdict !== "different";
}

function nodeFor(board: Corkboard, target: NamedTarget): Node | undefined {
  for (const name of [...(target.aliases ?? []), target.name]) {
    const [node, other] = nodesCalled(board, name);
    if (node && !other && (name === target.name || mayBeCalled(target, node.name))) return node;
  }
  return undefined;
}

/** The name of the candidate that already has one of the target's aliases, or else its own. */
function candidateNameFor(board: Corkboard, target: NamedTarget): string {
  const sql = `SELECT name FROM candidate_aliases JOIN candidates USING (candidate_id)
    WHERE candidate_aliases.folded = ? AND status = 'open' ORDER BY candidate_aliases.rowid LIMIT 20`;
  const holders = (target.aliases ?? []).flatMap((alias) => board.db.column<string>(sql, foldName(alias)));
  return holders.find((name) => mayBeCalled(target, name)) ?? target.name;
}

/** A candidate that was known only by an address hands its claims to the first real name that has the address. */
function adoptAddress(board: Corkboard, address: string, candidate: { candidateId: string; name: string }): void {
  const { db } = board;
  const folded = foldName(address);
  const oldId = db.value<string>("SELECT candidate_id FROM candidates WHERE folded = ? AND status = 'open'", folded);
  if (oldId === undefined || oldId === candidate.candidateId) return;
  db.run("UPDATE OR IGNORE sightings SET candidate_id = ? WHERE candidate_id = ?", candidate.candidateId, oldId);
  db.run(
    "UPDATE candidates SET mention_count = (SELECT count(*) FROM sightings WHERE candidate_id = $id) WHERE candidate_id = $id",
    { id: candidate.candidateId },
  );
  renameHeld(board, address, { name: candidate.name });
  db.run("DELETE FROM candidates WHERE candidate_id = ?", oldId);
}

function resolve(board: Corkboard, given: NamedTarget, cited: Cited): Target & { isNew?: boolean } {
  const { fodderId, quotes } = cited;
  const target = { ...given, name: validate(Name, given.name, "A target's name") };
  const aliases = target.aliases ?? [];
  const node = nodeFor(board, target);
  if (node) {
    const unknown = aliases.filter((alias) => nodesCalled(board, alias).length === 0);
    // A name from a private source must not become a public node's alias.
    if (unknown.length > 0 && (node.private || !cited.isPrivate)) addAliases(board, node, unknown, "source");
    return { nodeId: node.nodeId };
  }
  // "Marlock" is Edwin in one source and Susan in another.
  const fullName = fullNameInSource(board, target, fodderId);
  const name = candidateNameFor(board, { ...target, name: fullName });
  const { start, end, quote } = quotes.find((each) => each.quote.includes(target.name)) ?? quotes[0];
  const sighting = { name, kind: target.kind, evidence: { fodderId, start, end, quote }, nearNodeIds: cited.nodeIds };
  const { candidateId, isNew } = recordSighting(board, sighting);
  // It was promoted, yet its name now fits no node or several: someone must say whose claim this is.
  const reopen = "UPDATE candidates SET status = 'open', node_id = NULL WHERE candidate_id = ? AND status = 'promoted'";
  if (!isNew) board.db.run(reopen, candidateId);
  for (const alias of new Set([fullName, ...aliases].filter((other) => other !== name))) {
    const sql = "INSERT OR IGNORE INTO candidate_aliases (candidate_id, fodder_id, alias, folded) VALUES (?, ?, ?, ?)";
    const { changes } = board.db.run(sql, candidateId, fodderId, alias, foldName(alias));
    if (changes > 0 && aliases.includes(alias)) adoptAddress(board, alias, { candidateId, name });
  }
  return { name, isNew };
}

/**
 * Stores what a source says. Names that are not nodes become candidates, and the claim is held until they are promoted.
 * Throws `schema_mismatch`, or `invalid_input` if it names one target twice, and then stores nothing.
 */
export function storeClaim(board: Corkboard, claim: NewClaim): StoredClaim {
  const { fodderId, stance, madeBy } = claim;
  const schema = activeSchema(board, "memo");
  return board.db.write(() => {
    const cited = cite(board, claim);
    const resolved = claim.targets.map((target): Target & { isNew?: boolean } => {
      return "nodeId" in target ? { nodeId: target.nodeId } : resolve(board, target, cited);
    });
    const targets = resolved.map(({ isNew, ...target }): Target => target);
    const labels = targets.map((target) => ("nodeId" in target ? target.nodeId : `\n${foldName(target.name)}`));
    const { meta, keys, ...marks } = checkClaim(schema, labels, claim.meta);
    const symmetric = schema ? marks.symmetric : (claim.symmetric ?? isSymmetricFreeKind(meta.kind));
    const stored = storeOrHold(board, {
      targets,
      meta,
      keys,
      stance,
      symmetric,
      fodderId,
      quotes: cited.quotes,
      madeBy,
    });
    return { ...stored, newCandidates: resolved.filter(({ isNew }) => isNew).length };
  });
}
