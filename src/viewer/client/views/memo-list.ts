// What the table and the timeline share.
import type { ViewMemo } from "../../data.ts";
import { standingOf } from "../../links.ts";
import { type Child, setAttributes } from "../dom.ts";
import type { Page } from "../page.ts";
import { badge } from "../parts.ts";
import { capitalised, kindOf } from "../words.ts";

export function namesOf(page: Page, memo: ViewMemo): string {
  const [first = "", ...others] = memo.targets.map((node) => page.node(node).name);
  if (others.length === 0) return first;
  return first + (memo.symmetric || memo.lead ? (others.length > 1 ? ", " : " and ") : " → ") + others.join(", ");
}

export function kindWithBadge(memo: ViewMemo): Child {
  const standing = standingOf(memo);
  return [standing !== "claim" && badge(standing), capitalised(kindOf(memo))];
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
