import { button, type Child, fill, h } from "../dom.ts";
import { memoizeLast, type Page } from "../page.ts";
import { heading } from "../parts.ts";
import { selectionOf } from "../state.ts";
import { linkPanel } from "./link-panel.ts";
import { memoCard } from "./memo-card.ts";
import { nodePanel } from "./node-panel.ts";
import { overview } from "./overview.ts";
import { pathPanel } from "./path-panel.ts";

function content(page: Page): Child {
  const { focus } = page;
  switch (focus.kind) {
    case "nothing":
      return overview(page);
    case "missing":
      return heading("Not found", "The address names something that is not on this page");
    case "node":
      return nodePanel(page, focus.node);
    case "link":
      return linkPanel(page, focus.ends, focus.links[0]);
    case "path":
      return pathPanel(page, focus.ends, focus);
    case "memo": {
      const names = focus.nodes.slice(0, 4).map((node) => page.node(node).name);
      const title = names.join(names.length === 2 ? " and " : ", ") + (focus.nodes.length > 4 ? " and others" : "");
      const [link] = focus.links.length === 1 ? focus.links : [];
      return [
        heading("The evidence", title),
        memoCard(page, focus.memo, { statements: 3, inPair: true }),
        link &&
          link.memos.length > 1 &&
          button("more", () => page.selectLink(link), `All ${link.memos.length} memos on these two`),
      ];
    }
  }
}

/** The evidence panel. */
export function panel(page: Page): Child {
  const element = h("aside", { class: "panel", "aria-label": "Evidence" });
  const announcement = h("p", { class: "unseen", role: "status" });
  const [whenChanged, whenSelected] = [memoizeLast<void>(), memoizeLast<void>()];
  page.watch(() => {
    const hadFocus = element.contains(document.activeElement);
    const isOpen = page.focus.kind !== "nothing";
    const { scrollTop } = element;
    const wasUnfolded = element.querySelector(".leads[open]") !== null;
    whenChanged([page.focus, page.state.view, page.scene, page.arrangement], () => {
      fill(
        element,
        isOpen && button({ class: "close", "aria-label": "Close" }, () => page.select({}), "×"),
        content(page),
      );
      element.classList.toggle("open", isOpen);
      element.querySelector(".leads")?.toggleAttribute("open", wasUnfolded);
      element.scrollTop = scrollTop;
      if (hadFocus) element.querySelector("h2")?.focus({ preventScroll: true });
    });
    whenSelected([JSON.stringify(selectionOf(page.state))], () => {
      element.querySelector(".leads")?.removeAttribute("open");
      element.scrollTop = 0;
      announcement.textContent = isOpen ? `The evidence panel shows ${element.querySelector("h2")?.textContent}` : "";
    });
  });
  return [element, announcement];
}
