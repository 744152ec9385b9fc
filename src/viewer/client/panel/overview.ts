import { plural } from "../../../text/printable.ts";
import { cautionsOn, connectedness, type ViewLink } from "../../links.ts";
import { pairName } from "../../words.ts";
import { button, type Child, h } from "../dom.ts";
import type { Page } from "../page.ts";
import { heading, linkRow, rows, section } from "../parts.ts";

function howToLink(): Child {
  return [
    heading("No links yet", "Now give the board something to read"),
    h("p", "lede", "Links appear once sources have been read for these names."),
    h("pre", {}, "corkboard ingest FOLDER\ncorkboard extract\ncorkboard view"),
    h("p", "fine", "For sources on the web, run search and scrape in place of ingest. In pi, say “grow the board”."),
  ];
}

/** What the panel shows until something is selected. */
export function overview(page: Page): Child {
  const { shown, whole } = page;
  const pair = (link: ViewLink): Child => linkRow(page, link, pairName(page.data.nodes, link));
  const doubted = shown.links.filter((link) => cautionsOn(link).length > 0);
  const degree = (node: number): number => shown.linksByNode.get(node)?.length ?? 0;
  const weight = (node: number): number => connectedness(shown.linksByNode.get(node));
  const hubs = shown.nodes.toSorted((a, b) => degree(b) - degree(a) || weight(b) - weight(a));
  const hub = (node: number): Child =>
    button(
      "row tally",
      () => page.selectNode(node),
      h("strong", {}, page.node(node).name),
      h("small", {}, plural(degree(node), "link")),
    );
  const onlyLeads = whole.links.every(({ standing }) => standing === "lead");
  const lede = onlyLeads
    ? "Choose a line to read the passages that name both. So far these are leads: they show where to look, and claim nothing."
    : "Choose a line to read the words behind it, or a name to see all that is linked to it.";
  return [
    whole.links.length === 0
      ? howToLink()
      : [heading("How to read this", "Every line opens on its evidence"), h("p", "lede", lede)],
    shown.links.length > 0 && section("Best evidenced", rows(shown.links, 5, pair)),
    doubted.length > 0 && section("Alleged, denied or doubtful", rows(doubted, 4, pair)),
    hubs.length > 0 && section("Most connected", rows(hubs, 5, hub)),
  ];
}
