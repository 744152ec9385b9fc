import type { DoneSearch, RoundCost, SearchEstimate, SearchPairsResult } from "../../search/pairs/result.ts";
import { dollars, fitted, oneLine, plural } from "../../text/printable.ts";

const LISTED_SEARCHES = 15;
const LISTED_REASONS = 5;

function label(nodeIds: string[]): string {
  return nodeIds.map((nodeId) => oneLine(nodeId, 60)).join(" + ");
}

function searchLines(searches: DoneSearch[], local: boolean): string[] {
  const lines = searches.slice(0, LISTED_SEARCHES).map(({ nodeIds, fodderIds, newSources }) => {
    const detail = local ? ` (${fodderIds.join(", ")})` : `, ${newSources} new`;
    return `${label(nodeIds)}: ${fodderIds.length === 0 ? "nothing found" : plural(fodderIds.length, "hit") + detail}`;
  });
  return searches.length > lines.length ? [...lines, `… and ${searches.length - lines.length} more`] : lines;
}

/** Each reason is given once, since many searches fail in the same way. */
function reasonLines(verb: string, items: SearchPairsResult["failed"]): string[] {
  const reasons = [...new Set(items.map(({ reason }) => reason))];
  const lines = reasons.slice(0, LISTED_REASONS).map((reason) => {
    const [first, ...others] = items.filter((item) => item.reason === reason);
    const more = others.length > 0 ? ` and ${others.length} more` : "";
    const indented = reason.replace(/[\r\n]+/g, "\n  ");
    return `${verb} ${label(first?.nodeIds ?? [])}${more}: ${fitted(indented, 1200)}`;
  });
  return reasons.length > lines.length ? [...lines, `… and ${reasons.length - lines.length} more reasons`] : lines;
}

function costText({ searches, usd, unpriced }: RoundCost): string {
  const parts = [
    plural(searches, "search", "searches"),
    (usd > 0 || unpriced === 0) && dollars(usd),
    unpriced > 0 && `${unpriced.toLocaleString("en-US")} at an unknown price`,
  ];
  return parts.filter(Boolean).join(", ");
}

function estimateLines(estimate: SearchEstimate): (string | false)[] {
  const { providers, cached, wholeQueue, allowedUsd } = estimate;
  const through = providers.length > 0 ? `, through ${providers.join(", ")}` : "";
  return [
    `This call, at most: ${costText(estimate)}${cached > 0 ? ` (${cached} cached)` : ""}${through}.`,
    wholeQueue.searches > estimate.searches &&
      `To empty the queue, if no page answers a pair: ${costText(wholeQueue)}.`,
    estimate.searches > 0 && providers.length === 0 && "No provider can search now: `corkboard providers` says why.",
    allowedUsd !== undefined && `The caps leave ${dollars(allowedUsd)}.`,
  ];
}

function nextStep({ searches, left, toFetch, awaitedPages, stopped }: SearchPairsResult): string | false {
  if (left > 0 && awaitedPages > 0 && searches.length === 0 && !stopped) {
    return `Pairs wait for ${plural(awaitedPages, "unfetched page")} that may answer them. Next: scrape, or search again to go on without.`;
  }
  return toFetch > 0 && `Next: scrape (${plural(toFetch, "page")} to fetch).`;
}

export function renderRound(result: SearchPairsResult): string {
  const { searches, failed, skipped, left, leftOut, local, estimate } = result;
  const leftOutLine =
    leftOut > 0 && `Left out: ${plural(leftOut, "less likely pair")}, which focus or acceptNSquared would reach.`;
  if (estimate) return [...estimateLines(estimate), leftOutLine, "Nothing was spent."].filter(Boolean).join("\n");
  const made = plural(searches.length, "search", "searches");
  const lines = [
    ...searchLines(searches, local),
    ...reasonLines("failed for", failed),
    ...reasonLines("skipped", skipped),
    local
      ? `${made} of the board's own sources, not of the web.`
      : `${made}, ${plural(result.newSources, "new source")}.`,
    result.stopped?.message,
    nextStep(result),
    leftOutLine,
    `${left === 0 ? "The search queue is empty" : `${plural(left, "search", "searches")} left`}. Spent ${dollars(result.spentUsd)}.`,
  ];
  return lines.filter(Boolean).join("\n");
}
