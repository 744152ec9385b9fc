import { foldName } from "../../text/fold.ts";
import type { ViewMemo, ViewNode, ViewStatement } from "../data.ts";
import { metaOf, shownStatement } from "../statements.ts";
import { kindOf, valueText } from "../words.ts";
import type { Page } from "./page.ts";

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
      ...memo.statements.flatMap(({ meta = {}, excerpts, source }) => [
        ...Object.values(meta).map(valueText),
        ...excerpts.map(({ quote }) => quote),
        source === undefined ? "" : page.source(source).title,
      ]),
    ]);
    return words.every((word) => text.includes(word));
  });
}

function textsOf(memo: ViewMemo, statement: ViewStatement): string[] {
  const { summary } = metaOf(memo, statement);
  const quotes = statement.excerpts.flatMap(({ quote, context }) => (context ? [] : quote));
  return typeof summary === "string" ? [...quotes, summary] : quotes;
}

/** The statement to show for a memo: the first that has the query's first word. */
export function statementFor(memo: ViewMemo, query: string): ViewStatement | undefined {
  const [word] = wordsOf(query);
  const found = word && memo.statements.find((it) => textsOf(memo, it).some((text) => foldName(text).includes(word)));
  return found || shownStatement(memo);
}

/** A statement's words from a little before the first match. */
export function snippetOf(memo: ViewMemo, statement: ViewStatement | undefined, query = ""): string {
  const [word = ""] = wordsOf(query);
  const texts = statement ? textsOf(memo, statement) : [];
  const text = (texts.find((it) => foldName(it).includes(word)) ?? texts[0] ?? "").replace(/\s+/g, " ");
  const at = foldName(text).indexOf(word);
  return at > 40 ? `…${text.slice(at - 30).replace(/^\S{0,20} /, "")}` : text;
}
