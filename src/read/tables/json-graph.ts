import { isPlainObject } from "../../text/hash.ts";
import { noteOtherLists } from "./json.ts";

const NODE_LIST = /^(nodes|elements|vertices|entities|people|items)$/i;
const LINK_LIST = /^(links|edges|connections|relations|relationships)$/i;
/** Kumu and graphology keep an item's fields under `attributes`, Cytoscape under `data`, and Neo4j under `properties`. */
const WRAPPERS = ["attributes", "data", "properties", "metadata"];

function flattened(item: unknown): unknown {
  if (!isPlainObject(item)) return item;
  const entries = Object.entries(item).flatMap(([key, value]) => {
    return WRAPPERS.includes(key) && isPlainObject(value) ? Object.entries(value) : [[key, value] as const];
  });
  return Object.fromEntries(entries);
}

/** Gives a node an `id`, and a `name` where the id is all that it has. */
function nodeOf(item: unknown): unknown {
  if (!isPlainObject(item)) return item;
  const { _id, key, ...node } = item;
  const id = node.id ?? _id ?? key;
  const isNamed = Object.keys(node).some((field) => /^(name|label|full.?name)$/i.test(field));
  return { ...node, ...(id !== undefined && { id }), ...(!isNamed && { name: id }) };
}

function linkOf(item: unknown, nodes: unknown[], undirected: boolean): unknown {
  const given = Array.isArray(item) ? { source: item[0], target: item[1], type: item[2] ?? null } : item;
  if (!isPlainObject(given)) return given;
  const link = { ...(undirected && { direction: "undirected" }), ...given } as Record<string, unknown>;
  for (const end of ["source", "target"].filter((name) => name in link)) {
    const value = link[end];
    // D3 refers to a node that has no id by its place in the list, and saves a laid-out graph with the node itself.
    const placed = typeof value === "number" ? nodes[value] : undefined;
    if (isPlainObject(placed) && placed.id === undefined) link[end] = `#${value}`;
    else if (isPlainObject(value)) link[end] = value.id ?? value.name;
  }
  return link;
}

/** The two lists of a graph saved as JSON, as D3, networkx, Kumu, Cytoscape and graphology write it. */
export function graphLists(value: unknown, notes: string[]): { nodes: unknown[]; links: unknown[] } | undefined {
  if (!isPlainObject(value)) return undefined;
  const listCalled = (name: RegExp): string | undefined =>
    Object.keys(value).find((key) => name.test(key) && Array.isArray(value[key]) && value[key].length > 0);
  const [nodeList, linkList] = [listCalled(NODE_LIST), listCalled(LINK_LIST)];
  if (!linkList) return graphLists(value.elements, notes) ?? graphLists(value.graph, notes);
  // One node with a list of its web links is no graph.
  if (!nodeList && "name" in value) return undefined;
  const given = value[linkList] as unknown[];
  if (!nodeList && given.every((link) => typeof link === "string" || (isPlainObject(link) && "url" in link)))
    return undefined;
  noteOtherLists(value, [nodeList ?? "", linkList], notes);
  const nodes = nodeList ? (value[nodeList] as unknown[]).map(flattened).map(nodeOf) : [];
  return { nodes, links: given.map((link) => linkOf(flattened(link), nodes, value.directed === false)) };
}
