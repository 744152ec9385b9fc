import { plural } from "../../../text/printable.ts";
import type { ViewMemo, ViewStatement } from "../../data.ts";
import { metaOf } from "../../statements.ts";
import { humanise, longDate, valueText, whenText } from "../../words.ts";
import { type Child, fillGradually, h } from "../dom.ts";
import { rejectSourceButton } from "../live/review.ts";
import type { Page } from "../page.ts";
import { fields } from "../parts.ts";
import { citationFigure } from "./citation.ts";

const IN_THE_LINE = ["summary", "date", "from", "until"];

/** A statement's own date, summary and fields, and what is held against it. */
function claimOf(memo: ViewMemo, statement: ViewStatement, ownDates: boolean): Child {
  const { differs = [], doubt, unreviewed, excerpts } = statement;
  const meta = metaOf(memo, statement);
  const when = ownDates && (whenText(meta) ?? "No date");
  const summary = typeof meta.summary === "string" && meta.summary;
  const rest = Object.entries(meta).filter(([key, value]) => !(IN_THE_LINE.includes(key) && typeof value === "string"));
  const otherValues = differs.map((key) => `${humanise(key)} as ${longDate(valueText(meta[key]))}`);
  return [
    (when || summary) && h("p", { class: "summary", dir: "auto" }, when && [h("time", {}, when), " "], summary),
    fields(Object.fromEntries(rest)),
    otherValues.length > 0 && h("p", "caution differs", `This source gives ${otherValues.join(", and ")}.`),
    doubt && h("p", "caution doubt", h("b", {}, "A second reading doubts this: "), doubt),
    unreviewed && h("p", "caution late", "This came after the verdict, and is not reviewed."),
    excerpts.length === 0 && memo.quoteCount > 0 && h("p", "caution", "No quote backs this."),
  ];
}

/** A memo's statements, a page at a time. */
export function statementList(page: Page, memo: ViewMemo, first: number): Child {
  const ownDates = new Set(memo.statements.map((it) => whenText(metaOf(memo, it)))).size > 1;
  const originals = new Map<number | undefined, number>();
  const cited = new Set(memo.statements.flatMap(({ source }) => source ?? []));
  for (const source of cited) {
    const { witness } = page.source(source);
    if (witness !== undefined && !originals.has(witness)) originals.set(witness, source);
  }
  const render = (statement: ViewStatement): HTMLElement => {
    const { source, repeated } = statement;
    const isCopy = source !== undefined && (originals.get(page.source(source).witness) ?? source) !== source;
    const note = repeated
      ? "It repeats an earlier message, and is no further source."
      : isCopy && "A copy of another source here: the two count as one.";
    const control = page.live && cited.size > 1 && rejectSourceButton(page, page.live, memo, statement);
    return h(
      "div",
      "statement",
      !memo.lead && claimOf(memo, statement, ownDates),
      citationFigure(page, statement, note, control),
    );
  };
  const list = h("div");
  const more = fillGradually(list, memo.statements, render, { first, step: 30 });
  const leftOut = memo.lead ? memo.quoteCount - memo.statements.filter(({ excerpts }) => excerpts[0]).length : 0;
  return [list, more, leftOut > 0 && h("p", "fine", `The board holds ${plural(leftOut, "more quote")} for this.`)];
}
