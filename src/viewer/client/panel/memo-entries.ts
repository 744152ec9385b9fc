import { oneLine } from "../../../text/printable.ts";
import type { ViewMemo } from "../../data.ts";
import { standingOf } from "../../links.ts";
import { metaOf, shownStatement } from "../../statements.ts";
import { whenText } from "../../words.ts";
import { type Child, fillGradually, h } from "../dom.ts";
import type { Page } from "../page.ts";
import { namesOf } from "../parts.ts";
import { snippetOf } from "../search.ts";
import { memoBody, memoCard, memoHeader } from "./memo-card.ts";

const FIRST = 30;

/** The earliest first, and the undated last. */
export function byDate(memos: ViewMemo[]): ViewMemo[] {
  return memos.toSorted(({ date: a = "~" }, { date: b = "~" }) => Number(a > b) - Number(a < b));
}

/** A memo in a few lines, which opens on its statements. */
function entry(page: Page, memo: ViewMemo, inPair: boolean): HTMLElement {
  const statement = shownStatement(memo);
  const meta = statement ? metaOf(memo, statement) : memo.meta;
  const line = typeof meta.summary === "string" ? meta.summary : statement && snippetOf(memo, statement);
  const hasDirection = !memo.symmetric && memo.targets.length > 1;
  const element = h(
    "details",
    { class: `memo ${standingOf(memo)}`, "data-memo": memo.id, open: page.opened.has(memo.id) },
    h(
      "summary",
      {},
      memoHeader(page, memo, whenText(meta)),
      (hasDirection || memo.targets.length > 2) && h("p", "gist direction", namesOf(page, memo)),
      line && h("p", { class: "gist", dir: "auto" }, oneLine(line, 200)),
    ),
  );
  const update = (): void => {
    page.opened[element.open ? "add" : "delete"](memo.id);
    if (element.open && element.childElementCount === 1)
      element.append(h("div", {}, memoBody(page, memo, { statements: 3, inPair })));
  };
  element.addEventListener("toggle", update);
  update();
  return element;
}

/** One memo in full, or several by date, each short until it is opened. */
export function memoEntries(page: Page, memos: ViewMemo[], inPair: boolean): Child {
  const [only] = memos;
  if (only && memos.length === 1) return h("div", {}, memoCard(page, only, { statements: 3, inPair }));
  const [list, ordered] = [h("div", "entries"), byDate(memos)];
  const first = Math.max(FIRST, ordered.findLastIndex(({ id }) => page.opened.has(id)) + 1);
  return [list, fillGradually(list, ordered, (memo) => entry(page, memo, inPair), { first, step: 100 })];
}
