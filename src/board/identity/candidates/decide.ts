import { setImmediate as nextTurn } from "node:timers/promises";
import { z } from "zod";
import { CorkboardError } from "../../../errors.ts";
import type { LongCallOptions } from "../../../progress.ts";
import { foldName } from "../../../text/fold.ts";
import { validate } from "../../../text/validate.ts";
import { getCandidate, isPrivateCandidate } from "../../candidates.ts";
import { renamingTogether, withoutRenaming } from "../../claims/held.ts";
import type { Corkboard } from "../../corkboard.ts";
import { getNode, nodeById, nodesCalled } from "../../node-list.ts";
import { addAliases, addNodeFrom, markPromoted } from "../../nodes.ts";
import type { Candidate, Meta, Node } from "../../records.ts";
import { logRun } from "../../runs.ts";
import { kindsOf, variantsOf } from "../../schema-shape.ts";
import { activeSchema } from "../../schemas.ts";
import { catchUp, catchUpWithProgress } from "../backlog.ts";
import { GROUP_BACKLOGS, groupOf } from "./stored-groups.ts";

interface DecisionOptions {
  /** Decide only this name, not the others grouped with it. Default false. */
  alone?: boolean;
  /** Whether private candidates and nodes can be named. Default true. */
  includePrivate?: boolean;
}

interface PromoteOptions extends DecisionOptions {
  /** The new node's id. Default: made from its name. */
  nodeId?: string;
  /** The node's name. Default: the candidate's name, which otherwise becomes an alias. */
  name?: string;
  /** Fields to set on the node. By default a new node gets only a `kind`, if the schema allows one. */
  meta?: Meta;
  /** Extra aliases for the node. Default: none. */
  aliases?: string[];
  /** A node, by id or name, of which the candidate is another name. No node is added. */
  aliasOf?: string;
  /** Default: whether only private sources name it. */
  private?: boolean;
}

/** A second or two of work. A claim whose names fall in two transactions is moved twice. */
const CLAIMS_PER_TRANSACTION = 10_000;

/** A candidate, then the others that are decided with it. */
type Group = [Candidate, ...Candidate[]];

/** Resolves all groups up front, so deciding one candidate cannot regroup those that follow. */
function groupsOf(board: Corkboard, references: string[], options: DecisionOptions): Group[] {
  validate(z.array(z.string()), references, "The id or name of a candidate");
  if (!options.alone) catchUp(board, GROUP_BACKLOGS);
  return references.map((reference) => {
    const candidate = getCandidate(board, reference, options);
    const members = options.alone ? [] : groupOf(board, candidate.candidateId);
    return [candidate, ...members.filter(({ candidateId }) => candidateId !== candidate.candidateId)];
  });
}

/** The candidate's kind as the node schema spells it. A schema with no `kind` gets none. */
function kindMeta(board: Corkboard, proposed: string | undefined): Meta {
  const schema = activeSchema(board, "node");
  const variants = schema ? variantsOf(schema.json) : [];
  if (schema && !variants.some((variant) => variant.properties?.kind)) return {};
  const kinds = variants.flatMap(kindsOf);
  const spelling = (kind = ""): string => foldName(kind).replace("isation", "ization");
  const allowed = kinds.find((kind) => spelling(kind) === spelling(proposed));
  const kind = allowed ?? proposed ?? (kinds.length === 1 ? kinds[0] : undefined);
  return kind === undefined ? {} : { kind };
}

/** The node that a candidate already is, if any. A name that fits two nodes is refused. */
function existingNode(board: Corkboard, candidate: Candidate, options: PromoteOptions): Node | undefined {
  if (options.aliasOf !== undefined) return getNode(board, options.aliasOf, options);
  if (options.nodeId !== undefined) return undefined;
  const name = options.name ?? candidate.name;
  const sql = "SELECT node_id FROM candidates WHERE candidate_id = ? AND status = 'promoted'";
  const promoted = nodeById(board, board.db.value<string>(sql, candidate.candidateId) ?? "");
  if (promoted && options.name === undefined) return getNode(board, promoted.nodeId, options);
  const isTaken = nodesCalled(board, name).some((node) => foldName(node.name) === foldName(name));
  return isTaken ? getNode(board, name, options) : undefined;
}

function promoteGroup(board: Corkboard, group: Group, options: PromoteOptions): string {
  const [candidate] = group;
  const known = existingNode(board, candidate, options);
  const node = addNodeFrom(
    board,
    known
      ? { nodeId: known.nodeId, name: known.name, meta: options.meta, private: options.private }
      : {
          nodeId: options.nodeId,
          name: options.name ?? candidate.name,
          meta: { ...kindMeta(board, group.find(({ kind }) => kind)?.kind), ...options.meta },
          private: options.private ?? isPrivateCandidate(board, candidate.candidateId),
        },
    "candidate",
  );
  addAliases(board, node, [...group.map(({ name }) => name), ...(options.aliases ?? [])], "candidate");
  for (const member of group) markPromoted(board, member, node.nodeId);
  logRun(board, { step: "edit", action: "promote", subject: node.nodeId });
  return node.nodeId;
}

function checkOptions(references: string[], options: PromoteOptions): void {
  const isNamed = options.nodeId !== undefined || options.name !== undefined;
  if (isNamed && (references.length > 1 || options.aliasOf !== undefined)) {
    throw new CorkboardError("invalid_input", "An id or a name is for one new node. Promote that candidate by itself.");
  }
}

function promoteGroups(board: Corkboard, groups: Group[], options: PromoteOptions): string[] {
  return board.db.write(() =>
    renamingTogether(board, () => groups.map((group) => promoteGroup(board, group, options))),
  );
}

const claimsOf = (groups: Group[]): number => groups.flat().reduce((sum, { claimCount }) => sum + claimCount, 0);

function inTransactions(groups: Group[]): Group[][] {
  const parts: Group[][] = [];
  let claims = Number.POSITIVE_INFINITY;
  for (const group of groups) {
    if (claims >= CLAIMS_PER_TRANSACTION) {
      parts.push([]);
      claims = 0;
    }
    parts.at(-1)?.push(group);
    claims += claimsOf([group]);
  }
  return parts;
}

/**
 * Puts candidates on the board, and gives their nodes. If one is refused, none is promoted. Many claims take several
 * transactions, so a call that is cancelled or killed leaves the first candidates promoted, each with all its claims.
 */
export async function promoteCandidates(
  board: Corkboard,
  references: string[],
  { signal, onProgress, ...options }: PromoteOptions & LongCallOptions = {},
): Promise<Node[]> {
  checkOptions(references, options);
  if (!options.alone) await catchUpWithProgress(board, GROUP_BACKLOGS, { signal, onProgress });
  const groups = groupsOf(board, references, options);
  const parts = inTransactions(groups);
  if (parts.length > 1) {
    const promoteAll = (): string[] => groups.map((group) => promoteGroup(board, group, options));
    board.db.rehearse(() => withoutRenaming(board, promoteAll));
  }
  const nodeIds: string[] = [];
  const total = claimsOf(groups);
  let done = 0;
  for (const [at, part] of parts.entries()) {
    if (at > 0) {
      onProgress?.({ step: "promote", done, total });
      await nextTurn();
      signal?.throwIfAborted();
    }
    for (const nodeId of promoteGroups(board, part, options)) nodeIds.push(nodeId);
    done += claimsOf(part);
  }
  return [...new Set(nodeIds)].map((nodeId) => getNode(board, nodeId));
}

/**
 * Turns a candidate, given by id or name, into a node and returns it. The names grouped with it become aliases. Throws
 * `not_found` for an unknown candidate, `ambiguous` if its name fits several nodes, and `schema_mismatch` if the meta
 * does not fit the node schema.
 */
export function promoteCandidate(board: Corkboard, idOrName: string, options: PromoteOptions = {}): Node {
  checkOptions([idOrName], options);
  return board.db.write(() => {
    const [nodeId = ""] = promoteGroups(board, groupsOf(board, [idOrName], options), options);
    return getNode(board, nodeId);
  });
}

/**
 * Rejects candidates and the names grouped with them, in one transaction, and returns them. They are not proposed
 * again. Throws `not_found` for an unknown candidate, and `conflict` if one is already on the board.
 */
export function rejectCandidates(board: Corkboard, references: string[], options: DecisionOptions = {}): Candidate[] {
  return board.db.write(() => {
    const ids = new Set(groupsOf(board, references, options).flatMap((group) => group.map((each) => each.candidateId)));
    const rejected = [...ids].map((candidateId) => {
      const nodeId = board.db.value<string>("SELECT node_id FROM candidates WHERE candidate_id = ?", candidateId);
      const { name } = getCandidate(board, candidateId);
      if (nodesCalled(board, name).some((node) => node.nodeId === nodeById(board, nodeId ?? "")?.nodeId)) {
        throw new CorkboardError("conflict", `"${name}" is already on the board. \`remove\` its node, or the alias.`);
      }
      board.db.run("UPDATE candidates SET status = 'rejected', node_id = NULL WHERE candidate_id = ?", candidateId);
      return getCandidate(board, candidateId);
    });
    logRun(board, { step: "edit", action: "reject", detail: { candidates: rejected.length } });
    return rejected;
  });
}
