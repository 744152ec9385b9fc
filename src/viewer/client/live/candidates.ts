import type { CandidateGroup } from "../../../board/identity/candidates/queue.ts";
import type { WaitingClaim } from "../../../board/identity/candidates/waiting-claims.ts";
import { oneLine, plural } from "../../../text/printable.ts";
import { capitalised, humanise, joinNames, STANDING_WORDS, whenText } from "../../words.ts";
import { button, type Child, h, joined } from "../dom.ts";
import { indexesOf } from "../focus.ts";
import { nodePicker } from "../node-picker.ts";
import type { Page } from "../page.ts";
import { nodeName } from "../parts.ts";
import type { Live } from "./api.ts";
import { queueView } from "./queue.ts";

function marked(quote: string, names: string[]): Child {
  const name = names.toSorted((a, b) => b.length - a.length).find((it) => quote.includes(it));
  if (!name) return quote;
  const at = quote.indexOf(name);
  return [quote.slice(0, at), h("mark", {}, name), quote.slice(at + name.length)];
}

function waitingClaim({ targetNames, symmetric, stance, meta, evidence }: WaitingClaim, names: string[]): Child {
  const kind = typeof meta.kind === "string" && humanise(meta.kind);
  const quotes = evidence.toSorted((a, b) => a.start - b.start);
  return h(
    "li",
    {},
    h(
      "p",
      { dir: "auto" },
      stance !== "stated" && h("span", `badge ${stance}`, STANDING_WORDS[stance].name),
      joined([h("b", {}, joinNames(targetNames, symmetric)), kind, whenText(meta)], " · "),
    ),
    typeof meta.summary === "string" && h("p", { class: "summary", dir: "auto" }, meta.summary),
    quotes.map(({ quote, location, context, ocr }) =>
      h(
        "blockquote",
        { dir: "auto" },
        marked(oneLine(quote, 400), names),
        h("small", {}, " ", joined([context && "context", location, ocr && "OCR"], " · ")),
      ),
    ),
  );
}

function evidence(page: Page, group: CandidateGroup): Child {
  const { name, kind, otherNames, sourceCount, mentionCount, linkedNodeIds, quotes, claims, claimCount } = group;
  const linked = indexesOf(page.data, linkedNodeIds.slice(0, 4)).map((node) => nodeName(page, node));
  const facts = [
    kind && capitalised(humanise(kind)),
    claimCount > 0 && h("b", {}, `${plural(claimCount, "claim")} waiting`),
    sourceCount > 0 && `${plural(mentionCount, "mention")} in ${plural(sourceCount, "source")}`,
    otherNames.length > 0 && `also written ${oneLine(otherNames.join(", "), 160)}`,
    linked.length > 0 && ["named with ", joined(linked, ", ")],
  ];
  return [
    h("h3", { tabindex: -1, dir: "auto" }, name),
    h("p", "facts", joined(facts, " · ")),
    claims.length > 0
      ? h(
          "ul",
          "waiting",
          claims.map((claim) => waitingClaim(claim, [name, ...otherNames])),
        )
      : quotes.map(({ quote }) => h("blockquote", { dir: "auto" }, marked(oneLine(quote, 400), [name, ...otherNames]))),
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
    summary:
      "Names found in the sources that are not on the board, those with most claims first. Adding one makes memos of its claims.",
    whenEmpty: "No candidate is waiting. New names turn up when the sources are read.",
    render: (group) => [evidence(page, group), decisions(page, live, group)],
  });
}
