import { oneLine, plural } from "../../../text/printable.ts";
import type { ViewMemo } from "../../data.ts";
import { countSources, mostReliableFirst } from "../../links.ts";
import { statementDate } from "../../statements.ts";
import { capitalised, kindOf, longDate } from "../../words.ts";
import { button, type Child, fill, fillGradually, h, setAttributes } from "../dom.ts";
import { memoizeLast, type Page } from "../page.ts";
import { namesOf } from "../parts.ts";
import { findMemos, snippetOf, statementFor } from "../search.ts";
import { doubtLine, kindWithBadges, markSelected, openOnClick } from "./memo-list.ts";

interface Column {
  title: string;
  /** What it sorts by. Rows without it come last. */
  value(memo: ViewMemo): string | number | undefined;
  cell(memo: ViewMemo): Child;
}

const collator = new Intl.Collator(undefined, { numeric: true });

function columnsOf(page: Page, query: HTMLInputElement): Column[] {
  const sources = (memo: ViewMemo): number => countSources([memo], page.data.sources);
  const dateOf = (memo: ViewMemo): string | undefined => {
    const statement = statementFor(memo, query.value);
    return statement && statementDate(memo, statement);
  };
  const who = (memo: ViewMemo): Child => [
    h("button", { type: "button", class: "names" }, namesOf(page, memo)),
    h("p", { dir: "auto" }, oneLine(snippetOf(memo, statementFor(memo, query.value), query.value), 160)),
    doubtLine(statementFor(memo, query.value)),
  ];
  return [
    { title: "Who", value: (memo) => namesOf(page, memo), cell: who },
    { title: "What", value: kindOf, cell: (memo) => kindWithBadges(memo) },
    { title: "Date", value: dateOf, cell: (memo) => longDate(dateOf(memo) ?? "") },
    { title: "Sources", value: sources, cell: (memo) => String(sources(memo)) },
    { title: "Review", value: (memo) => memo.review.state, cell: (memo) => capitalised(memo.review.state) },
  ];
}

function sorted(memos: ViewMemo[], column: Column, direction: number): ViewMemo[] {
  const keyed = mostReliableFirst(memos).map((memo) => ({ memo, key: column.value(memo) }));
  keyed.sort((a, b) => {
    if (a.key === undefined || b.key === undefined) return Number(a.key === undefined) - Number(b.key === undefined);
    return direction * (typeof a.key === "number" ? a.key - Number(b.key) : collator.compare(a.key, String(b.key)));
  });
  return keyed.map(({ memo }) => memo);
}

export function tableView(page: Page): HTMLElement {
  const query = h("input", { type: "search", placeholder: "Narrow the table", "aria-label": "Narrow the table" });
  const [count, body, footer] = [h("p", { class: "fine", role: "status" }), h("tbody"), h("div")];
  const columns = columnsOf(page, query);
  let order = { title: "Sources", direction: -1 };

  const headers = columns.map((column) => {
    const sort = (): void => {
      const usual = column.title === "Sources" ? -1 : 1;
      order = { title: column.title, direction: order.title === column.title ? -order.direction : usual };
      render();
    };
    return {
      column,
      header: h("th", { scope: "col", class: column.title.toLowerCase() }, button({}, sort, column.title)),
    };
  });
  const row = (memo: ViewMemo): HTMLElement =>
    openOnClick(
      page,
      memo,
      h(
        "tr",
        {},
        columns.map((column) => h("td", column.title.toLowerCase(), column.cell(memo))),
      ),
    );

  function render(): void {
    let memos = findMemos(page, page.shown.memos, query.value);
    for (const { column, header } of headers) {
      const isSorted = column.title === order.title;
      if (isSorted) memos = sorted(memos, column, order.direction);
      setAttributes(header, { "aria-sort": isSorted && (order.direction > 0 ? "ascending" : "descending") });
    }
    fill(count, plural(memos.length, "memo"));
    fill(footer, fillGradually(fill(body), memos, row, { first: 100, step: 200 }));
  }

  query.addEventListener("input", render);
  const whenChanged = memoizeLast<void>();
  page.watch(() => {
    if (page.state.view !== "table") return;
    whenChanged([page.shown], render);
    markSelected(page, body);
  });
  const table = h(
    "table",
    {},
    h(
      "thead",
      {},
      h(
        "tr",
        {},
        headers.map(({ header }) => header),
      ),
    ),
    body,
  );
  return h("div", "sheet table-view", h("div", "sheet-head", count, query), table, footer);
}
