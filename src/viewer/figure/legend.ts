// What the legend says. It explains what is in the picture, and nothing else.

import { groupBy } from "../../text/group-by.ts";
import type { ViewNode } from "../data.ts";
import { cautionsOn, STANDINGS, type Standing } from "../links.ts";
import { capitalised, humanise, STANDING_WORDS } from "../words.ts";
import type { Key } from "./key.ts";
import type { Scene } from "./scene.ts";

export interface LineEntry {
  name: string;
  meaning: string;
  /** How to draw the sample. */
  standing: Standing;
  look?: "thick" | "faint" | "arrow";
}

export interface NodeEntry {
  text: string;
  /** A node to draw as the sample. */
  like?: ViewNode;
}

export function lineEntries({ links, backbone }: Scene): LineEntry[] {
  const drawn = new Set(links.flatMap((link) => [link.standing, ...cautionsOn(link)]));
  const standings = STANDINGS.filter((standing) => drawn.has(standing));
  const standing = links.some((link) => link.standing !== "lead" && link.thickness > 1) ? "claim" : "lead";
  const more = standing === "lead" ? "named together more" : "more independent sources";
  const others: (LineEntry | false)[] = [
    links.some(({ thickness }) => thickness > 1) && { name: "Thicker", meaning: more, standing, look: "thick" },
    links.some((link) => !backbone.has(link)) && {
      name: "Faint",
      meaning: "not among a name’s strongest",
      standing: links.some((link) => link.standing === "lead" && !backbone.has(link)) ? "lead" : "claim",
      look: "faint",
    },
    links.some((link) => link.pointsToA || link.pointsToB) && {
      name: "Arrow",
      meaning: "the direction of its label",
      standing: "claim",
      look: "arrow",
    },
  ];
  return [...standings.map((it) => ({ ...STANDING_WORDS[it], standing: it })), ...others.filter((it) => it !== false)];
}

export function nodeEntries(nodes: ViewNode[], key: Key): NodeEntry[] {
  const tones = [...groupBy(nodes, key.tone)].sort(([a], [b]) => a.localeCompare(b)).map(([, [node]]) => node);
  const kinds = [...groupBy(nodes, (node) => node.kind).values()].map(([node]) => node).filter(({ kind }) => kind);
  const isGrouped = nodes.some(({ community }) => community !== undefined);
  const size = isGrouped ? [{ text: "Larger means more connected" }] : [];
  if (key.by === "kind") return [...tones.map((like) => ({ like, text: key.caption(like) })), ...size];
  const groups = tones.map((it) => ({ like: { ...it, kind: undefined }, text: key.caption(it) }));
  const shapes = kinds.map((it) => ({
    like: { ...it, community: undefined },
    text: capitalised(humanise(it.kind ?? "")),
  }));
  return [
    ...(isGrouped && groups.length > 1 ? [{ text: "Groups around" }, ...groups] : []),
    ...(kinds.length > 1 ? shapes.slice(0, 5) : []),
    ...size,
  ];
}
