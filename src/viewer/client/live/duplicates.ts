import type { PossibleDuplicate } from "../../../board/identity/duplicates.ts";
import { oneLine } from "../../../text/printable.ts";
import { capitalised } from "../../words.ts";
import { button, type Child, h, joined } from "../dom.ts";
import { indexesOf } from "../focus.ts";
import type { Page } from "../page.ts";
import { nodeName } from "../parts.ts";
import type { Live } from "./api.ts";
import { mergeNodes } from "./merge.ts";
import { queueView } from "./queue.ts";

function pair(page: Page, live: Live, { nodes, reason, sharedNodeIds }: PossibleDuplicate): Child {
  const ids = nodes.map(({ nodeId }) => nodeId);
  const [a, b] = indexesOf(page.data, ids);
  if (a === undefined || b === undefined) return h("p", "fine", "A new pair is waiting. Refresh to see it.");
  const shared = indexesOf(page.data, sharedNodeIds).map((node) => nodeName(page, node));
  const merge = (keep: number, drop: number): Child => {
    const { id, name } = page.node(keep);
    const label = name === page.node(drop).name ? id : name;
    return button("plain", () => mergeNodes(page, live, keep, drop), `Merge as ${oneLine(label, 40)}`);
  };
  const keepApart = (): unknown =>
    live.change(page, { action: "distinct", input: { names: ids }, success: "Kept apart.", patch: () => page.data });
  const facts = [capitalised(reason), shared.length > 0 && ["both are linked to ", joined(shared, ", ")]];
  return [
    h("h3", { tabindex: -1 }, nodeName(page, a), h("span", "and", " and "), nodeName(page, b)),
    h("p", "facts", joined(facts, " · ")),
    h("div", "controls", merge(a, b), merge(b, a), button("plain", keepApart, "Not the same")),
  ];
}

export function duplicatesView(page: Page, live: Live): HTMLElement {
  return queueView<PossibleDuplicate>(page, live, {
    view: "duplicates",
    queue: "possibleDuplicates",
    summary: "Nodes that may be one, the likeliest first. Choose a name to see its evidence.",
    whenEmpty: "No two names look alike. To merge others, open one of them.",
    render: (item) => pair(page, live, item),
  });
}
