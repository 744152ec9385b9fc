// The SVG elements that stand for nodes and links.
import { oneLine, plural } from "../../../text/printable.ts";
import type { Point } from "../../data.ts";
import { distance } from "../../layout/geometry.ts";
import { cautionsOn, type ViewLink } from "../../links.ts";
import { fill, setAttributes, svg } from "../dom.ts";
import type { Page } from "../page.ts";
import { describeLink, pairName } from "../words.ts";
import { type Curve, curveBetween, type Disc, pointOn, polyline, towards } from "./curves.ts";
import { LINE_HEIGHT, type NameLabel } from "./labels.ts";
import { cautionMark, type Key, lineWidth } from "./symbols.ts";

export class NodeFigure implements Disc {
  readonly node: number;
  readonly name: string;
  /** From 0 to 1: its connectedness relative to the other nodes drawn. */
  readonly prominence: number;
  readonly element: SVGGElement;
  readonly label = svg("text", { class: "name", "aria-hidden": "true" });
  at: Point = [0, 0];
  radius = 0;
  readonly #shape = svg("path");
  readonly #ring = svg("circle", { class: "ring" });

  constructor(page: Page, node: number, prominence: number) {
    const { id, name } = page.node(node);
    const links = page.shown.linksByNode.get(node) ?? [];
    this.node = node;
    this.name = oneLine(name, 44);
    this.prominence = prominence;
    const label = `${name}, ${plural(links.length, "link")}`;
    const attributes = { class: "node", role: "button", tabindex: -1, "aria-label": label, "data-node": id };
    this.element = svg("g", attributes, this.#ring, this.#shape);
  }

  draw(page: Page, key: Key): void {
    const node = page.node(this.node);
    for (const part of [this.element, this.label]) part.setAttribute("transform", `translate(${this.at.join(" ")})`);
    setAttributes(this.#shape, { class: `shape ${key.tone(node)}`, d: key.shape(node, this.radius) });
    setAttributes(this.#ring, { r: this.radius * 1.1 + 5 });
  }

  write(label: NameLabel | undefined, size: number, weight: number): void {
    const [x, y] = label?.offset ?? [0, 0];
    setAttributes(this.label, { "font-size": size, "font-weight": weight, "text-anchor": label?.anchor });
    fill(
      this.label,
      label?.lines.map((line, at) => svg("tspan", { x, y: y + at * size * LINE_HEIGHT }, line)),
    );
  }
}

function arrowhead(tip: Point, base: Point): string {
  const [dx, dy] = [(tip[0] - base[0]) * 0.42, (tip[1] - base[1]) * 0.42];
  return `M${tip}L${base[0] - dy},${base[1] + dx}L${base[0] + dy},${base[1] - dx}Z`;
}

export class LinkFigure {
  readonly link: ViewLink;
  readonly ends: [NodeFigure, NodeFigure];

  readonly element: SVGGElement;
  readonly #marks: SVGGElement[];
  /** Where the badges are. */
  markPlaces: Point[] = [];
  width = 0;
  bend = 0;
  curve: Curve;
  points: Point[] = [];
  readonly #glow = svg("path", { class: "glow" });
  readonly #band = svg("path", { class: "band" });
  readonly #line = svg("path", { class: "line" });
  readonly #arrows = svg("path", { class: "arrow" });

  constructor(page: Page, link: ViewLink, ends: [NodeFigure, NodeFigure]) {
    this.link = link;
    this.ends = ends;

    this.curve = curveBetween(ends[0].at, ends[1].at, 0);
    this.#marks = cautionsOn(link).map(cautionMark);
    const [a, b] = [page.node(link.a), page.node(link.b)];
    const attributes = {
      class: `link stroke ${link.standing}`,
      role: "button",
      tabindex: -1,
      "aria-label": `${pairName(page, link)}: ${describeLink(link)}`,
      "data-link": `${a.id} ${b.id}`,
    };
    this.element = svg(
      "g",
      attributes,
      this.#glow,
      link.standing === "lead" && this.#band,
      this.#line,
      this.#arrows,
      this.#marks,
    );
  }

  /** `scale` is below 1 where the picture is crowded. */
  draw(scale: number): void {
    this.width = lineWidth(this.link.thickness) * scale;
    this.element.style.setProperty("--width", `${this.width}px`);
    const [a, b] = this.ends;
    const [, control] = curveBetween(a.at, b.at, this.bend);
    const end = (figure: NodeFigure, hasArrow: boolean): { tip: Point; stop: Point; arrow: string } => {
      const tip = towards(figure.at, control, figure.radius + 3);
      if (!hasArrow) return { tip, stop: tip, arrow: "" };
      const base = towards(figure.at, control, figure.radius + 3 + 6.5 * scale + this.width * 1.6);
      return { tip, stop: base, arrow: arrowhead(tip, base) };
    };
    const [from, to] = [end(a, this.link.pointsToA), end(b, this.link.pointsToB)];
    this.curve = [from.stop, control, to.stop];
    this.points = polyline(this.curve);
    this.#glow.setAttribute("d", `M${from.tip}Q${control} ${to.tip}`);
    for (const path of [this.#band, this.#line]) path.setAttribute("d", `M${from.stop}Q${control} ${to.stop}`);
    this.#arrows.setAttribute("d", from.arrow + to.arrow);
    const spacing = (8 + 8 * scale) / (distance(from.stop, to.stop) || 1);
    this.markPlaces = this.#marks.map((mark, at) => {
      const place = pointOn(this.curve, 0.5 + (at - (this.#marks.length - 1) / 2) * spacing);
      mark.setAttribute("transform", `translate(${place}) scale(${(1 + scale) / 2})`);
      return place;
    });
  }
}
