import type { ViewerData, ViewMemo } from "../data.ts";
import { linksAmong, type ViewLink } from "../links.ts";
import type { Shown } from "./filters.ts";
import { findPath } from "./find-path.ts";
import type { Selection } from "./state.ts";

/** The selection resolved to board records. The graph highlights `nodes` and `links`. */
export type Focus = { nodes: number[]; links: ViewLink[] } & (
  | { kind: "nothing" | "missing" }
  | { kind: "node"; node: number }
  | { kind: "link"; ends: [number, number] }
  | { kind: "memo"; memo: ViewMemo }
  | { kind: "path"; ends: [number, number] }
);

export function indexesOf(data: ViewerData, ids: string[]): number[] {
  return ids.map((id) => data.nodes.findIndex((node) => node.id === id)).filter((index) => index >= 0);
}

export function focusOf(data: ViewerData, shown: Shown, selection: Selection): Focus {
  const missing: Focus = { kind: "missing", nodes: [], links: [] };
  if (selection.memo) {
    const memo = data.memos.find(({ id }) => id === selection.memo);
    const links = memo ? linksAmong(memo.targets, shown.links).filter((link) => link.memos.includes(memo)) : [];
    return memo ? { kind: "memo", memo, nodes: memo.targets, links } : missing;
  }
  if (selection.node) {
    const [node] = indexesOf(data, [selection.node]);
    return node === undefined
      ? missing
      : { kind: "node", node, nodes: [node], links: shown.linksByNode.get(node) ?? [] };
  }
  const pair = selection.link.length > 0 ? selection.link : selection.path;
  if (pair.length === 0) return { ...missing, kind: "nothing" };
  const [a, b] = indexesOf(data, pair);
  if (a === undefined || b === undefined) return missing;
  if (pair === selection.link)
    return { kind: "link", ends: [a, b], nodes: [a, b], links: linksAmong([a, b], shown.links) };
  return { kind: "path", ends: [a, b], ...(findPath(shown.linksByNode, a, b) ?? { nodes: [a, b], links: [] }) };
}
