// Groups memos into links. The writer and the page share this, so that both choose the same initial graph.

import { groupBy } from "../text/group-by.ts";
import type { ViewMemo, ViewSource } from "./data.ts";
import { isDoubtful } from "./statements.ts";

type Witnessed = Pick<ViewSource, "witness">;

/** How far a memo can be relied on, from most to least. */
export const STANDINGS = ["claim", "alleged", "denied", "unsourced", "doubtful", "lead", "rejected"] as const;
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
  /** One memo of each kind from which the line is drawn, a once-only fact or else the most quoted first. It is the label. */
  kinds: ViewMemo[];
  /** The direction of the kind that labels the line. */
  pointsToA: boolean;
  pointsToB: boolean;
}

const STANDING_WEIGHTS: Record<Standing, number> = {
  claim: 1,
  alleged: 0.7,
  denied: 0.6,
  unsourced: 0.5,
  doubtful: 0.45,
  lead: 0.1,
  rejected: 0.02,
};

/** The support of a lead of weight 1, which leaves it below any memo that is not a lead. */
const STRONGEST_LEAD = 4;

export function standingOf(memo: ViewMemo): Standing {
  if (memo.review.state === "rejected") return "rejected";
  if (memo.lead) return "lead";
  // A doubted denial must not be drawn as a link.
  if (memo.stance !== "denied" && isDoubtful(memo)) return "doubtful";
  if (memo.stance !== "stated") return memo.stance;
  return memo.quoteCount === 0 ? "unsourced" : "claim";
}

/** Independent sources, as `Memo.sourceCount` counts them: copies count once, and repeated words only if alone. */
export function countSources(memos: ViewMemo[], sources: Witnessed[]): number {
  const own = new Set<number>();
  let hasAny = false;
  for (const memo of memos) {
    for (const { source, repeated } of memo.statements) {
      const witness = source === undefined ? undefined : sources[source]?.witness;
      if (witness === undefined) continue;
      hasAny = true;
      if (!repeated) own.add(witness);
    }
  }
  return own.size || Number(hasAny);
}

export function mostReliableFirst(memos: ViewMemo[]): ViewMemo[] {
  const rank = (memo: ViewMemo): number => STANDINGS.indexOf(standingOf(memo));
  return memos.toSorted((one, other) => rank(one) - rank(other) || other.quoteCount - one.quoteCount);
}

function linkKey(one: number, other: number): string {
  return one < other ? `${one}-${other}` : `${other}-${one}`;
}

function countQuotes(memos: ViewMemo[]): number {
  return memos.reduce((sum, memo) => sum + memo.quoteCount, 0);
}

function toLink(a: number, b: number, all: ViewMemo[], allSources: Witnessed[]): ViewLink {
  const memos = mostReliableFirst(all);
  const standing = memos[0] ? standingOf(memos[0]) : "lead";
  const drawn = memos.filter((memo) => standingOf(memo) === standing);
  const sources = countSources(drawn, allSources);
  const quotes = countQuotes(drawn);
  const isOnce = ([memo]: ViewMemo[]): number => Number(memo?.grouping === "once");
  const kinds = [...groupBy(drawn, ({ kind }) => kind).values()].sort(
    (one, other) => isOnce(other) - isOnce(one) || countQuotes(other) - countQuotes(one),
  );
  const startsAt = (node: number): boolean =>
    (kinds[0] ?? []).some((it) => !it.symmetric && !it.lead && it.targets[0] === node);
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
    kinds: kinds.map(([memo]) => memo),
    pointsToA: startsAt(b),
    pointsToB: startsAt(a),
  };
}

/** One link for each pair of targets: the strongest first and, of equals, those between the best-connected nodes. */
export function linksOf(memos: ViewMemo[], sources: Witnessed[]): ViewLink[] {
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

export type Caution = "alleged" | "denied" | "doubtful";

/** The signs that a line carries: for any allegation or denial, and if all its claims are doubted. */
export function cautionsOn(link: ViewLink): Caution[] {
  const claims = link.memos.filter((memo) => !memo.lead && memo.review.state !== "rejected");
  const stances = (["alleged", "denied"] as const).filter((stance) => claims.some((memo) => memo.stance === stance));
  return claims.length > 0 && claims.every(isDoubtful) ? [...stances, "doubtful"] : stances;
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
