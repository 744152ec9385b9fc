import {
  countBlocked,
  countUnfetched,
  fodderUnfetched,
  pairsBlockedByFetch,
  type UnfetchedFodder,
} from "../../board/fetch/queues.ts";
import { oneLine } from "../../text/printable.ts";
import { defineQueue } from "../queue.ts";

function withNodes({ url, nodeIds, pairs }: UnfetchedFodder): string {
  const wanted = pairs.length > 0 ? pairs.map((pair) => pair.join(" + ")) : nodeIds;
  return `${oneLine(url, 300)}${wanted.length > 0 ? ` (for ${oneLine(wanted.join(", "), 200)})` : ""}`;
}

export const fetchQueue = defineQueue({
  name: "fodderUnfetched",
  summary: "Pages not yet fetched, and those due for another try. Run scrape.",
  count: countUnfetched,
  page: fodderUnfetched,
  render: withNodes,
});

export const blockedQueue = defineQueue({
  name: "pairsBlockedByFetch",
  summary: "Pages that could not be had, with the pairs they were wanted for, why, and what to do.",
  count: countBlocked,
  page: pairsBlockedByFetch,
  render: (item) => `${withNodes(item)}: ${item.reason ?? item.status} ${item.advice}`,
});
