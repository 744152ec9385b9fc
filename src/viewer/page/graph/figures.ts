// The SVG elements that stand for nodes and links.
import { oneLine, plural } from "../../../text/printable.ts";
import type { Point } from "../../data.ts";
import { type Link, standingOf } from "../../links.ts";
import { fill, setAttributes, svg } from "../dom.ts";
import type { Page } from "../page.ts";
import { describeLink, pairName } from "../words.ts";
import { type Curve, curveBetween, type Disc, pointOn, polyline, towards } from "./curves.ts";
import { LINE_HEIGHT, type NameLabel } from "./labels.ts";
import { doubtMark, type Key, lineWidth } from "./symbols.ts";

export class NodeFigure implements Disc {
  readonly node: number;
  readonly name: string;
  /** From 0 to 1: how connected it is beside the others. */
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
  readonly link: Link;
  readonly ends: [NodeFigure, NodeFigure];
  readonly width: number;
  readonly element: SVGGElement;
  /** Where each badge goes along the line. */
  readonly marks: { element: SVGGElement; t: number }[];
  bend = 0;
  curve: Curve;
  points: Point[] = [];
  readonly #glow = svg("path", { class: "glow" });
  readonly #line = svg("path", { class: "line" });
  readonly #arrows = svg("path", { class: "arrow" });

  constructor(page: Page, link: Link, ends: [NodeFigure, NodeFigure], thinning: number) {
    this.link = link;
    this.ends = ends;
    this.width = lineWidth(link.sources) * thinning;
    this.curve = curveBetween(ends[0].at, ends[1].at, 0);
    const doubts = (["denied", "alleged"] as const).filter((it) => link.memos.some((memo) => standingOf(memo) === it));
    this.marks = doubts.map((it, at) => ({ element: doubtMark(it), t: doubts.length === 1 ? 0.5 : 0.42 + at * 0.16 }));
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
      this.#line,
      this.#arrows,
      this.marks.map(({ element }) => element),
    );
    this.element.style.setProperty("--width", `${this.width}px`);
  }

  draw(): void {
    const [a, b] = this.ends;
    const [, control] = curveBetween(a.at, b.at, this.bend);
    const end = (figure: NodeFigure, hasArrow: boolean): { stop: Point; arrow: string } => {
      const tip = towards(figure.at, control, figure.radius + 3);
      if (!hasArrow) return { stop: tip, arrow: "" };
      const base = towards(figure.at, control, figure.radius + 9 + this.width * 1.8);
      return { stop: base, arrow: arrowhead(tip, base) };
    };
    const [from, to] = [end(a, this.link.pointsToA), end(b, this.link.pointsToB)];
    this.curve = [from.stop, control, to.stop];
    this.points = polyline(this.curve);
    for (const path of [this.#glow, this.#line]) path.setAttribute("d", `M${from.stop}Q${control} ${to.stop}`);
    this.#arrows.setAttribute("d", from.arrow + to.arrow);
    for (const { element, t } of this.marks) element.setAttribute("transform", `translate(${pointOn(this.curve, t)})`);
  }
}
