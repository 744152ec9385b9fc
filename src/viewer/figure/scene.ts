import type { Point } from "../data.ts";
import { backboneOf } from "../layout/arrange.ts";
import { linksAmong, type ViewLink } from "../links.ts";

/** The part of the board that is drawn. */
export interface Scene {
  /** Of the hidden nodes too, so that hiding one moves no other. */
  places: Map<number, Point>;
  nodes: number[];
  /** The strongest first. */
  links: ViewLink[];
  /** The links drawn at full strength. */
  backbone: Set<ViewLink>;
  /** How many of the weakest links between these nodes are not drawn. */
  linksLeftOut: number;
}

const MAX_LINKS = 1200;

/** Every link of one of the `centres` is drawn, however many there are. */
export function sceneOf(
  places: Map<number, Point>,
  allLinks: ViewLink[],
  isHidden: (node: number) => boolean,
  centres: number[] = [],
): Scene {
  const nodes = [...places.keys()].filter((node) => !isHidden(node));
  const among = linksAmong(nodes, allLinks);
  const backbone = backboneOf(among);
  const claims = among.filter((link) => link.standing !== "lead");
  // When claims are few, draw them all at full strength, however many leads there are.
  if (claims.length <= 2.5 * nodes.length) for (const link of claims) backbone.add(link);
  const isCentral = (link: ViewLink): boolean => centres.includes(link.a) || centres.includes(link.b);
  const links = among.filter((link, rank) => rank < MAX_LINKS || backbone.has(link) || isCentral(link));
  return { places, nodes, links, backbone, linksLeftOut: among.length - links.length };
}
