import type { NamedNode } from "./mentions.ts";
import { wordKeys } from "./words.ts";

export function indexableText(text: string): string {
  return wordKeys(text).join(" ");
}

export function searchPhrases(node: Omit<NamedNode, "nodeId">): string[] {
  return [...new Set([node.name, ...node.aliases].map(indexableText))].filter(Boolean);
}
