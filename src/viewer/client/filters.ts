import type { ViewerData, ViewMemo, ViewNode } from "../data.ts";
import { countSources, linksByNode, linksOf, standingOf, type ViewLink } from "../links.ts";
import type { Filters } from "./state.ts";

/** What passes the filters. */
export interface Shown {
  nodes: number[];
  memos: ViewMemo[];
  links: ViewLink[];
  linksByNode: Map<number, ViewLink[]>;
}

/** The values in `hide` that would hide this memo. A lead has a standing but no kind. */
export function memoFacets(memo: ViewMemo): string[] {
  const kind = memo.lead ? [] : [`kind:${memo.kind ?? ""}`];
  return [...kind, `standing:${standingOf(memo)}`, `review:${memo.review.state}`];
}

export function nodeFacet(node: ViewNode): string {
  return `node:${node.kind ?? ""}`;
}

/** Dates are compared at the coarser precision, so 1816 lies within June to August 1816. */
function isWithin(date: string | undefined, { since, until }: Filters): boolean {
  if (date === undefined) return !since && !until;
  return date >= since.slice(0, date.length) && date.slice(0, until.length) <= until;
}

export function applyFilters(data: ViewerData, filters: Filters): Shown {
  const hidden = new Set(filters.hide);
  const nodes = new Set(data.nodes.flatMap((node, index) => (hidden.has(nodeFacet(node)) ? [] : [index])));
  const fewestSources = Number(filters.sources) || 0;
  const memos = data.memos.filter(
    (memo) =>
      memo.targets.every((target) => nodes.has(target)) &&
      !memoFacets(memo).some((facet) => hidden.has(facet)) &&
      isWithin(memo.date, filters) &&
      (fewestSources === 0 || countSources([memo], data.sources) >= fewestSources),
  );
  const links = linksOf(memos, data.sources);
  return { nodes: [...nodes], memos, links, linksByNode: linksByNode(links) };
}

export function countFilters({ hide, since, until, sources }: Filters): number {
  return hide.length + [since || until, sources].filter(Boolean).length;
}
