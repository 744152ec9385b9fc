import type { Span } from "./span.ts";
import { splitWords, wordKeys } from "./words.ts";

export interface NamedNode {
  nodeId: string;
  name: string;
  aliases: string[];
  kind?: string;
}
export type NameIndex = Map<string, string[]>;
export interface Mention extends Span {
  nodeIds: string[];
}
export interface Found {
  mentions: Mention[];
  subjects: string[];
  voices: string[];
}
export interface About {
  title?: string;
  author?: string;
}

export function buildNameIndex(nodes: Iterable<NamedNode>): NameIndex {
  const index: NameIndex = new Map();
  for (const node of nodes) {
    for (const key of new Set([node.name, ...node.aliases].map((name) => wordKeys(name).join(" ")))) {
      index.set(key, [...(index.get(key) ?? []), node.nodeId]);
    }
  }
  return index;
}

export function findMentions(text: string, index: NameIndex, about: About = {}): Found {
  const words = splitWords(text);
  const mentions: Mention[] = [];
  for (let at = 0; at < words.length; at++) {
    for (let length = 6; length > 0; length--) {
      const run = words.slice(at, at + length);
      const nodeIds = index.get(run.map((word) => word.key).join(" "));
      if (!nodeIds) continue;
      mentions.push({ start: run[0]?.start ?? 0, end: run.at(-1)?.end ?? 0, nodeIds });
      at += run.length - 1;
      break;
    }
  }
  const named = (name = ""): string[] => index.get(wordKeys(name).join(" ")) ?? [];
  return { mentions, subjects: named(about.title), voices: named(about.author) };
}
