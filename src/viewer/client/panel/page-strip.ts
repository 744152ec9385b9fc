import { messageOf } from "../../../errors.ts";
import { type Excerpt, stripKey } from "../../data.ts";
import { button, fill, h } from "../dom.ts";
import type { Page } from "../page.ts";

/** A button that shows a quote on its original page, and the place where it does. Undefined with no picture to show. */
export function pageStrip(page: Page, source: number, excerpt: Excerpt): { toggle: Node; strip: Node } | undefined {
  const { live, data } = page;
  const { id: fodderId, hasPages } = page.source(source);
  const held = data.strips?.[stripKey(source, excerpt)];
  if (!held && !(live && hasPages)) return undefined;
  const strip = h("div", { class: "strip", hidden: true });

  async function picture(): Promise<Node> {
    const query = new URLSearchParams({ fodderId, start: String(excerpt.start), end: String(excerpt.end) });
    const png = held ?? (await live?.call<{ png: string }>(`viewer_strip?${query}`))?.png;
    const image = h("img", { src: `data:image/png;base64,${png}`, alt: "The quote, marked on the original page" });
    const enlarge = (): void => {
      const dialog = h("dialog", { class: "large-strip", "aria-label": "The original page" }, image.cloneNode());
      dialog.addEventListener("click", () => dialog.close());
      dialog.addEventListener("close", () => dialog.remove());
      document.body.append(dialog);
      dialog.showModal();
    };
    return button({ title: "Enlarge" }, enlarge, image);
  }

  async function flip(): Promise<void> {
    strip.hidden = !strip.hidden;
    toggle.setAttribute("aria-expanded", String(!strip.hidden));
    if (strip.hidden || strip.querySelector("img")) return;
    fill(strip, h("p", "fine", "Drawing the page…"));
    fill(strip, await picture().catch((error) => h("p", { class: "fine", role: "alert" }, messageOf(error))));
  }

  const toggle = button({ class: "quiet", "aria-expanded": "false" }, flip, "See the page");
  return { toggle, strip };
}
