import type { Point } from "../../data.ts";
import { distanceToPolyline } from "../../figure/curves.ts";
import type { Key } from "../../figure/key.ts";
import { LabelSpace, type Measure } from "../../figure/labels.ts";
import { CAPTION_SIZE, type Picture, pictureOf, placeCaption, placeNames } from "../../figure/picture.ts";
import type { Scene } from "../../figure/scene.ts";
import { distance } from "../../layout/geometry.ts";
import { connectedness, type ViewLink } from "../../links.ts";
import { fill, setAttributes, svg } from "../dom.ts";
import type { Page } from "../page.ts";
import { LinkFigure, NodeFigure } from "./figures.ts";

export type Figure = NodeFigure | LinkFigure;

const MAX_CAPTIONED_LINKS = 45;
const ALWAYS_NAMED = 10;
const ZOOM_BUTTONS: Point = [112, 34];
const measuringContext = document.createElement("canvas").getContext("2d");

function measureIn(family: string): Measure {
  return (text, size, style) => {
    if (!measuringContext) return text.length * 8;
    measuringContext.font = `${style} ${size}px ${family}`;
    return measuringContext.measureText(text).width;
  };
}

/** One scene as SVG. */
export class Drawing {
  readonly element: SVGGElement;
  /** The most connected first. */
  readonly nodes: NodeFigure[];
  /** The strongest first. */
  readonly links: LinkFigure[];
  readonly #page: Page;
  readonly #scene: Scene;
  readonly #figureOf: Map<number, NodeFigure>;
  readonly #captions = svg("g", { class: "captions", "aria-hidden": "true" });
  #size: Point = [0, 0];
  #picture: Picture | undefined;

  constructor(page: Page) {
    const { scene, shown } = page;
    this.#page = page;
    this.#scene = scene;
    const weights = new Map(scene.nodes.map((node) => [node, connectedness(shown.linksByNode.get(node))]));
    this.nodes = [...weights].sort((a, b) => b[1] - a[1]).map(([node]) => new NodeFigure(page, node));
    this.#figureOf = new Map(this.nodes.map((figure) => [figure.node, figure]));
    this.links = scene.links.map((link) => new LinkFigure(page, link));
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
  draw(frame: Point, zoom: number, key: Key, pins: Map<number, Point>): void {
    const page = this.#page;
    const picture = pictureOf({ ...page.subject, pins }, frame, zoom);
    this.#picture = picture;
    this.#size = [frame[0] * zoom, frame[1] * zoom];
    this.element.classList.toggle("crowded", picture.room < 115);
    this.element.classList.toggle("packed", picture.room < 50);
    for (const spot of picture.spots) this.#figureOf.get(spot.node)?.draw(page, key, spot, pins.has(spot.node));
    for (const [at, line] of picture.lines.entries()) {
      const [one, other] = [line.link.a, line.link.b].map((node) => key.tone(page.node(node)));
      const group = key.by === "community" && one === other ? `var(--${one})` : null;
      this.links[at]?.element.style.setProperty("--group", group);
      this.links[at]?.draw(line, picture.scale);
    }
  }

  /** Highlights the selection and places the labels, giving the selection's labels priority. */
  highlight(): void {
    if (!this.#picture) return;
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

    const space = new LabelSpace(this.#size, measureIn(getComputedStyle(document.body).fontFamily), ZOOM_BUTTONS);
    const emphasis = { nodes: focus.nodes, links: litLinks, alwaysNamed: ALWAYS_NAMED };
    for (const name of placeNames(this.#picture, space, emphasis)) this.#figureOf.get(name.spot.node)?.write(name);
    this.#caption(this.#picture, litLinks, space);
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
  #caption({ lines, room }: Picture, litLinks: Set<ViewLink>, space: LabelSpace): void {
    const claims = lines.filter(({ link }) => link.standing !== "lead");
    const lit = claims.filter(({ link }) => litLinks.has(link));
    const most = room > 125 ? MAX_CAPTIONED_LINKS : 8;
    const captioned = [[...new Set([...lit, ...claims])], lit].find(({ length }) => length <= most) ?? [];
    const captions = captioned.map((line) => {
      const isLit = litLinks.has(line.link);
      const { text, transform } = placeCaption(line, space, isLit ? 7 : 3) ?? {};
      const classes = `${line.link.standing}${isLit ? " lit" : ""}`;
      return transform && svg("text", { class: classes, transform, dy: "0.33em", "font-size": CAPTION_SIZE }, text);
    });
    fill(this.#captions, captions);
  }
}
