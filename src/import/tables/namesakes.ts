import type { Corkboard } from "../../board/corkboard.ts";
import { nodeById, nodesCalled } from "../../board/node-list.ts";
import { idForName, MAX_ALIASES } from "../../board/nodes.ts";
import type { Node } from "../../board/records.ts";
import { CorkboardError } from "../../errors.ts";
import { foldName, slugify } from "../../text/fold.ts";
import { canonicalJson } from "../../text/hash.ts";
import type { ImportedNode } from "./node-rows.ts";

type Described = Pick<Node, "meta" | "qid">;

const MAX_NAMESAKES = 200;

/** The fields that both have, with different values. */
export function conflictingFields(a: Described, b: Described): string[] {
  const differs = (key: string): boolean => key in b.meta && canonicalJson(a.meta[key]) !== canonicalJson(b.meta[key]);
  return [...Object.keys(a.meta).filter(differs), ...(a.qid && b.qid && a.qid !== b.qid ? ["qid"] : [])];
}

/**
 * Adds a row to the group with its name or id: merged into a row that it does not contradict, or else as a namesake.
 */
export function addToGroup(group: ImportedNode[], row: ImportedNode): "first" | "repeat" | "namesake" {
  const same = group.find((other) => conflictingFields(other, row).length === 0);
  const [first] = group;
  if (first && row.nodeId !== undefined && (!same || foldName(first.name) !== foldName(row.name))) {
    throw new CorkboardError(
      "conflict",
      `the id "${row.nodeId}" was given to a different entry, number ${first.number}`,
    );
  }
  if (group.length >= MAX_NAMESAKES) {
    throw new CorkboardError("too_large", `over ${MAX_NAMESAKES} different rows have this name. Give each an id`);
  }
  if (!same) return group.push(row) > 1 ? "namesake" : "first";
  Object.assign(same, {
    aliases: [...new Set([...same.aliases, ...row.aliases])].slice(0, MAX_ALIASES + 1),
    meta: { ...same.meta, ...row.meta },
    qid: same.qid ?? row.qid,
    private: same.private || row.private,
  });
  return "repeat";
}

/** Of the nodes that the row does not contradict, those that share the most fields and aliases with it. */
function bestFits(row: ImportedNode, nodes: Node[]): Node[] {
  const agreement = (node: Node): number =>
    Object.keys(row.meta).filter((key) => key in node.meta).length +
    row.aliases.filter((alias) => node.aliases.includes(alias)).length +
    Number(row.qid !== undefined && row.qid === node.qid);
  const fitting = nodes.filter((node) => conflictingFields(row, node).length === 0);
  const most = Math.max(...fitting.map(agreement));
  return fitting.filter((node) => agreement(node) === most);
}

/** An id for a new namesake, or the old id of one that has since been merged away. */
function nextId(board: Corkboard, name: string, taken: Set<string>): string {
  for (let attempt = 1; ; attempt++) {
    const nodeId = `${slugify(name) || "node"}${attempt === 1 ? "" : `-${attempt}`}`;
    const holder = nodeById(board, nodeId);
    const wasMerged = holder?.nodeId !== nodeId && [holder?.name, ...(holder?.aliases ?? [])].includes(name);
    if (!taken.has(nodeId) && (!holder || wasMerged)) return nodeId;
  }
}

/**
 * Matches distinct rows that share a name and have no id to nodes, whatever the rows' order. `taken` holds the ids used
 * by other rows. The returned function gives a row's node id, and throws if the match is ambiguous.
 */
export function matchNamesakes(
  board: Corkboard,
  group: ImportedNode[],
  taken: Set<string>,
): (row: ImportedNode) => string {
  const name = group[0]?.name ?? "";
  const known = nodesCalled(board, name).filter((node) => foldName(node.name) === foldName(name));
  let free = known.filter(({ nodeId }) => !taken.has(nodeId));
  const matched = new Map<ImportedNode, string>();
  for (const row of group) {
    const [node, rival] = bestFits(row, free);
    if (!node || rival) continue;
    matched.set(row, node.nodeId);
    taken.add(node.nodeId);
    free = free.filter((other) => other !== node);
  }
  return (row) => {
    const nodeId = matched.get(row);
    if (nodeId !== undefined) return nodeId;
    if (group.length === 1 && known.length <= 1 && free.length === known.length) return idForName(board, name);
    if (free.length === 0) return nextId(board, name, taken);
    const problem = `the board has ${known.length > 1 ? "namesakes" : "a node"} called "${name}", and nothing says which`;
    throw new CorkboardError(
      "ambiguous",
      `${problem} row is which. Give it an id: one that \`nodes\` lists, or a new one`,
    );
  };
}
