// Groups memos into links. The writer and the page share this, so that both choose the same initial graph.
import type { ViewMemo, ViewSource } from "./data.ts";

/** How far a memo can be relied on, from most to least. */
export const STANDINGS = ["claim", "alleged", "denied", "unsourced", "lead", "rejected"] as const;
export type Standing = (typeof STANDINGS)[number];

/** Everything that is said about one pair of nodes. */
export interface ViewLink {
  key: string;
  /** Indexes of nodes, with a < b. */
  a: number;
  b: number;
  /** The most reliable first. */
  memos: ViewMemo[];
  /** The standing of its most reliable memo. The line is drawn only from memos with this standing. */
  standing: Standing;
  sources: number;
  /** For ranking links and placing nodes. */
  strength: number;
  /** How thick to draw it, as a number of sources. A lead goes by its weight. */
  thickness: number;
  pointsToA: boolean;
  pointsToB: boolean;
}

const STANDING_WEIGHTS: Record<Standing, number> = {
  claim: 1,
  alleged: 0.7,
  denied: 0.6,
  unsourced: 0.5,
  lead: 0.1,
  rejected: 0.02,
};

/** The support of a lead of weight 1, which leaves it below any memo that is not a lead. */
const STRONGEST_LEAD = 4;

export function standingOf(memo: ViewMemo): Standing {
  if (memo.review.state === "rejected") return "rejected";
  if (memo.lead) return "lead";
  if (memo.stance !== "stated") return memo.stance;
  return memo.quoteCount === 0 ? "unsourced" : "claim";
}

/** Independent sources: copies of one text count once. */
export function countSources(memos: ViewMemo[], sources: ViewSource[]): number {
  const witnesses = new Set<number | undefined>();
  for (const memo of memos) for (const { source } of memo.citations) witnesses.add(sources[source]?.witness);
  witnesses.delete(undefined);
  return witnesses.size;
}

export function mostReliableFirst(memos: ViewMemo[]): ViewMemo[] {
  const rank = (memo: ViewMemo): number => STANDINGS.indexOf(standingOf(memo));
  return memos.toSorted((one, other) => rank(one) - rank(other) || other.quoteCount - one.quoteCount);
}

function linkKey(one: number, other: number): string {
  return one < other ? `${one}-${other}` : `${other}-${one}`;
}

function toLink(a: number, b: number, all: ViewMemo[], allSources: ViewSource[]): ViewLink {
  const memos = mostReliableFirst(all);
  const standing = memos[0] ? standingOf(memos[0]) : "lead";
  const drawn = memos.filter((memo) => standingOf(memo) === standing);
  const sources = countSources(drawn, allSources);
  const quotes = drawn.reduce((sum, memo) => sum + memo.quoteCount, 0);
  const startsAt = (node: number): boolean => drawn.some((it) => !it.symmetric && !it.lead && it.targets[0] === node);
  const weight = standing === "lead" ? drawn[0]?.weight : undefined;
  const support = weight === undefined ? Math.max(1, sources) + Math.log2(1 + quotes) / 2 : STRONGEST_LEAD * weight;
  const strength = STANDING_WEIGHTS[standing] * support;
  return {
    key: linkKey(a, b),
    a,
    b,
    memos,
    standing,
    sources,
    strength,
    thickness: weight === undefined ? sources : 16 ** weight,
    pointsToA: startsAt(b),
    pointsToB: startsAt(a),
  };
}

/** One link for each pair of targets: the strongest first and, of equals, those between the best-connected nodes. */
export function linksOf(memos: ViewMemo[], sources: ViewSource[]): ViewLink[] {
  const pairs = new Map<string, { a: number; b: number; memos: ViewMemo[] }>();
  for (const memo of memos) {
    for (const a of memo.targets) {
      for (const b of memo.targets.filter((target) => target > a)) {
        const pair = pairs.get(linkKey(a, b)) ?? { a, b, memos: [] };
        pair.memos.push(memo);
        pairs.set(linkKey(a, b), pair);
      }
    }
  }
  const links = [...pairs.values()].map((pair) => toLink(pair.a, pair.b, pair.memos, sources));
  const degrees: number[] = [];
  for (const { a, b } of links) for (const node of [a, b]) degrees[node] = (degrees[node] ?? 0) + 1;
  const reach = ({ a, b }: ViewLink): number => (degrees[a] ?? 0) * (degrees[b] ?? 0);
  return links.sort((one, other) => other.strength - one.strength || reach(other) - reach(one));
}

export function doubtsOn(link: ViewLink): ("alleged" | "denied")[] {
  return (["alleged", "denied"] as const).filter((doubt) => link.memos.some((memo) => standingOf(memo) === doubt));
}

export function otherEnd(link: ViewLink, node: number): number {
  return link.a === node ? link.b : link.a;
}

export function linksByNode(links: ViewLink[]): Map<number, ViewLink[]> {
  const byNode = new Map<number, ViewLink[]>();
  for (const link of links) {
    for (const node of [link.a, link.b]) {
      if (!byNode.get(node)?.push(link)) byNode.set(node, [link]);
    }
  }
  return byNode;
}

export function linksAmong(nodes: number[], links: ViewLink[]): ViewLink[] {
  const members = new Set(nodes);
  return links.filter(({ a, b }) => members.has(a) && members.has(b));
}

/** How many links a node has, with the strong ones counting for more. */
export function connectedness(links: ViewLink[] = []): number {
  return links.reduce((sum, link) => sum + 0.5 + link.strength, 0);
}
