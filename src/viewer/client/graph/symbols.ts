import type { ViewNode } from "../../data.ts";
import { groupBy } from "../../group-by.ts";
import { type Caution, connectedness, type Standing } from "../../links.ts";
import { svg } from "../dom.ts";
import type { Page } from "../page.ts";
import { capitalised, humanise } from "../words.ts";

/** The stylesheet has this many colours, and a grey for the rest. */
const COLOURS = 7;
const GREY = "tone-rest";
const CROSS = "M-3-3L3 3M3-3L-3 3";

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

/** Assigns colours and shapes. They stay the same when filters hide part of the initial graph. */
export function keyOf(page: Page): Key {
  const { nodes, opening } = page.data;
  const kinds = commonestFirst(nodes, (node) => node.kind);
  const shape = (node: ViewNode, radius: number): string => outline(kinds.indexOf(node.kind ?? ""), radius);
  const toneAt = (rank: number): string => (rank >= 0 && rank < COLOURS ? `tone-${rank}` : GREY);
  // A large graph is coloured by community, and shapes still show the kinds.
  const kindsSayMore = kinds.length > 1 && opening.length <= 40;
  if (page.state.colour === "kind" || (page.state.colour !== "community" && kindsSayMore)) {
    const tone = (node: ViewNode): string => toneAt(kinds.indexOf(node.kind ?? ""));
    const caption = (node: ViewNode): string =>
      tone(node) === GREY ? "Others" : capitalised(humanise(node.kind ?? ""));
    return { by: "kind", tone, shape, caption };
  }
  const [opened, drawn] = [new Set(opening.map(([node]) => node)), [...page.scene.places.keys()]];
  // When nodes outside the initial graph are drawn, colour by those drawn, or most would be grey.
  const coloured = drawn.every((node) => opened.has(node)) ? [...opened] : drawn;
  const communities = commonestFirst(
    coloured.map((node) => page.node(node)),
    (node) => node.community,
  );
  const weight = (node: number): number => connectedness(page.whole.linksByNode.get(node));
  const leaders = communities.slice(0, COLOURS).map((community) => {
    const members = page.whole.nodes.filter((node) => page.node(node).community === community);
    return page.node(members.reduce((best, node) => (weight(node) > weight(best) ? node : best))).name;
  });
  const rankOf = (node: ViewNode): number => communities.indexOf(node.community ?? -1);
  const caption = (node: ViewNode): string => leaders[rankOf(node)] ?? "Others";
  return { by: "community", tone: (node) => toneAt(rankOf(node)), shape, caption };
}

export function lineWidth(sources: number): number {
  return 1.8 + 1.2 * Math.log2(Math.min(16, Math.max(1, sources)));
}

export function swatch(key: Key, node: ViewNode): SVGElement {
  const path = svg("path", { class: `shape ${key.tone(node)}`, d: key.shape(node, 5.5) });
  return svg("svg", { class: "swatch", viewBox: "-7 -7 14 14", "aria-hidden": "true" }, path);
}

/** The badge on a line that carries a denial, an allegation or a doubt. */
export function cautionMark(standing: Caution): SVGGElement {
  const sign =
    standing === "denied"
      ? svg("path", { d: CROSS })
      : svg("text", { dy: "0.36em" }, standing === "alleged" ? "?" : "!");
  return svg("g", { class: `mark ${standing}` }, svg("circle", { r: 7 }), sign);
}

/** A short stretch of line, as the graph draws it. */
export function lineSample(standing: Standing, sources = 1.5): SVGElement {
  const line = ["band", "line"].map((part) => svg("path", { class: part, d: "M-13 0H13" }));
  const sample = svg("g", { class: `stroke ${standing}` }, line);
  sample.style.setProperty("--width", `${lineWidth(sources)}px`);
  const mark = (standing === "denied" || standing === "alleged" || standing === "doubtful") && cautionMark(standing);
  return svg("svg", { class: "sample", viewBox: "-16 -8 32 16", "aria-hidden": "true" }, sample, mark);
}
