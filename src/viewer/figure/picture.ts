// Where everything in a scene goes. The page and the printed figure both draw from this.
import { oneLine } from "../../text/printable.ts";
import type { Point, ViewNode } from "../data.ts";
import { distance } from "../layout/geometry.ts";
import { type Caution, cautionsOn, connectedness, type ViewLink } from "../links.ts";
import { kindsOn } from "../words.ts";
import { bendAround, type Curve, curveBetween, type Disc, pointOn, towards } from "./curves.ts";
import { fitToFrame } from "./frame.ts";
import { lineWidth } from "./key.ts";
import type { LabelSpace, NameLabel } from "./labels.ts";
import type { Scene } from "./scene.ts";

export const CAPTION_SIZE = 11.5;

export interface Spot extends Disc {
  node: number;
  name: string;
  /** From 0 to 1: its connectedness relative to the other nodes drawn. */
  prominence: number;
}

export interface Line {
  link: ViewLink;
  isFaint: boolean;
  width: number;
  /** Up to the arrowheads. */
  curve: Curve;
  /** From tip to tip. */
  whole: Curve;
  /** An SVG path. */
  arrows: string;
  marks: { caution: Caution; at: Point }[];
}

export interface Picture {
  /** The most connected first. */
  spots: Spot[];
  /** The strongest first. */
  lines: Line[];
  /** About how many pixels lie between one thing and the next. */
  room: number;
  /** Below 1 where it is crowded. */
  scale: number;
  nameSize: number;
}

/** A scene with what is known of its nodes. */
export interface Subject {
  nodes: ViewNode[];
  scene: Scene;
  linksByNode: Map<number, ViewLink[]>;
  pins: Map<number, Point>;
}

export interface Name {
  spot: Spot;
  /** Undefined where there is no room for it. */
  label?: NameLabel;
  size: number;
  isBold: boolean;
}

export function pathOf([from, control, to]: Curve): string {
  return `M${from}Q${control} ${to}`;
}

function arrowhead(tip: Point, base: Point): string {
  const [dx, dy] = [(tip[0] - base[0]) * 0.42, (tip[1] - base[1]) * 0.42];
  return `M${tip}L${base[0] - dy},${base[1] + dx}L${base[0] + dy},${base[1] - dx}Z`;
}

function lineBetween(link: ViewLink, a: Spot, b: Spot, spots: Spot[], scale: number): Omit<Line, "isFaint"> {
  const width = lineWidth(link.thickness) * scale;
  const [, control] = curveBetween(a.at, b.at, bendAround(a, b, spots));
  const end = ({ at, radius }: Spot, hasArrow: boolean): { tip: Point; stop: Point; arrow: string } => {
    const tip = towards(at, control, radius + 3);
    if (!hasArrow) return { tip, stop: tip, arrow: "" };
    const base = towards(at, control, radius + 3 + 6.5 * scale + width * 1.6);
    return { tip, stop: base, arrow: arrowhead(tip, base) };
  };
  const [from, to] = [end(a, link.pointsToA), end(b, link.pointsToB)];
  const curve: Curve = [from.stop, control, to.stop];
  const spacing = (8 + 8 * scale) / (distance(from.stop, to.stop) || 1);
  const marks = cautionsOn(link).map((caution, at, all) => {
    return { caution, at: pointOn(curve, 0.5 + (at - (all.length - 1) / 2) * spacing) };
  });
  return { link, width, curve, whole: [from.tip, control, to.tip], arrows: from.arrow + to.arrow, marks };
}

/** Zooming moves things apart and keeps their size, so more names find room. */
export function pictureOf({ nodes, scene, linksByNode, pins }: Subject, frame: Point, zoom: number): Picture {
  const places = fitToFrame(scene.places, pins, frame);
  const roomFor = (count: number): number => Math.sqrt((frame[0] * frame[1]) / (count || 1)) * zoom;
  const roomEach = roomFor(scene.nodes.length);
  const room = Math.min(roomEach, roomFor(scene.links.length) * 2.1);
  const scale = Math.max(0.45, Math.min(1, room / 150));
  const largest = Math.max(9, Math.min(16, roomEach / 6));
  const weights = scene.nodes.map((node) => connectedness(linksByNode.get(node)));
  const heaviest = Math.max(1, ...weights);
  const spots = scene.nodes.map((node, at): Spot => {
    const [x, y] = places.get(node) ?? [0, 0];
    const prominence = ((weights[at] ?? 0) / heaviest) ** 0.7;
    const name = oneLine(nodes[node]?.name ?? "", 44);
    return { node, name, prominence, at: [x * zoom, y * zoom], radius: largest * (0.3 + 0.7 * prominence) };
  });
  const spotOf = new Map(spots.map((spot) => [spot.node, spot]));
  const lines = scene.links.flatMap((link) => {
    const [a, b] = [spotOf.get(link.a), spotOf.get(link.b)];
    return a && b ? [{ ...lineBetween(link, a, b, spots, scale), isFaint: !scene.backbone.has(link) }] : [];
  });
  const nameSize = Math.max(10.5, Math.min(12.5, roomEach / 10));
  return { spots: spots.sort((a, b) => b.prominence - a.prominence), lines, room, scale, nameSize };
}

interface Emphasis {
  /** These are named first, in bold. */
  nodes: number[];
  /** Names keep off these most of all. */
  links: Set<ViewLink>;
  /** How many names may cover a node rather than be left out. */
  alwaysNamed: number;
}

export function placeNames({ spots, lines, nameSize }: Picture, space: LabelSpace, emphasis: Emphasis): Name[] {
  for (const spot of spots) space.reserve(spot);
  for (const { curve, link, marks, isFaint } of lines) {
    const isLit = emphasis.links.has(link);
    const weight = isLit && emphasis.nodes.length > 1 ? 20 : link.standing === "lead" && !isLit ? 1 : 4;
    space.addLine(curve, isLit || !isFaint ? weight : 0.1);
    if (isLit || !isFaint) for (const { at } of marks) space.reserve({ at, radius: 5 });
  }
  const ends = new Set([...emphasis.links].flatMap(({ a, b }) => [a, b]));
  const priority = ({ node }: Spot): number => (emphasis.nodes.includes(node) ? 2 : Number(ends.has(node)));
  return spots
    .toSorted((a, b) => priority(b) - priority(a))
    .map((spot, rank) => {
      const size = nameSize + 3 * spot.prominence;
      const isBold = spot.prominence > 0.85 || emphasis.nodes.includes(spot.node);
      return { spot, size, isBold, label: space.placeName(spot.name, spot, size, isBold, rank < emphasis.alwaysNamed) };
    });
}

/** A line's kind, and the SVG transform that sets it on the line, or a `margin` beside it. Undefined where there is no room. */
export function placeCaption(
  { link, curve, width, marks }: Line,
  space: LabelSpace,
  margin?: number,
): { text: string; transform: string } | undefined {
  const [first = "", ...others] = kindsOn(link);
  const text = oneLine(first, 24) + (others.length > 0 ? ` +${others.length}` : "");
  const transform = space.placeAlong(
    text,
    curve,
    margin && Math.max(width / 2 + margin, marks.length > 0 ? 11 : 0),
    CAPTION_SIZE,
  );
  return transform ? { text, transform } : undefined;
}
