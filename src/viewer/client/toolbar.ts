import { oneLine } from "../../text/printable.ts";
import { capitalised, kindOf } from "../words.ts";
import { combobox, type Suggestion } from "./combobox.ts";
import { button, type Child, fill, h, setAttributes } from "./dom.ts";
import { filterForm } from "./filter-form.ts";
import { countFilters } from "./filters.ts";
import { nodePicker, suggestNodes } from "./node-picker.ts";
import { memoizeLast, type Page } from "./page.ts";
import { findMemos, snippetOf, statementFor } from "./search.ts";
import type { Selection, View } from "./state.ts";

function searchBox(page: Page): HTMLElement {
  // Move focus to the panel, so that Tab continues into the evidence and a phone closes its keyboard.
  const read = (selection: Partial<Selection>): void => {
    page.select(selection);
    document.querySelector<HTMLElement>(".panel h2")?.focus({ preventScroll: true });
  };
  const { element, input } = combobox("Search names and quotes", (query) => {
    const memos = query.trim().length < 3 ? [] : findMemos(page, page.shown.memos, query).slice(0, 6);
    const quotes = memos.map((memo): Suggestion => {
      const names = memo.targets.map((node) => page.node(node).name).join(", ");
      const detail = oneLine(snippetOf(memo, statementFor(memo, query), query), 120);
      return { title: `${names}: ${kindOf(memo)}`, detail, choose: () => read({ memo: memo.id }) };
    });
    return [...suggestNodes(page, query, (node) => read({ node: page.node(node).id })), ...quotes];
  });
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || (event.target instanceof Element && event.target.matches("input"))) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
  element.classList.add("search");
  return element;
}

function pathForm(page: Page): HTMLElement {
  let ends: (string | undefined)[] = [];
  const pickers = ["this name", "that name"].map((label, at) =>
    nodePicker(page, label, (node) => {
      ends[at] = page.node(node).id;
      const [from, to] = ends;
      if (from && to) page.select({ path: [from, to] });
      else pickers[1 - at]?.input.focus();
    }),
  );
  page.watch(() => {
    const { focus } = page;
    if (focus.kind !== "path") return;
    ends = [...page.state.path];
    for (const [at, { input }] of pickers.entries()) input.value = page.node(focus.ends[at === 0 ? 0 : 1]).name;
  });
  const [from, to] = pickers.map(({ element }) => element);
  return h("div", "path-form", h("span", {}, "How is"), from, h("span", {}, "connected to"), to, h("span", {}, "?"));
}

function tabs(page: Page): HTMLElement {
  const views: View[] = ["graph", "table", "timeline", ...(page.live ? (["candidates", "duplicates"] as const) : [])];
  const buttons = views.map((view) => ({ view, tab: button({}, () => page.go({ view }), capitalised(view)) }));
  page.watch(() => {
    for (const { view, tab } of buttons) {
      const hidden = view === "timeline" && !page.years;
      setAttributes(tab, { hidden, "aria-current": view === page.state.view && "page" });
    }
  });
  return h(
    "nav",
    { class: "tabs", "aria-label": "Views" },
    buttons.map(({ tab }) => tab),
  );
}

/** A button that opens a strip under the toolbar. */
function drawer(id: string, label: string, content: HTMLElement): { toggle: HTMLElement; strip: HTMLElement } {
  const strip = h("div", { id, class: "drawer", hidden: true }, content);
  const flip = (): void => {
    strip.hidden = !strip.hidden;
    toggle.setAttribute("aria-expanded", String(!strip.hidden));
    if (!strip.hidden) strip.querySelector("input")?.focus();
  };
  const toggle = button({ class: "plain", "aria-controls": id, "aria-expanded": "false" }, flip, label);
  return { toggle, strip };
}

export function toolbar(page: Page): { tabs: HTMLElement; tools: HTMLElement; drawers: Child } {
  const path = drawer("connect", "Find a connection", pathForm(page));
  const form = h("div", "filters");
  const filters = drawer("filters", "Filters", form);
  const [forms, count] = [memoizeLast<() => void>(), h("span", "count")];
  filters.toggle.append(count);
  page.watch(() => {
    forms([page.data], () => filterForm(page, form))();
    fill(count, countFilters(page.state) > 0 && String(countFilters(page.state)));
  });
  return {
    tabs: tabs(page),
    tools: h("div", "tools", searchBox(page), path.toggle, filters.toggle),
    drawers: [path.strip, filters.strip],
  };
}
