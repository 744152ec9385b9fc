import { foldName } from "../../text/fold.ts";
import type { ViewMemo, ViewNode } from "../data.ts";
import type { Page } from "./page.ts";
import { kindOf, valueText } from "./words.ts";

const folded = new WeakMap<ViewNode | ViewMemo, string>();

function foldOnce(item: ViewNode | ViewMemo, texts: () => string[]): string {
  const text = folded.get(item) ?? foldName(texts().join(" | "));
  folded.set(item, text);
  return text;
}

function wordsOf(query: string): string[] {
  return foldName(query).split(" ").filter(Boolean);
}

/** Nodes with every word in their name or aliases: exact matches, then word prefixes, then the most connected. */
export function findNodes(page: Page, query: string): number[] {
  const words = wordsOf(query);
  const matches = page.data.nodes.flatMap((node, index) => {
    const text = foldOnce(node, () => ["", node.name, ...node.aliases, ""]);
    if (!words.every((word) => text.includes(word))) return [];
    const fit =
      Number(text.includes(`| ${words.join(" ")} |`)) + Number(words.every((word) => text.includes(` ${word}`)));
    return [{ index, fit, links: page.whole.linksByNode.get(index)?.length ?? 0 }];
  });
  return matches.sort((a, b) => b.fit - a.fit || b.links - a.links).map(({ index }) => index);
}

/** Memos with every word in their names, kind, fields, quotes or sources' titles. */
export function findMemos(page: Page, memos: ViewMemo[], query: string): ViewMemo[] {
  const words = wordsOf(query);
  if (words.length === 0) return memos;
  return memos.filter((memo) => {
    const text = foldOnce(memo, () => [
      ...memo.targets.map((node) => page.node(node).name),
      kindOf(memo),
      memo.id,
      ...Object.values(memo.meta).map(valueText),
      ...memo.citations.flatMap(({ excerpt, source }) => [excerpt?.quote ?? "", page.source(source).title]),
    ]);
    return words.every((word) => text.includes(word));
  });
}

/** The memo's words from a little before the first match. */
export function snippetOf(memo: ViewMemo, query = ""): string {
  const [word = ""] = wordsOf(query);
  const summary = typeof memo.meta.summary === "string" ? [memo.meta.summary] : [];
  const texts = [...memo.citations.flatMap(({ excerpt }) => excerpt?.quote ?? []), ...summary];
  const text = (texts.find((it) => foldName(it).includes(word)) ?? texts[0] ?? "").replace(/\s+/g, " ");
  const at = foldName(text).indexOf(word);
  return at > 40 ? `…${text.slice(at - 30).replace(/^\S{0,20} /, "")}` : text;
}
