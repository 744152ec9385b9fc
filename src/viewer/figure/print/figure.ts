import { oneLine, plural } from "../../../text/printable.ts";
import type { Point } from "../../data.ts";
import { boundsOf } from "../../layout/geometry.ts";
import { cautionsOn, linksByNode, type ViewLink } from "../../links.ts";
import { pointOn } from "../curves.ts";
import type { Key } from "../key.ts";
import { LabelSpace, LINE_HEIGHT } from "../labels.ts";
import {
  CAPTION_SIZE,
  type Name,
  type Picture,
  pathOf,
  pictureOf,
  placeCaption,
  placeNames,
  type Subject,
} from "../picture.ts";
import type { Scene } from "../scene.ts";
import { INK, mark, STROKES, shape, stroke } from "./ink.ts";
import { tag, words } from "./markup.ts";
import { printedLegend } from "./printed-legend.ts";
import { printedWidth, SANS, wrapped } from "./text-width.ts";

export interface FigureOptions {
  title: string;
  /** Sentences for the foot, on what the picture shows. */
  notes: string[];
  key: Key;
  /** The frame in which the pins were set. */
  frame: Point;
}

export interface Figure {
  svg: string;
  size: Point;
  /** What it leaves out, which its foot also says. */
  omissions: string[];
}

const MARGIN = 32;
const NARROWEST = 560;
const PIXELS_A_NODE = 160;
const NAME_SIZE = 14.5;
const MOST_CAPTIONS = 120;

/** A printed line says one thing, so that its arrow and its signs are about its label. */
function mainKindOf(link: ViewLink): ViewLink {
  const kind = link.kinds[0]?.kind;
  return { ...link, kinds: link.kinds.slice(0, 1), memos: link.memos.filter((memo) => memo.kind === kind) };
}

/** Leaves out rejected links, faint leads, and the nodes that then have no link and no pin. */
function forPrint({ scene, pins }: Subject): { scene: Scene; leads: number } {
  const standing = scene.links.filter((link) => link.standing !== "rejected");
  const links = standing.filter((link) => link.standing !== "lead" || scene.backbone.has(link));
  const linked = linksByNode(links);
  const printed = links.map(mainKindOf);
  const nodes = scene.nodes.filter((node) => links.length === 0 || linked.has(node) || pins.has(node));
  const backbone = new Set(printed.filter((_, at) => scene.backbone.has(links[at] as ViewLink)));
  return { scene: { ...scene, nodes, links: printed, backbone }, leads: standing.length - links.length };
}

function cornersOf({ spot, label, size, isBold }: Name): Point[] {
  const [x, y] = spot.at;
  const reach = spot.radius * 1.25;
  const corners: Point[] = [
    [x - reach, y - reach],
    [x + reach, y + reach],
  ];
  if (!label) return corners;
  const width = Math.max(...label.lines.map((line) => printedWidth(line, size, isBold ? "bold" : "normal")));
  const left = x + label.offset[0] - width * { start: 0, middle: 0.5, end: 1 }[label.anchor];
  const top = y + label.offset[1] - size;
  return [...corners, [left, top], [left + width, top + label.lines.length * size * LINE_HEIGHT]];
}

/** Text over a copy of itself in the paper's colour, which clears the lines behind it. */
function withHalo(texts: (isHalo: boolean) => string[]): string[] {
  const halo = { fill: INK.paper, stroke: INK.paper, "stroke-width": 5, "stroke-linejoin": "round" };
  return [tag("g", { ...halo, "aria-hidden": "true" }, texts(true)), ...texts(false)];
}

function nameText({ spot, label, size, isBold }: Name): string {
  if (!label) return "";
  const [x, y] = [spot.at[0] + label.offset[0], spot.at[1] + label.offset[1]];
  // The space between two lines goes on the side where it does not shift one.
  const [first = "", second] = label.lines;
  const spaced = !second ? [first] : label.anchor === "end" ? [first, ` ${second}`] : [`${first} `, second];
  const lines = spaced.map((line, at) => words("tspan", { x, y: y + at * size * LINE_HEIGHT }, line));
  return tag("text", { "font-size": size, "font-weight": isBold && "bold", "text-anchor": label.anchor }, lines);
}

function graphMarkup(
  { nodes }: Subject,
  { spots, lines }: Picture,
  names: Name[],
  space: LabelSpace,
  key: Key,
): string[] {
  const captions = lines
    .filter(({ link }) => link.standing !== "lead")
    .slice(0, MOST_CAPTIONS)
    .flatMap((line) => {
      const caption = placeCaption(line, space) ?? placeCaption(line, space, 2);
      const { standing } = line.link;
      return caption ? [{ ...caption, fill: standing === "claim" ? INK.muted : STROKES[standing].colour }] : [];
    });
  return [
    tag(
      "g",
      { id: "links" },
      lines
        .toReversed()
        .map(({ link, curve, width, arrows, isFaint }) =>
          tag("g", { opacity: isFaint && 0.35 }, stroke(link.standing, pathOf(curve), width, arrows)),
        ),
      lines.flatMap(({ marks }) => marks.map(({ caution, at }) => mark(caution, at))),
    ),
    tag(
      "g",
      { id: "labels", "font-size": CAPTION_SIZE, "font-style": "italic", "text-anchor": "middle" },
      withHalo((isHalo) =>
        captions.map(({ text, transform, fill }) => words("text", { transform, y: 3.8, fill: !isHalo && fill }, text)),
      ),
    ),
    tag(
      "g",
      { id: "nodes" },
      spots.flatMap(({ node, at, radius }) => (nodes[node] ? shape(key, nodes[node], at, radius) : [])),
    ),
    tag(
      "g",
      { id: "names" },
      withHalo(() => names.map(nameText)),
    ),
  ];
}

/** The graph as an SVG file for print, with its title, its legend and what it leaves out. */
export function printFigure(subject: Subject, { title, notes, key, frame }: FigureOptions): Figure {
  const { scene, leads } = forPrint(subject);
  const zoom = Math.max(1, PIXELS_A_NODE * Math.sqrt(scene.nodes.length / (frame[0] * frame[1])));
  const picture = pictureOf({ ...subject, scene, linksByNode: linksByNode(scene.links) }, frame, zoom);
  picture.nameSize = NAME_SIZE;
  const space = new LabelSpace([frame[0] * zoom, frame[1] * zoom], printedWidth, [0, 0]);
  const names = placeNames(picture, space, { nodes: [], links: new Set(), alwaysNamed: scene.nodes.length });
  const graph = graphMarkup(subject, picture, names, space, key);
  const corners = [...names.flatMap(cornersOf), ...picture.lines.map(({ curve }) => pointOn(curve, 0.5))];
  const bounds = boundsOf(corners.length > 0 ? corners : [[0, 0]]);

  const unlinked = subject.scene.nodes.length - scene.nodes.length;
  const cautions = subject.scene.links.filter((it) => cautionsOn(it).length > cautionsOn(mainKindOf(it)).length).length;
  const omitted = [
    [subject.scene.places.size - subject.scene.nodes.length, "hidden name", "hidden names"],
    [unlinked, "name with no link here", "names with no link here"],
    [leads, "weaker lead", "weaker leads"],
    [cautions, "pair’s other allegations or denials", "pairs’ other allegations or denials"],
    [subject.scene.linksLeftOut, "weak link", "weak links"],
    [names.filter(({ label }) => !label).length, "label with no room", "labels with no room"],
  ] as const;
  const list = omitted.flatMap(([count, one, many]) => (count > 0 ? plural(count, one, many) : []));
  const omissions = list.length > 0 ? [`Not shown: ${list.join("; ")}.`] : [];
  const hasMoreKinds = subject.scene.links.some(
    ({ memos }) => new Set(memos.flatMap((it) => (it.lead ? [] : [it.kind]))).size > 1,
  );
  const foot = [
    hasMoreKinds ? "A line is labelled with its main kind of link. Its width counts the sources of every kind." : "",
    ...notes,
    ...omissions,
  ];

  const width = Math.ceil(Math.max(NARROWEST, bounds.width));
  let y = MARGIN;
  const paragraph = (text: string, size: number, isTitle: boolean): string[] =>
    wrapped(text, width, size, isTitle ? "bold" : "normal").map((line) => {
      y += size * 1.35;
      const look = isTitle ? { "font-weight": "bold" } : { fill: INK.muted };
      return words("text", { x: MARGIN, y: y - size * 0.35, "font-size": size, ...look }, line);
    });
  const block = (markup: string[], [left, top]: Point, height: number, gap: number, id: string): string => {
    y += gap + height;
    return tag("g", { id, transform: `translate(${MARGIN + left} ${y - height + top})` }, markup);
  };
  const legend = printedLegend(
    scene,
    scene.nodes.flatMap((node) => subject.nodes[node] ?? []),
    key,
    width,
  );
  const parts = [
    ...paragraph(oneLine(title, 200), 22, true),
    block(graph, [(width - bounds.width) / 2 - bounds.left, -bounds.top], bounds.height, 24, "graph"),
    block([tag("path", { d: `M0 0H${width}`, stroke: INK.rule })], [0, -8], 8, 36, "rule"),
    block(legend.markup, [0, -4], legend.height, 4, "legend"),
    ...paragraph(foot.join(" "), 11.5, false),
  ];
  const size: Point = [width + 2 * MARGIN, Math.ceil(y + MARGIN)];
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    width: size[0],
    height: size[1],
    viewBox: `0 0 ${size.join(" ")}`,
  };
  const svg = tag(
    "svg",
    { ...root, "font-family": SANS, fill: INK.text },
    words("title", {}, title),
    tag("rect", { width: size[0], height: size[1], fill: INK.paper }),
    parts,
  );
  return { svg: `<?xml version="1.0" encoding="UTF-8"?>\n<!-- Exported by corkboard. -->\n${svg}\n`, size, omissions };
}
