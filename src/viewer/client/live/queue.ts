import type { Paged } from "../../../board/paging.ts";
import { messageOf } from "../../../errors.ts";
import { button, type Child, fill, h } from "../dom.ts";
import { memoizeLast, type Page } from "../page.ts";
import type { View } from "../state.ts";
import type { Live } from "./api.ts";

const STEP = 30;

interface QueueSheet<Item> {
  view: View;
  /** The queue's name in the `triage` operation. */
  queue: string;
  summary: string;
  whenEmpty: string;
  render(item: Item): Child;
}

/** A list of things to decide, read again after each change. */
export function queueView<Item>(page: Page, live: Live, sheet: QueueSheet<Item>): HTMLElement {
  const element = h("div", "sheet queue", h("p", "notice", "Reading the list…"));
  let limit = STEP;
  let latest = 0;

  async function contents(): Promise<Child> {
    const { items, next } = await live.call<Paged<Item>>("triage", { queue: sheet.queue, limit });
    if (items.length === 0) return h("p", "notice", sheet.whenEmpty);
    const more = (): unknown => {
      limit += STEP;
      return load();
    };
    return [
      h("div", "sheet-head", h("p", "fine", sheet.summary)),
      h(
        "ul",
        {},
        items.map((item) => h("li", "decision", sheet.render(item))),
      ),
      next !== undefined && button("more", more, "Show more"),
    ];
  }

  async function load(): Promise<void> {
    const request = ++latest;
    const children = await contents().catch((error) => h("p", { class: "notice", role: "alert" }, messageOf(error)));
    if (request !== latest) return;
    const rows = (): Element[] => [...element.querySelectorAll(".decision")];
    const focusedRow = rows().findIndex((row) => row.contains(document.activeElement));
    fill(element, children);
    // Move keyboard focus to the row that replaced the decided one.
    rows()[focusedRow]?.querySelector("h3")?.focus({ preventScroll: true });
  }

  const whenChanged = memoizeLast<unknown>();
  page.watch(() => page.state.view === sheet.view && whenChanged([page.data], load));
  return element;
}
