import { z } from "zod";
import { CorkboardError } from "../errors.ts";
import { foldName, slugify } from "../text/fold.ts";
import { canonicalJson, contentId } from "../text/hash.ts";
import { oneLine } from "../text/printable.ts";
import { validate } from "../text/validate.ts";
import { renameHeld } from "./claims/held.ts";
import type { Corkboard } from "./corkboard.ts";
import { now } from "./info.ts";
import { refreshMemosOfNode } from "./memo-groups.ts";
import { getNode, nodeById, nodesCalled } from "./node-list.ts";
import { Meta, type Node } from "./records.ts";
import { logRun } from "./runs.ts";
import { activeSchema, checkMeta } from "./schemas.ts";

export const MAX_ALIASES = 1000;

export const Name = z
  .string()
  .max(500)
  .transform((name) =>
    oneLine(
      name
        .toWellFormed()
        .normalize("NFC")
        .replace(/[\p{Cc}\u200b\ufeff]/gu, " "),
    ),
  )
  .pipe(z.string().min(1, "a name cannot be empty"));

const Names = z.array(Name);

const NewNode = z.strictObject({
  name: Name,
  nodeId: z
    .string()
    .regex(/^[^\p{Cc}\s](?:\P{Cc}{0,498}[^\p{Cc}\s])?$/u, "an id is one line of 1 to 500 characters")
    .optional(),
  aliases: z.array(Name).max(MAX_ALIASES).default([]),
  meta: Meta.optional(),
  private: z.boolean().optional(),
});
/** Input to `addNode`. Defaults: `nodeId` is made from the name, `aliases` [], `meta` {}, `private` false. */
export type NewNode = z.input<typeof NewNode>;

/** Gives a node more names. `origin` says who or what proposed them. Returns the ones that were new. */
export function addAliases(board: Corkboard, node: Node, aliases: string[], origin: string): string[] {
  const names = validate(Names, aliases, "An alias");
  return board.db.write(() =>
    names.filter((alias) => {
      if (alias === node.name) return false;
      const sql = "INSERT OR IGNORE INTO aliases (node_id, alias, folded, origin) VALUES (?, ?, ?, ?)";
      if (board.db.run(sql, node.nodeId, alias, foldName(alias), origin).changes === 0) return false;
      claimName(board, alias, node.nodeId);
      return true;
    }),
  );
}

/** Makes a candidate a name of a node: its claims become the node's, and its other names the node's aliases. */
export function markPromoted(board: Corkboard, candidate: { candidateId: string; name: string }, nodeId: string): void {
  const { db } = board;
  db.run(
    "UPDATE candidates SET status = 'promoted', node_id = ? WHERE candidate_id = ?",
    nodeId,
    candidate.candidateId,
  );
  renameHeld(board, candidate.name, { nodeId });
  const node = getNode(board, nodeId);
  // A name from a private source must not become a public node's alias.
  const aliases = db.column<string>(
    "SELECT alias FROM candidate_aliases JOIN fodder USING (fodder_id) WHERE candidate_id = ? AND private <= ?",
    ...[candidate.candidateId, Number(node.private)],
  );
  if (aliases.length > 0) addAliases(board, node, aliases, "source");
}

/** Call it when a node has gained a name. The candidate of that name is the node, unless another node has it too. */
export function claimName(board: Corkboard, name: string, nodeId: string): void {
  const candidates = board.db.all<{ candidateId: string; name: string; claims: number }>(
    `SELECT candidate_id AS candidateId, name, claim_count AS claims FROM candidates
     WHERE folded = $folded AND (status = 'open' OR claim_count > 0)
     UNION SELECT min(candidate_id), name, claim_count FROM candidate_aliases a JOIN candidates USING (candidate_id)
     WHERE a.folded = $folded AND status = 'open' HAVING count(*) = 1`,
    { folded: foldName(name) },
  );
  for (const candidate of candidates) {
    const isShared = nodesCalled(board, name).some((node) => node.nodeId !== nodeId);
    if (candidate.claims === 0 || !isShared) markPromoted(board, candidate, nodeId);
  }
}

function isCalled(node: Node, name: string): boolean {
  return [node.name, ...node.aliases].some((known) => foldName(known) === foldName(name));
}

function nodesNamed(board: Corkboard, name: string): Node[] {
  return nodesCalled(board, name).filter((node) => foldName(node.name) === foldName(name));
}

/** The id for a name: that of the node with this name, or else an unused one ("C" and "C++" share a slug). */
export function idForName(board: Corkboard, name: string): string {
  const namesakes = nodesNamed(board, name);
  if (namesakes.length === 1 && namesakes[0]) return namesakes[0].nodeId;
  const slug = slugify(name) || contentId("node", name);
  const lettersOf = (text: string): string => foldName(text).replace(/[\s.,'-]/g, "");
  for (let attempt = 1; ; attempt++) {
    const nodeId = attempt === 1 ? slug : `${slug}-${attempt}`;
    const holder = nodeById(board, nodeId);
    if (!holder || isCalled(holder, name) || lettersOf(holder.name) === lettersOf(name)) return nodeId;
  }
}

/** Among nodes with the same name, finds one that the input would not change. Changing one requires its id. */
function namesakeFor(namesakes: Node[], input: z.output<typeof NewNode>): Node {
  const unchanged = namesakes.find(
    (node) =>
      input.aliases.every((alias) => isCalled(node, alias)) &&
      canonicalJson({ ...node.meta, ...input.meta }) === canonicalJson(node.meta) &&
      (node.private || !input.private),
  );
  if (unchanged) return unchanged;
  const ids = namesakes.filter((node) => !node.private).map(({ nodeId }) => nodeId);
  const choices = [...ids.slice(0, 20), ...(ids.length < namesakes.length ? ["a private node"] : [])].join(", ");
  const problem = `"${oneLine(input.name, 100)}" could be any of: ${choices}`;
  throw new CorkboardError("ambiguous", `${problem}. Give the id of the one you mean, or a new id for another.`);
}

function insertNode(board: Corkboard, nodeId: string, input: z.output<typeof NewNode>): void {
  const meta = checkMeta(activeSchema(board, "node"), input.meta ?? {}, `"${input.name}"`);
  board.db.run(
    "INSERT INTO nodes (node_id, name, folded, meta, private, created_at) VALUES (?, ?, ?, ?, ?, ?)",
    ...[nodeId, input.name, foldName(input.name), JSON.stringify(meta), input.private ? 1 : 0, now()],
  );
  claimName(board, input.name, nodeId);
  logRun(board, { step: "edit", action: "add_node", subject: nodeId });
}

function extendNode(board: Corkboard, node: Node, input: z.output<typeof NewNode>): void {
  if (input.nodeId !== undefined && !isCalled(node, input.name)) {
    const holder = node.private ? "another node" : `"${node.name}"`;
    throw new CorkboardError("conflict", `The id "${input.nodeId}" already belongs to ${holder}. Choose another.`);
  }
  const wanted = { ...node.meta, ...input.meta };
  const isPrivate = node.private || input.private === true;
  if (canonicalJson(wanted) === canonicalJson(node.meta) && isPrivate === node.private) return;
  const meta = checkMeta(activeSchema(board, "node"), wanted, `"${node.name}"`);
  const sql = "UPDATE nodes SET meta = ?, private = ? WHERE node_id = ?";
  board.db.run(sql, JSON.stringify(meta), isPrivate ? 1 : 0, node.nodeId);
  if (isPrivate !== node.private) refreshMemosOfNode(board, node.nodeId);
  logRun(board, { step: "edit", action: "edit_node", subject: node.nodeId, detail: { before: node.meta } });
}

/** `addNode`, recording `origin` as the source of its aliases. */
export function addNodeFrom(board: Corkboard, node: NewNode, origin: string): Node {
  const input = validate(NewNode, node, "The node");
  return board.db.write(() => {
    const namesakes = input.nodeId === undefined ? nodesNamed(board, input.name) : [];
    if (namesakes.length > 1) return namesakeFor(namesakes, input);
    const nodeId = input.nodeId ?? idForName(board, input.name);
    const existing = nodeById(board, nodeId);
    if (existing) extendNode(board, existing, input);
    else insertNode(board, nodeId, input);
    addAliases(board, getNode(board, nodeId), input.aliases, origin);
    return getNode(board, nodeId);
  });
}

/**
 * Adds a node and returns it. Adding it again merges in its aliases and meta; a different entity with the same name
 * needs its own `nodeId`. Throws `schema_mismatch` if the meta does not fit the node schema, `conflict` if the id
 * belongs to another node, and `ambiguous` if several nodes have the name and one would change.
 */
export function addNode(board: Corkboard, node: NewNode): Node {
  return addNodeFrom(board, node, "person");
}
