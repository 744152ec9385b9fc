import { groupBy } from "../../../text/group-by.ts";
import { plural } from "../../../text/printable.ts";
import { mostReliableFirst, otherEnd } from "../../links.ts";
import { humanise } from "../../words.ts";
import { button, type Child, h } from "../dom.ts";
import { nodeTools } from "../graph/figure-tools.ts";
import { mergeForm } from "../live/merge.ts";
import { nodePicker } from "../node-picker.ts";
import { addressOf } from "../original.ts";
import type { Page } from "../page.ts";
import { fields, heading, linkRow, rows, section } from "../parts.ts";
import { outwardLink, sourceDetails } from "./citation.ts";
import { memoEntries } from "./memo-entries.ts";

function sourceRow(page: Page, index: number): Child {
  const source = page.source(index);
  const address = addressOf(source);
  const title = h("cite", {}, address ? outwardLink(address, source.title) : source.title);
  return h("p", "source", title, h("small", {}, sourceDetails(source)));
}

export function nodePanel(page: Page, index: number): Child {
  const node = page.node(index);
  const { description, ...rest } = node.meta;
  const links = page.shown.linksByNode.get(index) ?? [];
  const memos = page.shown.memos.filter(({ targets }) => targets.includes(index));
  const notes = mostReliableFirst(memos.filter(({ targets }) => targets.length === 1));
  const citations = groupBy(
    memos.flatMap((memo) => memo.statements.flatMap(({ source }) => source ?? [])),
    (source) => source,
  );
  const sources = [...citations].sort((a, b) => b[1].length - a[1].length).map(([source]) => source);
  const isolate = (): void => page.go({ view: "graph", around: [node.id], size: "" });
  const connect = nodePicker(page, "How is this connected to…", (other) =>
    page.select({ path: [node.id, page.node(other).id] }),
  );
  return [
    heading([humanise(node.kind ?? "node"), node.private && " · private"], node.name),
    typeof description === "string" && h("p", "lede", description),
    fields({ "also called": node.aliases.join(", "), ...(typeof description === "string" ? rest : node.meta) }),
    links.length > 0 && h("div", "controls", connect.element, button("plain", isolate, "Draw its neighbours")),
    h("p", "node-tools", nodeTools(page, index)),
    section(
      plural(links.length, "link"),
      rows(links, 12, (link) => linkRow(page, link, page.node(otherEnd(link, index)).name)),
    ),
    notes.length > 0 && section(`${plural(notes.length, "memo")} on this alone`, memoEntries(page, notes, false)),
    sources.length > 0 &&
      section(
        plural(sources.length, "source"),
        rows(sources, 6, (source) => sourceRow(page, source)),
      ),
    page.live && section("The same as another node?", mergeForm(page, page.live, index)),
  ];
}
