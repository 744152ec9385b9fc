import { h, svg } from "../dom.ts";

const STEPS = [
  ["Name who you are interested in", 'corkboard add "Mary Shelley" "Lord Byron"'],
  [
    "Give it your own documents, or let it search the web",
    "corkboard ingest FOLDER\ncorkboard search && corkboard scrape",
  ],
  ["Read them for links, and look again", "corkboard extract && corkboard view"],
];

export function emptyView(): HTMLElement {
  const sketch = svg(
    "svg",
    { viewBox: "0 0 220 70", "aria-hidden": "true" },
    svg("path", { class: "swipe", d: "M30 45L108 20" }),
    svg("path", { d: "M30 45L108 20" }),
    svg("path", { d: "M132 22L196 50", "stroke-dasharray": "0 6" }),
    svg("circle", { class: "shape tone-0", cx: 16, cy: 50, r: 11 }),
    svg("circle", { class: "shape tone-0", cx: 120, cy: 16, r: 9 }),
    svg("circle", { class: "shape tone-1", cx: 207, cy: 55, r: 7 }),
  );
  return h(
    "div",
    "empty",
    sketch,
    h("h2", {}, "Nothing is on this board yet"),
    h(
      "p",
      "lede",
      "Once it has names and sources, this page draws who is connected to whom, and every line opens on the words that say so.",
    ),
    h(
      "ol",
      {},
      STEPS.map(([step, command]) => h("li", {}, step, h("pre", {}, command))),
    ),
    h(
      "p",
      "fine",
      "In pi, name some people and say “grow the board”. To see a finished one, run ",
      h("code", {}, "corkboard demo"),
      ".",
    ),
  );
}
