// How many labelled mentions go to the right node, and how many of other people's go to a node.
import type { NamedNode } from "../../src/text/mentions.ts";
import type { Span } from "../../src/text/span.ts";

export interface LinkedDocument {
  text: string;
  names: (Span & { kind: string; nodeId?: string })[];
  nodes?: { nodeId: string; name: string; kind?: string }[];
}

type Found = Span & { nodeIds: string[]; open: boolean };

export interface LinkingScore {
  mentions: number;
  /** With all of a text's entities as nodes, the share of mentions given for sure to the right one. */
  linked: number;
  /** With every second entity as a node, the share of the others' mentions given for sure to a node. */
  strangers: number;
}

/** Scores `find` on the mentions of one kind, in the documents that list their entities. */
export async function scoreLinking(
  documents: LinkedDocument[],
  kind: string,
  find: (text: string, nodes: NamedNode[]) => Found[] | Promise<Found[]>,
): Promise<LinkingScore> {
  let [mentions, linked, others, taken] = [0, 0, 0, 0];
  for (const { text, names, nodes } of documents) {
    if (!nodes) continue;
    const all = nodes.map((node): NamedNode => ({ ...node, aliases: [] }));
    const half = all.filter((_, at) => at % 2 === 0);
    const [withAll, withHalf] = [await find(text, all), await find(text, half)];
    for (const name of names.filter((each) => each.kind === kind)) {
      mentions++;
      if (sureAt(withAll, name).includes(name.nodeId ?? "")) linked++;
      if (half.some(({ nodeId }) => nodeId === name.nodeId)) continue;
      others++;
      if (sureAt(withHalf, name).length > 0) taken++;
    }
  }
  return { mentions, linked: linked / mentions, strangers: taken / others };
}

function sureAt(found: Found[], { start, end }: Span): string[] {
  const overlapping = found.filter((name) => name.start < end && start < name.end);
  return overlapping.flatMap(({ nodeIds, open }) => (nodeIds.length === 1 && !open ? nodeIds : []));
}
