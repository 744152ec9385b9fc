import { button, type Child, fill, h } from "../dom.ts";
import { nodePicker } from "../node-picker.ts";
import type { Page } from "../page.ts";
import type { Live } from "./api.ts";

export function mergeNodes(page: Page, live: Live, keep: number, drop: number): Promise<void> {
  const [kept, merged] = [page.node(keep), page.node(drop)];
  return live.change(page, {
    action: "merge",
    input: { keep: kept.id, drop: merged.id },
    success: `Merged ${merged.name} into ${kept.name}.`,
    undo: { action: "unmerge", input: { nodeId: merged.id }, success: `${merged.name} is a node again.` },
  });
}

export function mergeForm(page: Page, live: Live, node: number): Child {
  const kept = page.node(node);
  const question = h("div", "confirm");
  const picker = nodePicker(page, "Find the duplicate", (other) => {
    const merged = page.node(other);
    const merge = (): unknown => mergeNodes(page, live, node, other);
    fill(
      question,
      h(
        "p",
        {},
        `${merged.name} becomes another name for ${kept.name}, and brings its memos. “corkboard unmerge” undoes this.`,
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
