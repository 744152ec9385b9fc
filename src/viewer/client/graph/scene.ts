import { CORE_SIZE, coreOf } from "../../core.ts";
import type { Point, ViewerData } from "../../data.ts";
import { arrange, backboneOf } from "../../layout/arrange.ts";
import { linksAmong, otherEnd, type ViewLink } from "../../links.ts";
import type { Shown } from "../filters.ts";
import { indexesOf } from "../focus.ts";
import type { State } from "../state.ts";

/** The part of the board that is drawn. */
export interface Scene {
  places: Map<number, Point>;
  /** The strongest first. */
  links: ViewLink[];
  /** The links drawn at full strength. */
  backbone: Set<ViewLink>;
  /** How many of the weakest links between these nodes are not drawn. */
  linksLeftOut: number;
  /** The nodes whose neighbourhood this is, and how many neighbours they have in all. */
  around?: { centres: number[]; neighbours: number };
}

export const MAX_SIZE = 420;
const MAX_LINKS = 1200;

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

export function sceneOf(data: ViewerData, shown: Shown, state: State): Scene {
  const centres = indexesOf(data, state.around).filter((node) => shown.nodes.includes(node));
  const near = centres.length > 0 ? neighbourhood(centres, shown) : undefined;
  const size = sizeOf(state);
  const nodes = near?.slice(0, Math.max(size, centres.length)) ?? coreOf(shown.nodes, shown.links, size);
  const among = linksAmong(nodes, shown.links);
  const backbone = backboneOf(among);
  const claims = among.filter((link) => link.standing !== "lead");
  // When claims are few, draw them all at full strength, however many leads there are.
  if (claims.length <= 2 * nodes.length) for (const link of claims) backbone.add(link);
  const isCentral = (link: ViewLink): boolean => centres.includes(link.a) || centres.includes(link.b);
  const links = among.filter((link, rank) => rank < MAX_LINKS || backbone.has(link) || isCentral(link));

  const members = new Set(nodes);
  const prepared = near ? [] : data.opening.filter(([node]) => members.has(node));
  return {
    places: prepared.length === nodes.length ? new Map(prepared) : arrange(nodes, links, "quick"),
    links,
    backbone,
    linksLeftOut: among.length - links.length,
    around: near && { centres, neighbours: near.length - centres.length },
  };
}
