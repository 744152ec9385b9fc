import { fill, h } from "./dom.ts";
import { graphView } from "./graph/graph-view.ts";
import { candidatesView } from "./live/candidates.ts";
import { duplicatesView } from "./live/duplicates.ts";
import { masthead } from "./masthead.ts";
import type { Page } from "./page.ts";
import { panel } from "./panel/panel.ts";
import type { View } from "./state.ts";
import { timeBar } from "./time-bar.ts";
import { toolbar } from "./toolbar.ts";
import { emptyView } from "./views/empty.ts";
import { tableView } from "./views/table.ts";
import { timelineView } from "./views/timeline.ts";

const LIVE_ONLY = "This list is only in the live viewer, which “corkboard serve” starts.";

export function mount(page: Page): void {
  const { tabs, tools, drawers } = toolbar(page);
  const stage = h("main", "stage");
  const app = h(
    "div",
    "app",
    masthead(page),
    h("div", "toolbar", tabs, tools),
    h("div", "work", drawers, timeBar(page), stage),
    panel(page),
  );
  fill(document.body, app, page.live?.messages);

  const makers: Record<View | "empty", () => HTMLElement> = {
    graph: () => graphView(page),
    table: () => tableView(page),
    timeline: () => timelineView(page),
    candidates: () => (page.live ? candidatesView(page, page.live) : h("p", "notice", LIVE_ONLY)),
    duplicates: () => (page.live ? duplicatesView(page, page.live) : h("p", "notice", LIVE_ONLY)),
    empty: emptyView,
  };
  const views = new Map<string, HTMLElement>();
  page.watch(() => {
    const isEmpty = page.data.nodes.length === 0;
    const name = isEmpty && page.state.view !== "candidates" ? "empty" : page.state.view;
    const view = views.get(name) ?? makers[name]();
    views.set(name, view);
    app.classList.toggle("is-empty", isEmpty);
    app.classList.toggle("is-live", page.live !== undefined);
    if (!view.isConnected) fill(stage, view);
  });
  addEventListener("keydown", (event) => {
    // An open suggestion list handles Escape itself, so the event never gets here.
    const isTyping = event.target instanceof Element && event.target.matches("input:not([role=combobox]), select");
    if (event.key === "Escape" && !isTyping && !document.querySelector("dialog")) page.select({});
  });
}
