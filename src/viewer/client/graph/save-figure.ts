import { plural } from "../../../text/printable.ts";
import type { Point } from "../../data.ts";
import { type Figure, printFigure } from "../../figure/print/figure.ts";
import { windowText } from "../../words.ts";
import { h } from "../dom.ts";
import { windowOf } from "../filters.ts";
import type { Page } from "../page.ts";
import { undatedText } from "../time-bar.ts";

/** Enough for 300 dots an inch across a page, and within what a phone's canvas can hold. */
const PNG_PIXELS = 3600;

function figureOf(page: Page, frame: Point): Figure {
  const { state, layout, shown } = page;
  const [window, undated] = [windowOf(state), undatedText(page)];
  const notes = [
    window && `${windowText(window)}.`,
    undated && `${state.undated === "drop" ? "Leaves out" : "Keeps"} the board’s ${undated}.`,
    page.timeless !== page.whole && "Filters leave out some of the board.",
    layout.places.size < shown.nodes.length &&
      `Drawn from ${layout.places.size} of ${plural(shown.nodes.length, "name")}.`,
  ];
  return printFigure(page.subject, {
    title: page.data.title,
    notes: notes.map((it) => it || ""),
    key: page.key,
    frame,
  });
}

async function pngOf({ svg, size }: Figure): Promise<Blob> {
  const image = h("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const [width = 0, height = 0] = size.map((side) => Math.round((side * PNG_PIXELS) / Math.max(...size)));
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, width, height);
  return canvas.convertToBlob();
}

/** Downloads the graph as it is now arranged and filtered. */
export async function saveFigure(page: Page, frame: Point, format: "svg" | "png"): Promise<void> {
  const figure = figureOf(page, frame);
  const file = format === "png" ? await pngOf(figure) : new Blob([figure.svg], { type: "image/svg+xml" });
  const name =
    page.data.title
      .replace(/[^\p{L}\p{N}]+/gu, " ")
      .trim()
      .slice(0, 60)
      .toWellFormed() || "figure";
  const href = URL.createObjectURL(file);
  h("a", { href, download: `${name}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
