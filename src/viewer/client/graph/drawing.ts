import { oneLine } from "../../../text/printable.ts";
import type { Point } from "../../data.ts";
import { boundsOf, distance } from "../../layout/geometry.ts";
import { connectedness, type ViewLink } from "../../links.ts";
import { fill, setAttributes, svg } from "../dom.ts";
import type { Page } from "../page.ts";
import { kindsOn } from "../words.ts";
import { bendAround, distanceToPolyline } from "./curves.ts";
import { LinkFigure, NodeFigure } from "./figures.ts";
import { LabelSpace } from "./labels.ts";
import type { Scene } from "./scene.ts";
import type { Key } from "./symbols.ts";

export type Figure = NodeFigure | LinkFigure;

const MAX_CAPTIONED_LINKS = 45;
const ALWAYS_NAMED = 10;
const CAPTION_SIZE = 11.5;
const MAX_PIXELS_PER_UNIT = 260;
const MAX_STRETCH = 1.7;

/** Scales the scene's places to fill a frame, turned upright if the frame is tall. */
function fitToFrame(places: Map<number, Point>, [width, height]: Point): Map<number, Point> {
  const turned = [...places].map(([node, [x, y]]): [number, Point] => [node, height > width * 1.1 ? [y, x] : [x, y]]);
  const bounds = boundsOf(turned.map(([, point]) => point));
  const scaleX = Math.min(MAX_PIXELS_PER_UNIT, (width - 2 * Math.min(90, width * 0.11)) / bounds.width);
  const scaleY = Math.min(MAX_PIXELS_PER_UNIT, (height - 2 * Math.min(46, height * 0.08)) / bounds.height);
  const [kx, ky] = [Math.min(scaleX, scaleY * MAX_STRETCH), Math.min(scaleY, scaleX * MAX_STRETCH)];
  const [cx, cy] = [bounds.left + bounds.width / 2, bounds.top + bounds.height / 2];
  return new Map(turned.map(([node, [x, y]]) => [node, [width / 2 + (x - cx) * kx, height / 2 + (y - cy) * ky]]));
}

/** One scene as SVG. Zooming moves things apart and keeps their size, so more names find room. */
export class Drawing {
  readonly element: SVGGElement;
  /** The most connected first. */
  readonly nodes: NodeFigure[];
  /** The strongest first. */
  readonly links: LinkFigure[];
  readonly #page: Page;
  readonly #scene: Scene;
  readonly #captions = svg("g", { class: "captions", "aria-hidden": "true" });
  #size: Point = [0, 0];
  #isRoomy = true;
  #nameSize = 0;

  constructor(page: Page) {
    const { scene, shown } = page;
    this.#page = page;
    this.#scene = scene;
    const members = [...scene.places.keys()];
    const weightOf = (node: number): number => connectedness(shown.linksByNode.get(node));
    const heaviest = Math.max(1, ...members.map(weightOf));
    const figures = new Map(
      members.map((node) => [node, new NodeFigure(page, node, (weightOf(node) / heaviest) ** 0.7)]),
    );
    this.nodes = [...figures.values()].sort((a, b) => b.prominence - a.prominence);
    this.links = scene.links.flatMap((link) => {
      const [a, b] = [figures.get(link.a), figures.get(link.b)];
      return a && b ? [new LinkFigure(page, link, [a, b])] : [];
    });
    for (const { element, link } of this.links) element.classList.toggle("faint", !scene.backbone.has(link));
    const group = (name: string, parts: Figure[]): SVGGElement =>
      svg(
        "g",
        { role: "group", "aria-label": `${name}. Arrow keys move, Enter opens.` },
        parts.map((it) => it.element),
      );
    const names = svg(
      "g",
      {},
      this.nodes.map(({ label }) => label),
    );
    this.element = svg(
      "g",
      {},
      group("Links", this.links.toReversed()),
      this.#captions,
      group("Nodes", this.nodes),
      names,
    );
  }

  /** Places everything for a frame of this size, magnified. */
  draw(frame: Point, zoom: number, key: Key): void {
    const places = fitToFrame(this.#scene.places, frame);
    const roomEach = Math.sqrt((frame[0] * frame[1]) / this.nodes.length) * zoom;
    const largest = Math.max(9, Math.min(16, roomEach / 6));
    this.#nameSize = Math.max(10.5, Math.min(12.5, roomEach / 10));
    this.#size = [frame[0] * zoom, frame[1] * zoom];
    const roomPerLink = Math.sqrt((frame[0] * frame[1]) / (this.links.length || 1)) * zoom;
    const room = Math.min(roomEach, roomPerLink * 2.1);
    this.#isRoomy = room > 125;
    this.element.classList.toggle("crowded", room < 115);
    this.element.classList.toggle("packed", room < 50);
    for (const figure of this.nodes) {
      const [x, y] = places.get(figure.node) ?? [0, 0];
      figure.at = [x * zoom, y * zoom];
      figure.radius = largest * (0.3 + 0.7 * figure.prominence);
      figure.draw(this.#page, key);
    }
    for (const figure of this.links) {
      const [one, other] = figure.ends.map(({ node }) => key.tone(this.#page.node(node)));
      figure.element.style.setProperty("--group", key.by === "community" && one === other ? `var(--${one})` : null);
      figure.bend = bendAround(...figure.ends, this.nodes);
      figure.draw(Math.max(0.45, Math.min(1, room / 150)));
    }
  }

  /** Highlights the selection and places the labels, giving the selection's labels priority. */
  highlight(): void {
    const { focus } = this.#page;
    const litLinks = new Set(focus.links);
    const litNodes = new Set([...focus.nodes, ...focus.links.flatMap(({ a, b }) => [a, b])]);
    this.element.classList.toggle("has-focus", litNodes.size > 0);
    const mark = (element: Element, isLit: boolean, isChosen: boolean): void => {
      element.classList.toggle("lit", isLit);
      setAttributes(element, { "aria-current": isChosen && "true" });
    };
    for (const { element, label, node } of this.nodes) {
      mark(element, litNodes.has(node), focus.kind === "node" && focus.node === node);
      label.classList.toggle("lit", litNodes.has(node));
    }
    for (const { element, link } of this.links)
      mark(element, litLinks.has(link), litLinks.has(link) && focus.kind !== "node");

    const space = new LabelSpace(this.#size, getComputedStyle(document.body).fontFamily);

    for (const figure of this.nodes) space.reserve(figure);
    for (const { curve, link, markPlaces } of this.links) {
      const isPlain = this.#scene.backbone.has(link) || litLinks.has(link);
      const litWeight = focus.kind === "node" ? 4 : 20;
      const weight = litLinks.has(link) ? litWeight : link.standing === "lead" ? 1 : 4;
      space.addLine(curve, isPlain ? weight : 0.1);
      if (isPlain) for (const at of markPlaces) space.reserve({ at, radius: 5 });
    }
    const priority = ({ node }: NodeFigure): number => Number(focus.nodes.includes(node)) + Number(litNodes.has(node));
    for (const [rank, figure] of this.nodes.toSorted((a, b) => priority(b) - priority(a)).entries()) {
      const size = this.#nameSize + 3 * figure.prominence;
      const weight = figure.prominence > 0.85 || focus.nodes.includes(figure.node) ? 700 : 400;
      figure.write(space.placeName(figure.name, figure, size, weight, rank < ALWAYS_NAMED), size, weight);
    }
    this.#caption(litLinks, space);
  }

  /** The node, or else the line, nearest to a point, if one is within `reach`. */
  figureNear(point: Point, reach: number): Figure | undefined {
    const nearest = <Kind extends Figure>(figures: Kind[], gap: (figure: Kind) => number): Kind | undefined =>
      figures
        .map((figure) => ({ figure, gap: gap(figure) }))
        .filter((it) => it.gap <= reach)
        .sort((a, b) => a.gap - b.gap)[0]?.figure;
    // Where lines run close together, prefer a full-strength line to a faint one.
    const penalty = ({ link }: LinkFigure): number => (this.#scene.backbone.has(link) ? 0 : 2);
    return (
      nearest(this.nodes, ({ at, radius }) => (distance(point, at) - radius) * 2) ??
      nearest(this.links, (figure) => distanceToPolyline(point, figure.points) + penalty(figure))
    );
  }

  /** Labels every line with its kind if there is room, and otherwise only the highlighted lines. */
  #caption(litLinks: Set<ViewLink>, space: LabelSpace): void {
    const claims = this.links.filter(({ link }) => link.standing !== "lead");
    const lit = claims.filter(({ link }) => litLinks.has(link));
    const most = this.#isRoomy ? MAX_CAPTIONED_LINKS : 8;
    const captioned = [[...new Set([...lit, ...claims])], lit].find(({ length }) => length <= most) ?? [];
    const captions = captioned.map(({ link, curve, width, markPlaces }) => {
      const [first = "", ...others] = kindsOn(link);
      const text = oneLine(first, 24) + (others.length > 0 ? ` +${others.length}` : "");
      const gap = Math.max(width / 2 + (litLinks.has(link) ? 7 : 3), markPlaces.length > 0 ? 11 : 0);
      const transform = space.placeAlong(text, curve, gap, CAPTION_SIZE);
      const classes = `${link.standing}${litLinks.has(link) ? " lit" : ""}`;
      return transform && svg("text", { class: classes, transform, dy: "0.33em", "font-size": CAPTION_SIZE }, text);
    });
    fill(this.#captions, captions);
  }
}
