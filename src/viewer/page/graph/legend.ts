import { groupBy } from "../../group-by.ts";
import { STANDINGS, standingOf } from "../../links.ts";
import { button, type Child, h, svg } from "../dom.ts";
import type { Page } from "../page.ts";
import { STANDING_WORDS } from "../words.ts";
import { type Key, lineSample, swatch } from "./symbols.ts";

function entry(sample: Child, ...words: Child[]): HTMLElement {
  return h("li", {}, sample, h("span", {}, words));
}

function lineEntries({ scene }: Page): Child {
  const drawn = new Set(scene.links.map((link) => link.standing));
  const marked = new Set(scene.links.flatMap((link) => link.memos.map(standingOf)));
  const standings = STANDINGS.filter(
    (it) => drawn.has(it) || ((it === "denied" || it === "alleged") && marked.has(it)),
  );
  const firmest = standings[0] === "lead" ? "lead" : "claim";
  const arrow = svg(
    "g",
    { class: "stroke claim" },
    svg("path", { class: "arrow", d: "M-14-.8H5V-4L14 0 5 4V.8H-14Z" }),
  );
  return [
    standings.map((it) => entry(lineSample(it), h("b", {}, STANDING_WORDS[it].name), ` ${STANDING_WORDS[it].meaning}`)),
    scene.links.some((link) => link.sources > 1) &&
      entry(lineSample(firmest, 6), h("b", {}, "Thicker"), " more independent sources"),
    scene.backbone.size < scene.links.length &&
      entry(h("i", "faint", lineSample(drawn.has("lead") ? "lead" : "claim")), h("b", {}, "Faint"), " not among a name’s strongest"),
    scene.links.some((link) => link.pointsToA || link.pointsToB) &&
      entry(
        svg("svg", { class: "sample", viewBox: "-16 -8 32 16", "aria-hidden": "true" }, arrow),
        h("b", {}, "Arrow"),
        " from who to whom",
      ),
  ];
}

/** Explains what is in this picture, and nothing else. */
export function legend(page: Page, key: Key): Child {
  const nodes = [...page.scene.places.keys()].map((node) => page.node(node));
  const tones = [...groupBy(nodes, key.tone)].sort(([a], [b]) => a.localeCompare(b));
  const other = key.by === "kind" ? "community" : "kind";
  const canSwitch = nodes.some((node) => node[other] !== undefined);
  return [
    page.scene.links.length > 0 && h("ul", { "aria-label": "Lines" }, lineEntries(page)),
    h(
      "ul",
      { "aria-label": "Colours" },
      tones.map(([, [node]]) =>
        entry(swatch(key, key.by === "kind" ? node : { ...node, kind: undefined }), key.caption(node)),
      ),
      page.scene.links.length > 0 && entry(undefined, "Larger means more connected"),
      canSwitch &&
        h(
          "li",
          {},
          button({ class: "quiet", id: "colour" }, () => page.go({ colour: other }), `Colour by ${other}`),
        ),
    ),
  ];
}
