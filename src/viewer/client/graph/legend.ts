import type { Key } from "../../figure/key.ts";
import { type LineEntry, lineEntries, nodeEntries } from "../../figure/legend.ts";
import { button, type Child, h, svg } from "../dom.ts";
import type { Page } from "../page.ts";
import { lineSample, swatch } from "./symbols.ts";

function entry(sample: Child, ...words: Child[]): HTMLElement {
  return h("li", {}, sample, h("span", {}, words));
}

function sampleOf({ standing, look }: LineEntry): Child {
  if (look === "faint") return h("i", "faint", lineSample(standing));
  if (look !== "arrow") return lineSample(standing, look && 6);
  const arrow = svg("path", { class: "arrow", d: "M-14-.8H5V-4L14 0 5 4V.8H-14Z" });
  const stroke = svg("g", { class: "stroke claim" }, arrow);
  return svg("svg", { class: "sample", viewBox: "-16 -8 32 16", "aria-hidden": "true" }, stroke);
}

export function legend(page: Page, key: Key): Child {
  const nodes = page.scene.nodes.map((node) => page.node(node));
  const other = key.by === "kind" ? "community" : "kind";
  const hasChoice = nodes.some(({ community }) => community !== undefined) && nodes.some(({ kind }) => kind);
  const recolour = button({ class: "quiet", id: "colour" }, () => page.go({ colour: other }), `Colour by ${other}`);
  return [
    h(
      "ul",
      { "aria-label": "Lines" },
      lineEntries(page.scene).map((it) => entry(sampleOf(it), h("b", {}, it.name), ` ${it.meaning}`)),
    ),
    h(
      "ul",
      { "aria-label": "Names" },
      nodeEntries(nodes, key).map(({ like, text }) => entry(like && swatch(key, like), text)),
      hasChoice && h("li", {}, recolour),
    ),
  ];
}
