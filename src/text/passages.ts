import { type About, buildNameIndex, type Found, findMentions, type NameIndex } from "./mentions.ts";
import { type Span, segment } from "./segment.ts";

export interface PassageOptions {
  strategy?: "evidence" | "paragraphs_with_both" | "whole";
  chunkWindow?: number;
  title?: string;
}
export interface Passage extends Span {
  nodeIds: string[];
  pairs: [string, string][];
  kind: "pair" | "solo";
}

export function selectPassages(
  text: string,
  nodes: { name: string; aliases?: string[] }[],
  options: PassageOptions = {},
): Span[] {
  const index = buildNameIndex(nodes.map((node, at) => ({ aliases: [], ...node, nodeId: String(at) })));
  const { passages } = planPassages(text, index, options);
  return passages.filter(({ kind }) => kind === "pair").map(({ start, end }) => ({ start, end }));
}

export function planPassages(
  text: string,
  index: NameIndex,
  options: PassageOptions & About & { maxChars?: number } = {},
): { found: Found; passages: Passage[] } {
  const found = findMentions(text, index, options);
  const passages: Passage[] = [];
  for (const span of segment(text).paragraphs) {
    const named = found.mentions.filter(({ start }) => start >= span.start && start < span.end);
    if (named.length === 0) continue;
    const nodeIds = [...new Set([...named.flatMap((mention) => mention.nodeIds), ...found.subjects])].sort();
    const pairs = nodeIds.flatMap((a, at) => nodeIds.slice(at + 1).map((b): [string, string] => [a, b]));
    passages.push({ ...span, nodeIds, pairs, kind: pairs.length > 0 ? "pair" : "solo" });
  }
  return { found, passages };
}
