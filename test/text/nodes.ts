import type { NamedNode } from "../../src/text/mentions.ts";

export function node(nodeId: string, name: string, aliases: string[] = [], kind?: string): NamedNode {
  return { nodeId, name, aliases, kind };
}

export const percy = node("percy", "Percy Bysshe Shelley");
export const mary = node("mary", "Mary Shelley");
export const byron = node("byron", "Lord Byron");
export const godwin = node("godwin", "William Godwin");
export const hunt = node("hunt", "Leigh Hunt", ["Hunt"]);
export const keats = node("keats", "John Keats");

/** Paragraphs that name nobody, each unlike the others. */
export function filler(count: number, from = 0): string {
  const paragraph = (at: number): string =>
    `On day ${at} the rain kept on, and the roads were bad. By mile ${at * 7} the carts had stuck fast in the mud.`;
  return Array.from({ length: count }, (_, at) => paragraph(from + at)).join("\n\n");
}
