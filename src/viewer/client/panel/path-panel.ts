import { plural } from "../../../text/printable.ts";
import type { ViewLink } from "../../links.ts";
import { button, type Child, h } from "../dom.ts";
import { countFilters } from "../filters.ts";
import type { Route } from "../find-path.ts";
import type { Page } from "../page.ts";
import { heading, nodeName } from "../parts.ts";
import { denialWarning } from "./link-panel.ts";
import { memoCard } from "./memo-card.ts";

function step(page: Page, link: ViewLink): Child {
  const [memo] = link.kinds;
  return [
    denialWarning(link),
    memo && memoCard(page, memo, { statements: 1, inPair: true }),
    button("more", () => page.selectLink(link), "All the evidence for this step"),
  ];
}

function verdict(page: Page, [from, to]: [number, number], { links }: Route): string {
  if (from === to) return "Choose two different nodes.";
  const filtered = countFilters(page.state) > 0 ? " among the links that pass the filters" : "";
  if (links.length === 0) return `Nothing connects them${filtered}. A denial does not count as a link.`;
  const weak = links.filter(({ standing }) => standing !== "claim").length;
  if (weak === 0) return `This is the shortest chain${filtered} in which a source states every step.`;
  return `No chain${filtered} is stated at every step. This is the firmest, and ${weak} of its ${plural(links.length, "step")} ${weak === 1 ? "is" : "are"} only alleged, unsourced, doubtful or a lead.`;
}

export function pathPanel(page: Page, ends: [number, number], route: Route): Child {
  const { nodes, links } = route;
  const stops = nodes.map((node, at) =>
    h("li", {}, h("p", "stop", nodeName(page, node)), links[at] && step(page, links[at])),
  );
  return [
    heading(
      links.length > 0 ? `Connected in ${plural(links.length, "step")}` : "Not connected",
      nodeName(page, ends[0]),
      h("span", "and", " to "),
      nodeName(page, ends[1]),
    ),
    h("p", "lede", verdict(page, ends, route)),
    links.length > 0 && h("ol", "route", stops),
  ];
}
