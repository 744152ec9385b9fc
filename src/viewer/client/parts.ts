import type { Meta } from "../../board/records.ts";
import { isWebUrl } from "../../text/url.ts";
import type { Standing, ViewLink } from "../links.ts";
import { button, type Child, fillGradually, h } from "./dom.ts";
import { lineSample } from "./graph/symbols.ts";
import type { Page } from "./page.ts";
import { outwardLink } from "./panel/citation.ts";
import { hashOf, NO_SELECTION } from "./state.ts";
import { capitalised, describeLink, humanise, STANDING_WORDS, valueText } from "./words.ts";

export function heading(kicker: Child, ...title: Child[]): Child {
  return [h("p", "kicker", kicker), h("h2", { tabindex: -1 }, title)];
}

export function section(title: string, ...content: Child[]): HTMLElement {
  return h("section", {}, h("h3", "kicker", title), content);
}

/** A node's name, which opens it. A link and not a button, so that it wraps like the text around it. */
export function nodeName(page: Page, node: number): HTMLElement {
  const { id, name } = page.node(node);
  return h("a", { class: "node-name", dir: "auto", href: hashOf({ ...page.state, ...NO_SELECTION, node: id }) }, name);
}

export function badge(standing: Standing): HTMLElement {
  return h("span", `badge ${standing}`, STANDING_WORDS[standing].name);
}

export function fields(meta: Meta): Child {
  const given = Object.entries(meta).filter(([, value]) => value !== null && value !== undefined && value !== "");
  const rows = given.map(([key, value]) => {
    const text = valueText(value);
    return [
      h("dt", {}, capitalised(humanise(key))),
      h("dd", { dir: "auto" }, isWebUrl(text) ? outwardLink(text, text) : text),
    ];
  });
  return rows.length > 0 && h("dl", "fields", rows);
}

export function rows<Item>(items: Item[], first: number, render: (item: Item) => Child): Child {
  const list = h("ul", "rows");
  return [list, fillGradually(list, items, (item) => h("li", {}, render(item)), { first, step: 100 })];
}

export function linkRow(page: Page, link: ViewLink, title: string): HTMLElement {
  const words = h("span", {}, h("strong", {}, title), h("small", {}, describeLink(link)));
  return button("row", () => page.selectLink(link), lineSample(link.standing, link.thickness), words);
}
