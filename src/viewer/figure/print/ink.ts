// How lines and nodes look on paper. Each standing also has its own dashes, for print in black and white.
import type { Point, ViewNode } from "../../data.ts";
import type { Caution, Standing } from "../../links.ts";
import { CROSS, type Key } from "../key.ts";
import { tag, words } from "./markup.ts";

export const INK = { paper: "#ffffff", text: "#1c1b19", muted: "#625e57", rule: "#d5d0c5" };

const TONES = ["#2c6a9f", "#e0a030", "#2a9478", "#c277a0", "#7fbde3", "#c25a23", "#4a3d7c"];
const GREY = "#b0aba0";

export const STROKES: Record<Standing, { colour: string; dashes?: string }> = {
  claim: { colour: "#85878d" },
  alleged: { colour: "#96620a", dashes: "8 4" },
  denied: { colour: "#b5321f", dashes: "3 3" },
  unsourced: { colour: "#8a8476", dashes: "12 3 2 3" },
  doubtful: { colour: "#7a4fa3", dashes: "5 6" },
  lead: { colour: "#b8b2a5", dashes: "0.1 5" },
  rejected: { colour: "#bdb7aa", dashes: "4 8" },
};

export function stroke(standing: Standing, path: string, width: number, arrows = ""): string[] {
  const { colour, dashes } = STROKES[standing];
  const isLead = standing === "lead";
  return [
    tag("path", {
      d: path,
      fill: "none",
      stroke: colour,
      "stroke-width": isLead ? width * 0.3 + 1.2 : width * 0.8,
      "stroke-dasharray": dashes,
      "stroke-linecap": isLead && "round",
    }),
    arrows && tag("path", { d: arrows, fill: colour }),
  ];
}

export function mark(caution: Caution, at: Point): string {
  const { colour } = STROKES[caution];
  const letter = { y: 3.8, fill: colour, "font-size": 10.5, "font-weight": "bold", "text-anchor": "middle" };
  return tag(
    "g",
    { transform: `translate(${at})` },
    tag("circle", { r: 7, fill: INK.paper, stroke: colour, "stroke-width": 1.3 }),
    caution === "denied"
      ? tag("path", { d: CROSS, stroke: colour, "stroke-width": 1.7, "stroke-linecap": "round" })
      : words("text", letter, caution === "alleged" ? "?" : "!"),
  );
}

function colourOf(key: Key, node: ViewNode): string {
  return TONES[Number(key.tone(node).replace("tone-", ""))] ?? GREY;
}

export function shape(key: Key, node: ViewNode, at: Point, radius: number): string {
  const fill = colourOf(key, node);
  const edge = { stroke: INK.paper, "stroke-width": 1.5, "stroke-linejoin": "round" };
  return tag("path", { d: key.shape(node, radius), transform: `translate(${at})`, fill, ...edge });
}
