// What the table and the timeline share.
import type { ViewMemo, ViewStatement } from "../../data.ts";
import { capitalised, kindOf } from "../../words.ts";
import { type Child, h, setAttributes } from "../dom.ts";
import type { Page } from "../page.ts";
import { badges } from "../parts.ts";

export function kindWithBadges(memo: ViewMemo, statement?: ViewStatement): Child {
  return [badges(memo, statement), capitalised(kindOf(memo))];
}

/** The reason for a doubt on the statement that a row quotes. */
export function doubtLine(statement: ViewStatement | undefined): Child {
  return statement?.doubt && h("p", "doubt", `Doubted: ${statement.doubt}`);
}

/** Makes a click anywhere on an item open its memo. Keyboard users reach it through a button inside. */
export function openOnClick<Item extends HTMLElement>(page: Page, memo: ViewMemo, item: Item): Item {
  item.addEventListener("click", () => page.select({ memo: memo.id }));
  setAttributes(item, { "data-memo": memo.id, "aria-current": memo.id === page.state.memo && "true" });
  return item;
}

export function markSelected(page: Page, list: HTMLElement): void {
  for (const item of list.querySelectorAll<HTMLElement>("[data-memo]")) {
    setAttributes(item, { "aria-current": item.dataset.memo === page.state.memo && "true" });
  }
}
