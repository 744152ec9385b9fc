import { communitiesOf } from "../analysis/graph.ts";
import type { ViewLink } from "./links.ts";

/** Each linked node's community, numbered from the largest. Denied and rejected links are ignored. */
export async function communityByNode(links: ViewLink[]): Promise<Map<number, number>> {
  const { UndirectedGraph } = await import("graphology");
  const graph = new UndirectedGraph();
  for (const { a, b, standing, strength } of links) {
    if (standing !== "denied" && standing !== "rejected") graph.mergeEdge(String(a), String(b), { weight: strength });
  }
  const communities = await communitiesOf(graph);
  return new Map(communities.flatMap((members, community) => members.map((node) => [Number(node), community])));
}
