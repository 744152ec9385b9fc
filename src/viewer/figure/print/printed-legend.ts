import { oneLine } from "../../../text/printable.ts";
import type { ViewNode } from "../../data.ts";
import { type Key, lineWidth } from "../key.ts";
import { type LineEntry, lineEntries, nodeEntries } from "../legend.ts";
import type { Scene } from "../scene.ts";
import { INK, mark, shape, stroke } from "./ink.ts";
import { tag, words } from "./markup.ts";
import { printedWidth } from "./text-width.ts";

const SIZE = 12;
const ROW = 21;
const GAP = 14;

interface Item {
  sample: string[];
  sampleWidth: number;
  name: string;
  meaning: string;
}

function lineSample({ standing, look }: LineEntry): string[] {
  if (look === "arrow") return stroke(standing, "M0 0H20", 1.8, "M19-4L28 0 19 4Z");
  const line = stroke(standing, "M0 0H28", lineWidth(look === "thick" ? 6 : 1));
  if (look === "faint") return [tag("g", { opacity: 0.35 }, line)];
  const hasMark = standing === "alleged" || standing === "denied" || standing === "doubtful";
  return hasMark ? [...line, mark(standing, [14, 0])] : line;
}

/** The legend in rows of a given width, from the origin down. */
export function printedLegend(
  scene: Scene,
  nodes: ViewNode[],
  key: Key,
  width: number,
): { markup: string[]; height: number } {
  const lines = lineEntries(scene).map((entry): Item => ({ ...entry, sample: lineSample(entry), sampleWidth: 35 }));
  const shapes = nodeEntries(nodes, key).map(({ like, text }): Item => {
    if (!like) return { sample: [], sampleWidth: 0, name: "", meaning: text };
    return { sample: [shape(key, like, [6, 0], 6)], sampleWidth: 18, name: oneLine(text, 44), meaning: "" };
  });
  const markup: string[] = [];
  let y = -ROW / 2;
  for (const items of [lines, shapes]) {
    let x = width;
    for (const { sample, sampleWidth, name, meaning } of items) {
      const spaced = name && meaning ? ` ${meaning}` : meaning;
      const length = sampleWidth + printedWidth(name, SIZE, "bold") + printedWidth(spaced, SIZE, "normal");
      if (x + length > width) [x, y] = [0, y + ROW];
      const text = tag(
        "text",
        { x: sampleWidth, y: 4, "font-size": SIZE, "xml:space": "preserve" },
        name && words("tspan", { "font-weight": "bold" }, name),
        spaced && words("tspan", { fill: INK.muted }, spaced),
      );
      markup.push(tag("g", { transform: `translate(${x} ${y})` }, sample, text));
      x += length + GAP;
    }
  }
  return { markup, height: y + ROW / 2 };
}
