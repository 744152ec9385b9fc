import { parseWindow, periodOf, type TimeWindow } from "../../text/period.ts";
import type { ViewerData, ViewMemo, ViewNode } from "../data.ts";
import { countSources, linksByNode, linksOf, standingOf, type ViewLink } from "../links.ts";
import { holdsDuring, metaOf } from "../statements.ts";
import type { Filters } from "./state.ts";

/** What passes the filters. */
export interface Shown {
  nodes: number[];
  memos: ViewMemo[];
  links: ViewLink[];
  linksByNode: Map<number, ViewLink[]>;
  /** While a time is set: the memos with no date that pass the other filters, whether kept or dropped. */
  undated: ViewMemo[];
}

/** The values in `hide` that would hide this memo. A lead has a standing but no kind. */
export function memoFacets(memo: ViewMemo): string[] {
  const kind = memo.lead ? [] : [`kind:${memo.kind ?? ""}`];
  return [...kind, `standing:${standingOf(memo)}`, `review:${memo.review.state}`];
}

export function nodeFacet(node: ViewNode): string {
  return `node:${node.kind ?? ""}`;
}

export function windowOf({ since, until }: Filters): TimeWindow | undefined {
  return parseWindow(`${since}..${until}`);
}

export function yearsOf({ memos }: ViewerData): [number, number] | undefined {
  const years = new Set<number>();
  for (const memo of memos) {
    for (const statement of memo.lead ? [] : memo.statements) {
      const { start, end } = periodOf(metaOf(memo, statement));
      for (const date of [start, end]) if (date) years.add(Number(date.slice(0, 4)));
    }
  }
  return years.size > 0 ? [Math.min(...years), Math.max(...years)] : undefined;
}

/** Applies every filter but time. */
export function applyFilters(data: ViewerData, filters: Filters): Shown {
  const hidden = new Set(filters.hide);
  const nodes = new Set(data.nodes.flatMap((node, index) => (hidden.has(nodeFacet(node)) ? [] : [index])));
  const fewestSources = Number(filters.sources) || 0;
  const memos = data.memos.filter(
    (memo) =>
      memo.targets.every((target) => nodes.has(target)) &&
      !memoFacets(memo).some((facet) => hidden.has(facet)) &&
      (fewestSources === 0 || countSources([memo], data.sources) >= fewestSources),
  );
  const links = linksOf(memos, data.sources);
  return { nodes: [...nodes], memos, links, linksByNode: linksByNode(links), undated: [] };
}

export function atTime(data: ViewerData, all: Shown, window: TimeWindow, keepsUndated: boolean): Shown {
  const undated: ViewMemo[] = [];
  const memos = all.memos.filter((memo) => {
    const holds = holdsDuring(memo, window);
    if (holds === undefined) undated.push(memo);
    return holds ?? keepsUndated;
  });
  const links = linksOf(memos, data.sources);
  return { nodes: all.nodes, memos, links, linksByNode: linksByNode(links), undated };
}

export function countFilters({ hide, since, until, sources }: Filters): number {
  return hide.length + [since || until, sources].filter(Boolean).length;
}
