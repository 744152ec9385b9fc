// The SVG elements that stand for nodes and links.
import { plural } from "../../../text/printable.ts";
import type { Point } from "../../data.ts";
import { pointOn, polyline } from "../../figure/curves.ts";
import type { Key } from "../../figure/key.ts";
import { LINE_HEIGHT } from "../../figure/labels.ts";
import { type Line, type Name, pathOf, type Spot } from "../../figure/picture.ts";
import { cautionsOn, type ViewLink } from "../../links.ts";
import { describeLink, pairName } from "../../words.ts";
import { fill, setAttributes, svg } from "../dom.ts";
import type { Page } from "../page.ts";
import { cautionMark } from "./symbols.ts";

export class NodeFigure {
  readonly node: number;
  readonly element: SVGGElement;
  readonly label = svg("text", { class: "name", "aria-hidden": "true" });
  at: Point = [0, 0];
  radius = 0;
  readonly #shape = svg("path");
  readonly #ring = svg("circle", { class: "ring" });

  constructor(page: Page, node: number) {
    const { id, name } = page.node(node);
    const links = page.shown.linksByNode.get(node) ?? [];
    this.node = node;
    const label = `${name}, ${plural(links.length, "link")}`;
    const attributes = { class: "node", role: "button", tabindex: -1, "aria-label": label, "data-node": id };
    this.element = svg("g", attributes, this.#ring, this.#shape, svg("circle", { class: "pin", r: 1.8 }));
    const isAbsent = links.length === 0 && page.shown !== page.timeless;
    for (const part of [this.element, this.label]) part.classList.toggle("absent", isAbsent);
  }

  draw(page: Page, key: Key, { at, radius }: Spot, isPinned: boolean): void {
    const node = page.node(this.node);
    [this.at, this.radius] = [at, radius];
    for (const part of [this.element, this.label]) part.setAttribute("transform", `translate(${at.join(" ")})`);
    this.element.classList.toggle("pinned", isPinned);
    setAttributes(this.#shape, { class: `shape ${key.tone(node)}`, d: key.shape(node, radius) });
    setAttributes(this.#ring, { r: radius * 1.1 + 5 });
  }

  write({ label, size, isBold }: Name): void {
    const [x, y] = label?.offset ?? [0, 0];
    setAttributes(this.label, { "font-size": size, "font-weight": isBold ? 700 : 400, "text-anchor": label?.anchor });
    fill(
      this.label,
      label?.lines.map((line, at) => svg("tspan", { x, y: y + at * size * LINE_HEIGHT }, line)),
    );
  }
}

export class LinkFigure {
  readonly link: ViewLink;
  readonly element: SVGGElement;
  /** Its middle. */
  at: Point = [0, 0];
  points: Point[] = [];
  readonly #marks: SVGGElement[];
  readonly #glow = svg("path", { class: "glow" });
  readonly #band = svg("path", { class: "band" });
  readonly #line = svg("path", { class: "line" });
  readonly #arrows = svg("path", { class: "arrow" });

  constructor(page: Page, link: ViewLink) {
    this.link = link;
    this.#marks = cautionsOn(link).map(cautionMark);
    const attributes = {
      class: `link stroke ${link.standing}${page.scene.backbone.has(link) ? "" : " faint"}`,
      role: "button",
      tabindex: -1,
      "aria-label": `${pairName(page.data.nodes, link)}: ${describeLink(link)}`,
      "data-link": `${page.node(link.a).id} ${page.node(link.b).id}`,
    };
    const band = link.standing === "lead" && this.#band;
    this.element = svg("g", attributes, this.#glow, band, this.#line, this.#arrows, this.#marks);
  }

  draw({ width, curve, whole, arrows, marks }: Line, scale: number): void {
    [this.at, this.points] = [pointOn(curve, 0.5), polyline(curve)];
    this.element.style.setProperty("--width", `${width}px`);
    this.#glow.setAttribute("d", pathOf(whole));
    for (const path of [this.#band, this.#line]) path.setAttribute("d", pathOf(curve));
    this.#arrows.setAttribute("d", arrows);
    for (const [index, { at }] of marks.entries())
      this.#marks[index]?.setAttribute("transform", `translate(${at}) scale(${(1 + scale) / 2})`);
  }
}
