import { plural } from "../../../text/printable.ts";
import type { Point } from "../../data.ts";
import { fitToFrame, pinAt } from "../../figure/frame.ts";
import { button, type Child } from "../dom.ts";
import type { Page } from "../page.ts";
import { saveFigure } from "./save-figure.ts";

function graphFrame(): Point {
  const { width = 900, height = 620 } = document.querySelector(".graph")?.getBoundingClientRect() ?? {};
  return [width, height];
}

/** Pins nodes where they are now. */
function pinInPlace(page: Page, nodes: number[]): void {
  const frame = graphFrame();
  const places = fitToFrame(page.scene.places, page.subject.pins, frame);
  page.rearrange({ pin: nodes.map((node) => [page.node(node).id, pinAt(places.get(node) ?? [0, 0], frame)]) });
}

/** For the whole picture. */
export function figureTools(page: Page): Child {
  const { pins, hidden } = page.arrangement;
  const loose = page.scene.nodes.filter((node) => !page.subject.pins.has(node));
  return [
    hidden.length > 0 &&
      button("quiet", () => page.rearrange({ show: hidden }), `Show ${plural(hidden.length, "hidden name")}`),
    pins.length > 0 && button("quiet", () => page.rearrange({ unpin: pins.map(([id]) => id) }), "Unpin all"),
    loose.length > 0 && button("quiet", () => pinInPlace(page, loose), "Pin all"),
    (["svg", "png"] as const).map((format) =>
      button("quiet", () => saveFigure(page, graphFrame(), format), `Save as ${format.toUpperCase()}`),
    ),
  ];
}

/** For one node. */
export function nodeTools(page: Page, node: number): Child {
  const ids = [page.node(node).id];
  if (page.state.view !== "graph" || !page.scene.places.has(node)) return undefined;
  if (!page.scene.nodes.includes(node))
    return button("quiet", () => page.rearrange({ show: ids }), "Show in the graph");
  return [
    page.subject.pins.has(node)
      ? button("quiet", () => page.rearrange({ unpin: ids }), "Let it move")
      : button("quiet", () => pinInPlace(page, [node]), "Pin in place"),
    button("quiet", () => page.rearrange({ hide: ids }), "Hide from the graph"),
  ];
}
