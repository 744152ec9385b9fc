import { oneLine, plural } from "../../../text/printable.ts";
import type { Point } from "../../data.ts";
import { mainExcerpt } from "../../statements.ts";
import { describeLink, humanise, pairName } from "../../words.ts";
import { type Child, fill, h } from "../dom.ts";
import type { Page } from "../page.ts";
import type { Figure } from "./drawing.ts";

const GAP = 16;

function preview(page: Page, figure: Figure): Child {
  if ("node" in figure) {
    const { name, kind } = page.node(figure.node);
    const links = plural(page.shown.linksByNode.get(figure.node)?.length ?? 0, "link");
    return [h("strong", {}, oneLine(name, 120)), h("span", {}, kind ? `${humanise(kind)} · ${links}` : links)];
  }
  const quote = mainExcerpt(figure.link.kinds[0]?.statements[0])?.quote;
  return [
    h("strong", {}, oneLine(pairName(page.data.nodes, figure.link), 120)),
    h("span", {}, describeLink(figure.link)),
    quote && h("q", {}, oneLine(quote, 150)),
  ];
}

/** Shows a preview of what a click would open. */
export function showTooltip(tooltip: HTMLElement, page: Page, figure: Figure, [x, y]: Point, frame: Point): void {
  fill(tooltip, preview(page, figure));
  tooltip.hidden = false;
  const left = Math.max(0, Math.min(x + GAP, frame[0] - tooltip.offsetWidth - 4));
  const top = y + GAP + tooltip.offsetHeight > frame[1] ? y - GAP - tooltip.offsetHeight : y + GAP;
  tooltip.style.translate = `${left}px ${top}px`;
}
