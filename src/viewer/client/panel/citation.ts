import type { Excerpt, ViewCitation, ViewSource } from "../../data.ts";
import { button, type Child, h, joined } from "../dom.ts";
import { addressOf } from "../original.ts";
import type { Page } from "../page.ts";
import { humanise, longDate, valueText } from "../words.ts";
import { openWholeSource } from "./whole-source.ts";

/** A blank line stays a break. A single one is only where the source wrapped its lines. */
function paragraphs(text: string): Child[] {
  return text.split(/\s*\n\s*\n\s*/).map((part, at) => [at > 0 && h("span", "break", " "), part]);
}

function passage({ before, quote, after, names }: Excerpt): Child {
  const parts: Child[] = [];
  let at = 0;
  for (const [start, end] of names) {
    parts.push(paragraphs(quote.slice(at, start)), h("b", {}, quote.slice(Math.max(at, start), end)));
    at = Math.max(at, end);
  }
  const context = (text: string): Child => h("span", "context", paragraphs(text));
  return [context(before), h("mark", {}, parts, paragraphs(quote.slice(at))), context(after)];
}

export function outwardLink(href: string, ...children: Child[]): HTMLElement {
  return h("a", { class: "outward", href, target: "_blank", rel: "noopener noreferrer" }, children);
}

export function sourceDetails(source: ViewSource, page?: number): Child {
  const date = source.publishedAt
    ? longDate(source.publishedAt)
    : source.fetchedAt && `${source.url ? "retrieved" : "added"} ${longDate(source.fetchedAt)}`;
  const origin = source.origin !== source.title && source.origin;
  return joined([source.author, origin, date, page ? `page ${page}` : "", source.private && "private"], " · ");
}

function actions(source: ViewSource, excerpt?: Excerpt): Child[] {
  const address = addressOf(source, excerpt);
  const archived = `the archived copy${source.snapshotAt ? ` of ${longDate(source.snapshotAt)}` : ""}`;
  const place = source.snapshotUrl ? archived : "the original";
  return [
    address && outwardLink(address, excerpt ? `See it in ${place}` : `Open ${place}`),
    !!source.text && button("quiet", () => openWholeSource(source, excerpt), "Read the whole text"),
  ];
}

/** A quote in its surrounding text, with where it comes from. `isCopy`: an earlier citation has the same text. */
export function citationFigure(page: Page, citation: ViewCitation, isCopy: boolean, control: Child): HTMLElement {
  const { excerpt, differs = {} } = citation;
  const source = page.source(citation.source);
  const otherValues = Object.entries(differs).map(
    ([key, value]) => `${humanise(key)} as ${longDate(valueText(value))}`,
  );
  return h(
    "figure",
    "citation",
    excerpt && h("blockquote", { lang: source.language, dir: "auto" }, passage(excerpt)),
    h(
      "figcaption",
      {},
      h("cite", {}, source.title),
      h("span", {}, sourceDetails(source, excerpt?.page)),
      isCopy && h("span", {}, "A copy of another source here: the two count as one."),
      otherValues.length > 0 && h("span", "differs", `This source gives ${otherValues.join(", and ")}.`),
      h("span", "actions", actions(source, excerpt), control),
    ),
  );
}
