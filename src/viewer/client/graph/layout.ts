import { CORE_SIZE, coreOf } from "../../core.ts";
import type { Point, ViewerData } from "../../data.ts";
import { arrange } from "../../layout/arrange.ts";
import { linksAmong, otherEnd } from "../../links.ts";
import type { Shown } from "../filters.ts";
import { indexesOf } from "../focus.ts";
import type { State } from "../state.ts";

/** Which nodes have a place in the graph, and where. */
export interface Layout {
  places: Map<number, Point>;
  /** The nodes whose neighbourhood this is, and how many neighbours they have in all. */
  around?: { centres: number[]; neighbours: number };
}

export const MAX_SIZE = 420;

/** The centres, then each one's strongest neighbour, then each one's second strongest, and so on. */
function neighbourhood(centres: number[], shown: Shown): number[] {
  const ranked = centres.flatMap((centre) =>
    (shown.linksByNode.get(centre) ?? []).map((link, rank) => ({ node: otherEnd(link, centre), rank })),
  );
  return [...new Set([...centres, ...ranked.sort((a, b) => a.rank - b.rank).map(({ node }) => node)])];
}

export function sizeOf(state: State): number {
  const usual = state.around.length > 0 ? CORE_SIZE / 2 : CORE_SIZE;
  return Math.min(MAX_SIZE, Math.max(usual, Math.floor(Number(state.size)) || 0));
}

export function layoutOf(data: ViewerData, shown: Shown, state: State): Layout {
  const centres = indexesOf(data, state.around).filter((node) => shown.nodes.includes(node));
  const near = centres.length > 0 ? neighbourhood(centres, shown) : undefined;
  const size = sizeOf(state);
  const links = shown.links.filter(({ standing }) => standing !== "rejected");
  const nodes = near?.slice(0, Math.max(size, centres.length)) ?? coreOf(shown.nodes, links, size);
  const members = new Set(nodes);
  const prepared = near ? [] : data.opening.filter(([node]) => members.has(node));
  return {
    places: prepared.length === nodes.length ? new Map(prepared) : arrange(nodes, linksAmong(nodes, links), "quick"),
    around: near && { centres, neighbours: near.length - centres.length },
  };
}
