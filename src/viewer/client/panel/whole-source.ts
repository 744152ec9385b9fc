import type { Excerpt, ViewSource } from "../../data.ts";
import { button, type Child, h } from "../dom.ts";

/** Withholding names shifts offsets, so take the occurrence of the quote nearest to its stored start. */
function locate(text: string, { quote, start }: Excerpt): number {
  const found = [text.lastIndexOf(quote, start), text.indexOf(quote, start)].filter((at) => at >= 0);
  return found.sort((a, b) => Math.abs(a - start) - Math.abs(b - start))[0] ?? -1;
}

function marked(text: string, excerpt?: Excerpt): Child {
  const at = excerpt ? locate(text, excerpt) : -1;
  if (!excerpt || at < 0) return text;
  return [text.slice(0, at), h("mark", {}, excerpt.quote), text.slice(at + excerpt.quote.length)];
}

export function openWholeSource(source: ViewSource, excerpt?: Excerpt): void {
  const text = h(
    "div",
    { class: "text", tabindex: 0, lang: source.language, dir: "auto" },
    marked(source.text ?? "", excerpt),
  );
  const header = h(
    "header",
    {},
    h("h2", {}, source.title),
    button("plain", () => dialog.close(), "Close"),
  );
  const dialog: HTMLDialogElement = h("dialog", { class: "whole-source", "aria-label": source.title }, header, text);
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  text.querySelector("mark")?.scrollIntoView({ block: "center" });
}
