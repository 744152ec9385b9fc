import { groupBy } from "../../../text/group-by.ts";
import { holdsIn } from "../../../text/period.ts";
import { oneLine, plural } from "../../../text/printable.ts";
import type { ViewMemo, ViewStatement } from "../../data.ts";
import { standingOf } from "../../links.ts";
import { statementDate } from "../../statements.ts";
import { longDate } from "../../words.ts";
import { button, type Child, fill, fillGradually, h } from "../dom.ts";
import { windowOf } from "../filters.ts";
import { memoizeLast, type Page } from "../page.ts";
import { namesOf } from "../parts.ts";
import { snippetOf } from "../search.ts";
import { doubtLine, kindWithBadges, markSelected, openOnClick } from "./memo-list.ts";

/** A date, and the statement that gives it. */
interface Dated {
  memo: ViewMemo;
  statement: ViewStatement;
  date: string;
}

const MAX_BARS = 60;

function yearOf({ date }: Dated): number {
  return Number(date.slice(0, 4));
}

/** An event or a once-only fact has one entry. A tie has one for each date at which a source speaks of it. */
function momentsOf(memo: ViewMemo): Dated[] {
  const all = memo.statements.flatMap((statement) => {
    const date = statementDate(memo, statement);
    return date ? [{ memo, statement, date }] : [];
  });
  return memo.grouping === "tie" ? [...groupBy(all, ({ date }) => date).values()].map(([it]) => it) : all.slice(0, 1);
}

/** How many memos fall in each span of years. A bar filters the board to its years. */
function histogram(page: Page, memos: Dated[]): Child {
  const [first, last] = [memos[0], memos.at(-1)].map((memo) => memo && yearOf(memo));
  if (first === undefined || last === undefined || first === last) return undefined;
  const step = [1, 2, 5, 10, 20, 50, 100].find((years) => (last - first) / years < MAX_BARS) ?? 200;
  const spans = groupBy(memos, (memo) => yearOf(memo) - (yearOf(memo) % step));
  const tallest = Math.max(...[...spans.values()].map(({ length }) => length));
  const labelEvery = step * ((last - first) / step > 25 ? 10 : (last - first) / step > 8 ? 5 : 1);
  const bars: HTMLElement[] = [];
  for (let year = first - (first % step); year <= last; year += step) {
    const count = spans.get(year)?.length ?? 0;
    const [since = "", until = ""] = [year, year + step - 1].map((it) => String(it).padStart(4, "0"));
    const label = `${step === 1 ? since : `${since} to ${until}`}: ${plural(count, "entry", "entries")}`;
    const attributes = { "aria-label": label, title: label, disabled: count === 0 };
    const bar = button(
      attributes,
      () => page.go({ since, until }),
      h("i"),
      year % labelEvery === 0 && h("span", {}, since),
    );
    bar.style.setProperty("--share", String(count / tallest));
    bars.push(bar);
  }
  return h("div", { class: "histogram", role: "group", "aria-label": "Memos by year" }, bars);
}

function entry(page: Page, moment: Dated, startsYear: boolean): HTMLElement {
  const { memo, statement, date } = moment;
  const day = date.length > 4 && longDate(date).replace(/ \d+$/, "");
  const item = h(
    "li",
    standingOf(memo),
    h("time", { datetime: date }, startsYear && h("b", {}, String(yearOf(moment))), day),
    h(
      "div",
      {},
      h("button", { type: "button", class: "names" }, namesOf(page, memo)),
      h("small", {}, kindWithBadges(memo, memo.grouping === "tie" ? statement : undefined)),
      h("p", { dir: "auto" }, oneLine(snippetOf(memo, statement), 220)),
      doubtLine(statement),
    ),
  );
  return openOnClick(page, memo, item);
}

function timeline(page: Page): Child {
  const { shown, state } = page;
  const moments = shown.memos.map(momentsOf);
  const dated = moments.flat().filter(({ date }) => holdsIn(windowOf(state) ?? {}, true, [{ start: date }]));
  dated.sort((a, b) => Number(a.date > b.date) - Number(a.date < b.date));
  const openers = new Set([...groupBy(dated, yearOf).values()].map(([first]) => first));
  const undated = moments.filter(({ length }) => length === 0).length;
  const list = h("ol", "timeline");
  const counts = `${plural(dated.length, "entry", "entries")}${undated > 0 ? `, and ${plural(undated, "memo")} with no date` : ""}`;
  const widen =
    (state.since || state.until) && button("quiet", () => page.go({ since: "", until: "" }), "Show all years");
  return [
    h("div", "sheet-head", h("p", "fine", counts), widen),
    histogram(page, dated),
    list,
    fillGradually(list, dated, (memo) => entry(page, memo, openers.has(memo)), { first: 100, step: 200 }),
  ];
}

export function timelineView(page: Page): HTMLElement {
  const element = h("div", "sheet timeline-view");
  const whenChanged = memoizeLast<unknown>();
  page.watch(() => {
    if (page.state.view !== "timeline") return;
    whenChanged([page.shown], () => fill(element, timeline(page)));
    markSelected(page, element);
  });
  return element;
}
