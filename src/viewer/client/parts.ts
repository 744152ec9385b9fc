import type { Meta } from "../../board/records.ts";
import { isWebUrl } from "../../text/url.ts";
import type { ViewMemo, ViewStatement } from "../data.ts";
import { standingOf, type ViewLink } from "../links.ts";
import { capitalised, describeLink, humanise, joinNames, STANDING_WORDS, valueText } from "../words.ts";
import { button, type Child, fillGradually, h } from "./dom.ts";
import { lineSample } from "./graph/symbols.ts";
import type { Page } from "./page.ts";
import { outwardLink } from "./panel/citation.ts";
import { hashOf, NO_SELECTION } from "./state.ts";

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

/** Every reason for care with a memo, or with one of its statements. */
export function badges(memo: ViewMemo, statement?: ViewStatement): Child {
  const statements = statement ? [statement] : memo.statements;
  const standing = standingOf(memo);
  const share = (has: (statement: ViewStatement) => unknown, all: string, some: string): string | undefined =>
    statements.some(has) ? (statements.every(has) ? all : some) : undefined;
  const doubt = share(({ doubt }) => doubt, "Doubtful", "Partly doubtful");
  const notes = [
    share(({ excerpts }) => excerpts.some(({ ocr }) => ocr), "OCR", "Partly OCR"),
    share(({ excerpts }) => excerpts.some(({ superseded }) => superseded), "Superseded", "Partly superseded"),
    share(({ unreviewed }) => unreviewed, "After the verdict", "New since the verdict"),
  ];
  // A rejection or a doubt must not hide that the source denied it.
  const standings = [...new Set([standing, memo.stance === "stated" ? standing : memo.stance])];
  return [
    standings.map((it) => it !== "claim" && it !== "doubtful" && h("span", `badge ${it}`, STANDING_WORDS[it].name)),
    doubt && h("span", "badge doubtful", doubt),
    notes.map((note) => note && h("span", "badge", note)),
  ];
}

export function namesOf(page: Page, memo: ViewMemo): string {
  return joinNames(
    memo.targets.map((node) => page.node(node).name),
    memo.symmetric || memo.lead,
  );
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
