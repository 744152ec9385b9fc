import { z } from "zod";
import { CorkboardError } from "../errors.ts";
import { foldName, slugify } from "../text/fold.ts";
import { editDistance, nearest } from "../text/nearest.ts";
import { oneLine } from "../text/printable.ts";
import { validate } from "../text/validate.ts";
import type { Corkboard } from "./corkboard.ts";
import { PredicateCompiler } from "./query/compile.ts";
import { type ListFilter, predicateOf, timeOf } from "./query/filter.ts";
import type { Node } from "./records.ts";

/** The filter of `listNodes`. */
export type NodeFilter = ListFilter;

export interface NodeRow {
  node_id: string;
  name: string;
  aliases: string;
  meta: string;
  qid: string | null;
  private: number;
}

export const SELECT_NODES = `SELECT node_id, name, meta, qid, private, (
  SELECT json_group_array(alias) FROM (SELECT alias FROM aliases WHERE node_id = nodes.node_id ORDER BY rowid)
) AS aliases FROM nodes`;

export function toNode(row: NodeRow): Node {
  return {
    nodeId: row.node_id,
    name: row.name,
    aliases: JSON.parse(row.aliases),
    meta: JSON.parse(row.meta),
    ...(row.qid && { qid: row.qid }),
    private: row.private === 1,
  };
}

/** Lists the nodes that match a filter (default: all), ordered by id. Throws `invalid_input` for an invalid filter. */
export function listNodes(board: Corkboard, filter: NodeFilter = {}): Node[] {
  const predicate = predicateOf(filter);
  const includePrivate = filter.includePrivate ?? true;
  const sql = new PredicateCompiler(includePrivate);
  const conditions = [`node_id > ${sql.bind(filter.after ?? "")}`, sql.compile("node", predicate)];
  if (!includePrivate) conditions.push("private = 0");
  if (filter.since !== undefined) conditions.push(`created_at >= ${sql.bind(timeOf(filter.since))}`);
  const select = `${SELECT_NODES} WHERE ${conditions.join(" AND ")} ORDER BY node_id LIMIT ${sql.bind(filter.limit ?? -1)}`;
  return board.db.all<NodeRow>(select, sql.values).map(toNode);
}

/** Follows merges to the node that now stands for this id. */
export function currentNodeId(board: Corkboard, nodeId: string): string {
  const next = board.db.value<string>("SELECT node_id FROM redirects WHERE old_id = ?", nodeId);
  return next === undefined ? nodeId : currentNodeId(board, next);
}

export function nodeById(board: Corkboard, nodeId: string): Node | undefined {
  const row = board.db.get<NodeRow>(`${SELECT_NODES} WHERE node_id = ?`, currentNodeId(board, nodeId));
  return row && toNode(row);
}

/** The nodes with this name whatever its case or, if there are none, with this alias. */
export function nodesCalled(board: Corkboard, name: string): Node[] {
  const where = (condition: string): NodeRow[] => board.db.all(`${SELECT_NODES} WHERE ${condition}`, foldName(name));
  const named = where("folded = ?");
  return (named.length > 0 ? named : where("node_id IN (SELECT node_id FROM aliases WHERE folded = ?)")).map(toNode);
}

function ambiguous(reference: string, nodeIds: string[]): CorkboardError {
  const problem = `"${oneLine(reference, 100)}" could be any of: ${nodeIds.join(", ")}`;
  return new CorkboardError("ambiguous", `${problem}. Use one of these ids.`);
}

const Reference = z.string();

/** The node that a person means by an id, a name or an alias. */
export function getNode(board: Corkboard, reference: string, options: { includePrivate?: boolean } = {}): Node {
  const byId = nodeById(board, validate(Reference, reference, "The node's id or name"));
  const visible = (node: Node): boolean => options.includePrivate !== false || !node.private;
  const [node, ...others] = (byId ? [byId] : nodesCalled(board, reference)).filter(visible);
  if (node && others.length === 0) return node;
  if (node)
    throw ambiguous(
      reference,
      [node, ...others].map(({ nodeId }) => nodeId),
    );
  const asked = oneLine(reference, 100);
  const ids = board.db.column<string>("SELECT node_id FROM nodes WHERE private = 0 LIMIT 20000");
  const slug = slugify(asked);
  const closest = nearest(slug, ids) ?? "";
  const isTypo = editDistance(slug, closest) <= Math.max(2, slug.length / 3);
  const guess = ids.find((id) => slug !== "" && id.includes(slug)) ?? (isTypo && closest);
  const advice = guess ? `The nearest is "${guess}".` : "Add it first.";
  throw new CorkboardError("not_found", `There is no node "${asked}". ${advice}`);
}

/**
 * Like `getNode`, but also accepts part of a name. For reads only: in a write, "Shelley" may mean someone who is not on
 * the board.
 */
export function getNodeByPartialName(
  board: Corkboard,
  reference: string,
  options: { includePrivate?: boolean } = {},
): Node {
  if (nodeById(board, reference) || nodesCalled(board, reference).length > 0) return getNode(board, reference, options);
  const nodeIds = board.db.column<string>(
    "SELECT node_id FROM nodes WHERE instr(' ' || folded || ' ', ?) AND private <= ? ORDER BY 1 LIMIT 20",
    ` ${foldName(reference)} `,
    Number(options.includePrivate !== false),
  );
  if (nodeIds.length > 1) throw ambiguous(reference, nodeIds);
  return getNode(board, nodeIds[0] ?? reference, options);
}
