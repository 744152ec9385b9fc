import type { ViewNode } from "../../data.ts";
import { groupBy } from "../../group-by.ts";
import { cautionsOn, STANDINGS } from "../../links.ts";
import { button, type Child, h, svg } from "../dom.ts";
import type { Page } from "../page.ts";
import { capitalised, humanise, STANDING_WORDS } from "../words.ts";
import { type Key, lineSample, swatch } from "./symbols.ts";

function entry(sample: Child, ...words: Child[]): HTMLElement {
  return h("li", {}, sample, h("span", {}, words));
}

function lineEntries({ scene }: Page): Child {
  const drawn = new Set(scene.links.flatMap((link) => [link.standing, ...cautionsOn(link)]));
  const standings = STANDINGS.filter((standing) => drawn.has(standing));
  const firmest = standings[0] === "lead" ? "lead" : "claim";
  const arrow = svg(
    "g",
    { class: "stroke claim" },
    svg("path", { class: "arrow", d: "M-14-.8H5V-4L14 0 5 4V.8H-14Z" }),
  );
  return [
    standings.map((it) => entry(lineSample(it), h("b", {}, STANDING_WORDS[it].name), ` ${STANDING_WORDS[it].meaning}`)),
    scene.links.some((link) => link.thickness > 1) &&
      entry(
        lineSample(firmest, 6),
        h("b", {}, "Thicker"),
        firmest === "lead" ? " named together more" : " more independent sources",
      ),
    scene.backbone.size < scene.links.length &&
      entry(
        h("i", "faint", lineSample(drawn.has("lead") ? "lead" : "claim")),
        h("b", {}, "Faint"),
        " not among a name’s strongest",
      ),
    scene.links.some((link) => link.pointsToA || link.pointsToB) &&
      entry(
        svg("svg", { class: "sample", viewBox: "-16 -8 32 16", "aria-hidden": "true" }, arrow),
        h("b", {}, "Arrow"),
        " direction",
      ),
  ];
}

function nodeEntries(page: Page, key: Key): Child {
  const nodes = [...page.scene.places.keys()].map((node) => page.node(node));
  const tones = [...groupBy(nodes, key.tone)].sort(([a], [b]) => a.localeCompare(b)).map(([, [node]]) => node);
  const kinds = [...groupBy(nodes, (node) => node.kind).values()].map(([node]) => node).filter(({ kind }) => kind);
  const isGrouped = nodes.some(({ community }) => community !== undefined);
  const other = key.by === "kind" ? "community" : "kind";
  const named = (node: ViewNode, name: string): HTMLElement => entry(swatch(key, node), name);
  return [
    key.by === "kind"
      ? tones.map((node) => named(node, key.caption(node)))
      : [
          isGrouped && [
            entry(undefined, "Groups around"),
            tones.map((it) => named({ ...it, kind: undefined }, key.caption(it))),
          ],
          kinds.length > 1 &&
            kinds.slice(0, 5).map((it) => named({ ...it, community: undefined }, capitalised(humanise(it.kind ?? "")))),
        ],
    isGrouped && entry(undefined, "Larger means more connected"),
    isGrouped &&
      kinds.length > 0 &&
      h(
        "li",
        {},
        button({ class: "quiet", id: "colour" }, () => page.go({ colour: other }), `Colour by ${other}`),
      ),
  ];
}

/** Explains what is in this picture, and nothing else. */
export function legend(page: Page, key: Key): Child {
  return [
    h("ul", { "aria-label": "Lines" }, lineEntries(page)),
    h("ul", { "aria-label": "Names" }, nodeEntries(page, key)),
  ];
}
