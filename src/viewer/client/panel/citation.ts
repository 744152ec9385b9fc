import type { Excerpt, ViewSource, ViewStatement } from "../../data.ts";
import { longDate } from "../../words.ts";
import { button, type Child, h, joined } from "../dom.ts";
import { addressOf } from "../original.ts";
import type { Page } from "../page.ts";
import { pageStrip } from "./page-strip.ts";
import { openWholeSource } from "./whole-source.ts";

/** A blank line stays a break. A single one is only where the source wrapped its lines. */
function paragraphs(text: string): Child[] {
  return text.split(/\s*\n\s*\n\s*/).map((part, at) => [at > 0 && h("span", "break", " "), part]);
}

function passage({ before = "", quote, after = "", names = [] }: Excerpt): Child {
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

export function sourceDetails(source: ViewSource): Child {
  const date = source.publishedAt
    ? longDate(source.publishedAt)
    : source.fetchedAt && `${source.url ? "retrieved" : "added"} ${longDate(source.fetchedAt)}`;
  const origin = source.origin !== source.title && source.origin;
  const publisher = source.publisher !== source.author && source.publisher;
  return joined([source.author, publisher, origin, date, source.licence, source.private && "private"], " · ");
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

function quotation(page: Page, index: number, excerpt: Excerpt): Child {
  const source = page.source(index);
  const { toggle, strip } = pageStrip(page, index, excerpt) ?? {};
  const { context, ocr, superseded } = excerpt;
  // The caption gives the title, which is often the first heading too.
  const location = excerpt.location?.startsWith(`${source.title}, `)
    ? excerpt.location.slice(source.title.length + 2)
    : excerpt.location;
  const where = [
    context && "Context, to show who is meant",
    location && h("span", "location", location),
    ocr && h("span", "flag", "Read by OCR, and may be misread"),
    superseded && h("span", "flag", "Gone from a newer version of this source"),
  ];
  return h(
    "div",
    context ? "quotation is-context" : "quotation",
    h("blockquote", { lang: source.language, dir: "auto" }, passage(excerpt)),
    h(
      "p",
      "where",
      h("span", {}, joined(where, " · ")),
      h("span", "actions", toggle, !context && actions(source, excerpt)),
    ),
    strip,
  );
}

/** A statement's quotes in the order of their text, with where they come from. `note` says why it counts for less. */
export function citationFigure(
  page: Page,
  { source: index, excerpts }: ViewStatement,
  note: string | false,
  control: Child,
): Child {
  if (index === undefined) return undefined;
  const source = page.source(index);
  return h(
    "figure",
    "citation",
    excerpts.toSorted((a, b) => a.start - b.start).map((excerpt) => quotation(page, index, excerpt)),
    h(
      "figcaption",
      {},
      h("cite", {}, source.title),
      h("span", {}, sourceDetails(source)),
      note && h("span", {}, note),
      h("span", "actions", excerpts.length === 0 && actions(source), control),
    ),
  );
}
