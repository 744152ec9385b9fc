import { button, type Child, fill, h } from "../dom.ts";
import { nodePicker } from "../node-picker.ts";
import type { Page } from "../page.ts";
import type { Live } from "./api.ts";

export function mergeForm(page: Page, live: Live, node: number): Child {
  const kept = page.node(node);
  const question = h("div", "confirm");
  const picker = nodePicker(page, "Find the duplicate", (other) => {
    const merged = page.node(other);
    const success = `Merged ${merged.name} into ${kept.name}.`;
    const merge = (): unknown =>
      live.change(page, { action: "merge", input: { keep: kept.id, drop: merged.id }, success });
    fill(
      question,
      h(
        "p",
        {},
        `${merged.name} becomes another name for ${kept.name}, who gets its memos. “corkboard unmerge” undoes this.`,
      ),
      h(
        "div",
        "controls",
        button("plain merge", merge, "Merge them"),
        button("plain", () => fill(question), "Cancel"),
      ),
    );
    question.scrollIntoView({ block: "nearest" });
  });
  return [h("div", "controls upward", picker.element), question];
}
