import type { CandidateGroup } from "../../../board/identity/candidates/queue.ts";
import { oneLine, plural } from "../../../text/printable.ts";
import { button, type Child, h, joined } from "../dom.ts";
import { indexesOf } from "../focus.ts";
import { nodePicker } from "../node-picker.ts";
import type { Page } from "../page.ts";
import { nodeName } from "../parts.ts";
import { capitalised, humanise } from "../words.ts";
import type { Live } from "./api.ts";
import { queueView } from "./queue.ts";

function marked(quote: string, names: string[]): Child {
  const name = names.toSorted((a, b) => b.length - a.length).find((it) => quote.includes(it));
  if (!name) return quote;
  const at = quote.indexOf(name);
  return [quote.slice(0, at), h("mark", {}, name), quote.slice(at + name.length)];
}

function evidence(page: Page, group: CandidateGroup): Child {
  const { name, kind, otherNames, sourceCount, mentionCount, linkedNodeIds, quotes } = group;
  const linked = indexesOf(page.data, linkedNodeIds.slice(0, 4)).map((node) => nodeName(page, node));
  const facts = [
    kind && capitalised(humanise(kind)),
    sourceCount > 0 && `${plural(mentionCount, "mention")} in ${plural(sourceCount, "source")}`,
    otherNames.length > 0 && `also written ${oneLine(otherNames.join(", "), 160)}`,
    linked.length > 0 && ["named with ", joined(linked, ", ")],
  ];
  return [
    h("h3", { tabindex: -1, dir: "auto" }, name),
    h("p", "facts", joined(facts, " · ")),
    quotes.map(({ quote }) => h("blockquote", { dir: "auto" }, marked(oneLine(quote, 400), [name, ...otherNames]))),
  ];
}

/** For a candidate with no kind, since a schema may ask for one. */
function kindChoice(page: Page): HTMLSelectElement | undefined {
  const kinds = new Set(page.data.nodes.flatMap(({ kind }) => kind ?? []));
  const options = [...kinds].map((kind) => h("option", { value: kind }, capitalised(humanise(kind))));
  const none = h("option", { value: "" }, "No kind");
  return kinds.size > 0 ? h("select", { "aria-label": "Kind" }, none, options) : undefined;
}

function decisions(page: Page, live: Live, { candidateId, name, kind, likeNodeIds }: CandidateGroup): Child {
  const names = [candidateId];
  const kinds = kind ? undefined : kindChoice(page);
  const promote = (): unknown => {
    const input = { names, meta: kinds?.value ? { kind: kinds.value } : undefined };
    return live.change(page, { action: "promote", input, success: `${name} is on the board.` });
  };
  const attach = (node: number): unknown => {
    const success = `${name} is now another name for ${page.node(node).name}.`;
    return live.change(page, { action: "promote", input: { names, aliasOf: page.node(node).id }, success });
  };
  const reject = (): unknown =>
    live.change(page, { action: "reject", input: { names }, success: `Rejected ${name}.`, patch: () => page.data });
  return h(
    "div",
    "controls",
    kinds,
    button("plain", promote, "Add to the board"),
    button("plain", reject, "Reject"),
    indexesOf(page.data, likeNodeIds.slice(0, 3)).map((node) =>
      button("plain", () => attach(node), `This is ${oneLine(page.node(node).name, 40)}`),
    ),
    page.data.nodes.length > 0 && nodePicker(page, "Another name for…", attach).element,
  );
}

export function candidatesView(page: Page, live: Live): HTMLElement {
  return queueView<CandidateGroup>(page, live, {
    view: "candidates",
    queue: "unpromotedCandidates",
    summary: "Names found in the sources that are not on the board, the best attested first.",
    whenEmpty: "No candidate is waiting. New names turn up when a model reads the sources.",
    render: (group) => [evidence(page, group), decisions(page, live, group)],
  });
}
