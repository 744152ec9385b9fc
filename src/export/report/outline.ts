import type { MemoHead } from "../../board/memo-list.ts";
import type { Node } from "../../board/records.ts";
import { weightOf } from "../columns.ts";
import type { Selection } from "../selection.ts";

/** The memos on one set of nodes. */
export interface ReportLink {
  nodes: Node[];
  claims: MemoHead[];
  leads: MemoHead[];
  weight: number;
}

export interface Chapter {
  node: Node;
  links: ReportLink[];
  /** Those under whom its other links are told. */
  toldUnder: Node[];
}

/** Yields nothing of use: it reads every memo, and lets the writer check for cancellation meanwhile. */
export function* linksOf(selection: Selection): Generator<undefined, ReportLink[]> {
  const links = new Map<string, ReportLink>();
  for (const head of selection.heads) {
    const [memo] = selection.memos([head]);
    if (!memo) continue;
    const key = head.targetNodeIds.toSorted().join("\n");
    const link = links.get(key) ?? { nodes: memo.targets, claims: [], leads: [], weight: 0 };
    links.set(key, link);
    link[memo.lead ? "leads" : "claims"].push(head);
    link.weight += weightOf(memo);
    yield;
  }
  return [...links.values()].sort((a, b) => b.weight - a.weight);
}

/** The nodes in order of weight, those asked for first. Each link is told once, under the first of its nodes. */
export function chaptersOf(links: ReportLink[], focus: Node[]): Chapter[] {
  const weights = new Map<Node, number>();
  for (const { nodes, weight } of links) for (const node of nodes) weights.set(node, (weights.get(node) ?? 0) + weight);
  const byWeight = [...weights].sort(([a, one], [b, other]) => other - one || a.name.localeCompare(b.name));
  const order = [...new Set([...focus, ...byWeight.map(([node]) => node)])];
  const chapters = new Map(
    order.map((node, place) => [node, { place, node, links: [] as ReportLink[], toldUnder: new Set<Node>() }]),
  );
  for (const link of links) {
    const [first, ...others] = link.nodes.flatMap((node) => chapters.get(node) ?? []).sort((a, b) => a.place - b.place);
    if (!first) continue;
    // What is said of a node alone opens its chapter.
    first.links[others.length === 0 ? "unshift" : "push"](link);
    for (const other of others) other.toldUnder.add(first.node);
  }
  return [...chapters.values()].map(({ node, links: own, toldUnder }) => ({
    node,
    links: own,
    toldUnder: [...toldUnder],
  }));
}
