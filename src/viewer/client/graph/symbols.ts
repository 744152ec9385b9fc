import type { ViewNode } from "../../data.ts";
import { CROSS, type Key, lineWidth } from "../../figure/key.ts";
import type { Caution, Standing } from "../../links.ts";
import { svg } from "../dom.ts";

export function swatch(key: Key, node: ViewNode): SVGElement {
  const path = svg("path", { class: `shape ${key.tone(node)}`, d: key.shape(node, 5.5) });
  return svg("svg", { class: "swatch", viewBox: "-7 -7 14 14", "aria-hidden": "true" }, path);
}

/** The badge on a line that carries a denial, an allegation or a doubt. */
export function cautionMark(standing: Caution): SVGGElement {
  const sign =
    standing === "denied"
      ? svg("path", { d: CROSS })
      : svg("text", { dy: "0.36em" }, standing === "alleged" ? "?" : "!");
  return svg("g", { class: `mark ${standing}` }, svg("circle", { r: 7 }), sign);
}

/** A short stretch of line, as the graph draws it. */
export function lineSample(standing: Standing, sources = 1.5): SVGElement {
  const line = ["band", "line"].map((part) => svg("path", { class: part, d: "M-13 0H13" }));
  const sample = svg("g", { class: `stroke ${standing}` }, line);
  sample.style.setProperty("--width", `${lineWidth(sources)}px`);
  const mark = (standing === "denied" || standing === "alleged" || standing === "doubtful") && cautionMark(standing);
  return svg("svg", { class: "sample", viewBox: "-16 -8 32 16", "aria-hidden": "true" }, sample, mark);
}
