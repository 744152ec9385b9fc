import { groupBy } from "../../text/group-by.ts";
import type { ViewNode } from "../data.ts";
import { connectedness, type ViewLink } from "../links.ts";
import { capitalised, humanise } from "../words.ts";

/** The themes have this many colours, and a grey for the rest. */
const COLOURS = 7;
const GREY = "tone-rest";
export const CROSS = "M-3-3L3 3M3-3L-3 3";

export interface Key {
  by: "kind" | "community";
  tone(node: ViewNode): string;
  /** Kinds differ in shape too, for readers who cannot tell the colours apart. */
  shape(node: ViewNode, radius: number): string;
  /** What the legend calls the node's colour. */
  caption(node: ViewNode): string;
}

function outline(shape: number, r: number): string {
  const polygon = (corners: number, reach: number, turn: number): string => {
    const angles = Array.from({ length: corners }, (_, at) => ((at + turn) / corners) * 2 * Math.PI);
    return `M${angles.map((it) => `${reach * Math.sin(it)} ${-reach * Math.cos(it)}`).join("L")}Z`;
  };
  const polygons = [
    polygon(4, r * 1.25, 0.5),
    polygon(4, r * 1.2, 0),
    polygon(3, r * 1.25, 0),
    polygon(6, r * 1.08, 0),
  ];
  return polygons[shape - 1] ?? `M${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0Z`;
}

function commonestFirst<Value>(nodes: ViewNode[], read: (node: ViewNode) => Value | undefined): Value[] {
  const groups = [...groupBy(nodes, read)].sort((a, b) => b[1].length - a[1].length);
  return groups.flatMap(([value]) => (value === undefined ? [] : [value]));
}

/** Assigns shapes, and colours to suit the nodes in `coloured`. `by` is the reader's choice, if any. */
export function keyOf(nodes: ViewNode[], coloured: number[], linksByNode: Map<number, ViewLink[]>, by = ""): Key {
  const kinds = commonestFirst(nodes, (node) => node.kind);
  const shape = (node: ViewNode, radius: number): string => outline(kinds.indexOf(node.kind ?? ""), radius);
  const toneAt = (rank: number): string => (rank >= 0 && rank < COLOURS ? `tone-${rank}` : GREY);
  // A large graph is coloured by community, and shapes still show the kinds.
  const kindsSayMore = kinds.length > 1 && coloured.length <= 40;
  if (by === "kind" || (by !== "community" && kindsSayMore)) {
    const tone = (node: ViewNode): string => toneAt(kinds.indexOf(node.kind ?? ""));
    const caption = (node: ViewNode): string =>
      tone(node) === GREY ? "Others" : capitalised(humanise(node.kind ?? ""));
    return { by: "kind", tone, shape, caption };
  }
  const communities = commonestFirst(
    coloured.flatMap((node) => nodes[node] ?? []),
    (node) => node.community,
  );
  const weight = (node: number): number => connectedness(linksByNode.get(node));
  const leaders = communities.slice(0, COLOURS).map((community) => {
    const members = coloured.filter((node) => nodes[node]?.community === community);
    return nodes[members.reduce((best, node) => (weight(node) > weight(best) ? node : best))]?.name;
  });
  const rankOf = (node: ViewNode): number => communities.indexOf(node.community ?? -1);
  const caption = (node: ViewNode): string => leaders[rankOf(node)] ?? "Others";
  return { by: "community", tone: (node) => toneAt(rankOf(node)), shape, caption };
}

export function lineWidth(sources: number): number {
  return 1.8 + 1.2 * Math.log2(Math.min(16, Math.max(1, sources)));
}
