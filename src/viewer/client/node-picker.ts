import { plural } from "../../text/printable.ts";
import { humanise } from "../words.ts";
import { type Combobox, combobox, type Suggestion } from "./combobox.ts";
import type { Page } from "./page.ts";
import { findNodes } from "./search.ts";

export function suggestNodes(page: Page, query: string, choose: (node: number) => void): Suggestion[] {
  return findNodes(page, query)
    .slice(0, 7)
    .map((node) => {
      const { name, kind, aliases } = page.node(node);
      const links = plural(page.whole.linksByNode.get(node)?.length ?? 0, "link");
      const detail = [humanise(kind ?? ""), links, aliases.slice(0, 3).join(", ")].filter(Boolean).join(" · ");
      return { title: name, detail, choose: () => choose(node) };
    });
}

export function nodePicker(page: Page, label: string, onPick: (node: number) => void): Combobox {
  const box = combobox(label, (query) =>
    suggestNodes(page, query, (node) => {
      box.input.value = page.node(node).name;
      onPick(node);
    }),
  );
  return box;
}
