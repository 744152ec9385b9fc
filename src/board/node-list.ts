import { CorkboardError } from "../errors.ts";
import { foldName } from "../text/fold.ts";
import { nearest } from "../text/nearest.ts";
import { oneLine } from "../text/printable.ts";
import type { Corkboard } from "./corkboard.ts";
import type { Node } from "./records.ts";

export interface NodeFilter {
  kind?: string;
  /** Default true. */
  includePrivate?: boolean;
  /** Default: all of them, in the order of their ids. */
  limit?: number;
  after?: string;
}

export interface NodeRow {
  node_id: string;
  name: string;
  aliases: string;
  meta: string;
  private: number;
}

export const SELECT_NODES = `SELECT node_id, name, meta, private, (
  SELECT json_group_array(alias) FROM (SELECT alias FROM aliases WHERE node_id = nodes.node_id ORDER BY rowid)
) AS aliases FROM nodes`;

export function toNode(row: NodeRow): Node {
  return {
    nodeId: row.node_id,
    name: row.name,
    aliases: JSON.parse(row.aliases),
    meta: JSON.parse(row.meta),
    private: row.private === 1,
  };
}

export function listNodes(board: Corkboard, filter: NodeFilter = {}): Node[] {
  const sql = `${SELECT_NODES} WHERE node_id > $after AND private <= $private
    AND ($kind IS NULL OR meta ->> 'kind' = $kind) ORDER BY node_id LIMIT $limit`;
  const rows = board.db.all<NodeRow>(sql, {
    after: filter.after ?? "",
    private: filter.includePrivate === false ? 0 : 1,
    kind: filter.kind ?? null,
    limit: filter.limit ?? -1,
  });
  return rows.map(toNode);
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

/** The node that a person means by an id, a name or an alias. */
export function getNode(board: Corkboard, reference: string, options: { includePrivate?: boolean } = {}): Node {
  const byId = nodeById(board, reference);
  const visible = (node: Node): boolean => options.includePrivate !== false || !node.private;
  const [node, ...others] = (byId ? [byId] : nodesCalled(board, reference)).filter(visible);
  if (node && others.length === 0) return node;
  const asked = oneLine(reference, 100);
  if (node) {
    const ids = [node, ...others].map(({ nodeId }) => nodeId).join(", ");
    throw new CorkboardError("ambiguous", `"${asked}" could be any of: ${ids}. Use one of these ids.`);
  }
  const ids = board.db.column<string>("SELECT node_id FROM nodes WHERE private = 0 LIMIT 20000");
  const guess = ids.find((id) => id.includes(foldName(asked))) ?? nearest(asked, ids);
  const advice = guess ? `The nearest is "${guess}".` : "Add it first.";
  throw new CorkboardError("not_found", `There is no node "${asked}". ${advice}`);
}
