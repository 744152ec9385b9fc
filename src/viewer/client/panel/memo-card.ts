import { plural } from "../../../text/printable.ts";
import type { ViewCitation, ViewMemo } from "../../data.ts";
import { countSources, type Standing, standingOf } from "../../links.ts";
import { type Child, fillGradually, h, joined } from "../dom.ts";
import { rejectSourceButton, reviewControls } from "../live/review.ts";
import type { Page } from "../page.ts";
import { badge, fields, nodeName } from "../parts.ts";
import { capitalised, humanise, kindOf, longDate, someone } from "../words.ts";
import { citationFigure } from "./citation.ts";

const CAUTIONS: Partial<Record<Standing, string>> = {
  alleged: "The source reports this as an allegation. It does not assert it.",
  denied: "The source denies this.",
  unsourced: "This was added by hand, and no quote backs it.",
  lead: "These names appear close together. That is a lead to follow, not a claim that they are connected.",
};

/** Such as "John Polidori (employee) → Lord Byron (employer)". */
function parties(page: Page, memo: ViewMemo): Child {
  const roles = page.data.roles.find(([kind]) => kind === memo.kind)?.[1] ?? [];
  const names = memo.targets.map((node, at) => [
    nodeName(page, node),
    roles[at] && h("i", {}, ` (${humanise(roles[at])})`),
  ]);
  if (memo.symmetric || memo.lead || names.length === 1) return joined(names, names.length === 2 ? " and " : ", ");
  return [names[0], " → ", joined(names.slice(1), ", ")];
}

function provenance({ madeBy, review }: ViewMemo): string {
  const [, model] = /^model:(.*)/.exec(madeBy) ?? [];
  const origin = model
    ? `Extracted by ${model}`
    : madeBy === "co-mention"
      ? "Found by matching names"
      : `Added by ${someone(madeBy)}`;
  if (review.state === "unreviewed") return `${origin}. Not reviewed.`;
  const verdict = [
    capitalised(review.state),
    review.by && `by ${someone(review.by)}`,
    review.at && `on ${longDate(review.at)}`,
  ];
  return `${origin}. ${verdict.filter(Boolean).join(" ")}.`;
}

function quotes(page: Page, memo: ViewMemo, first: number): Child {
  const isCopy = (citation: ViewCitation): boolean => {
    const { witness } = page.source(citation.source);
    const original = memo.citations.find(({ source }) => page.source(source).witness === witness);
    return witness !== undefined && original?.source !== citation.source;
  };
  const list = h("div");
  const figure = (citation: ViewCitation): HTMLElement =>
    citationFigure(page, citation, isCopy(citation), page.live && rejectSourceButton(page, page.live, memo, citation));
  const more = fillGradually(list, memo.citations, figure, { first, step: 30 });
  const leftOut = memo.quoteCount - memo.citations.filter(({ excerpt }) => excerpt).length;
  return [list, more, leftOut > 0 && h("p", "fine", `The board holds ${plural(leftOut, "more quote")} for this.`)];
}

/** One memo: what is claimed, then the words that back it. `inPair`: the heading above already names its two nodes. */
export function memoCard(page: Page, memo: ViewMemo, options: { quotes: number; inPair?: boolean }): HTMLElement {
  const standing = standingOf(memo);
  const { summary, date, ...rest } = memo.meta;
  const sources = countSources([memo], page.data.sources);
  const when = typeof date === "string" ? date : memo.date;
  const facts = [when && longDate(when), sources > 0 && plural(sources, "source", "independent sources")];
  const needsParties = !options.inPair || memo.targets.length !== 2 || !(memo.symmetric || memo.lead);
  // A rejection must not hide that the source denied it.
  const flags = new Set([standing, memo.stance === "stated" ? standing : memo.stance].filter((it) => it !== "claim"));
  const disputed = [...new Set(memo.citations.flatMap(({ differs = {} }) => Object.keys(differs)))];
  return h(
    "article",
    { class: `memo ${standing}`, "data-memo": memo.id },
    h(
      "header",
      {},
      h("h3", {}, [...flags].map(badge), capitalised(kindOf(memo))),
      h(
        "p",
        "facts",
        joined([...facts, memo.review.state === "accepted" && h("span", "accepted", "✓ Accepted")], " · "),
      ),
    ),
    needsParties && h("p", "parties", parties(page, memo)),
    typeof summary === "string" && h("p", { class: "summary", dir: "auto" }, summary),
    CAUTIONS[standing] && h("p", "caution", CAUTIONS[standing]),
    disputed.length > 0 && h("p", "caution disputed", `Its sources disagree on: ${disputed.map(humanise).join(", ")}.`),
    fields({ ...rest, ...(typeof summary !== "string" && { summary }), ...(typeof date !== "string" && { date }) }),
    quotes(page, memo, options.quotes),
    memo.review.note && h("p", "review-note", h("b", {}, "Reviewer’s note "), memo.review.note),
    h("p", "fine", `${provenance(memo)} `, h("code", {}, memo.id)),
    page.live && reviewControls(page, page.live, memo),
  );
}

export function memoCards(page: Page, memos: ViewMemo[], inPair: boolean): Child {
  const list = h("div");
  const render = (memo: ViewMemo): HTMLElement => memoCard(page, memo, { quotes: memos.length > 1 ? 2 : 3, inPair });
  return [list, fillGradually(list, memos, render, { first: 10, step: 30 })];
}
