import { countPairsWithoutFodder, pairsWithoutFodder } from "../../search/pairs/pairs-without-fodder.ts";
import { defineQueue } from "../queue.ts";

export const searchQueue = defineQueue({
  name: "pairsWithoutFodder",
  summary: "Nodes not yet searched alone, then pairs that no source connects, best first. Run search.",
  count: countPairsWithoutFodder,
  page: pairsWithoutFodder,
  render: ({ nodeIds, reason }) => `${nodeIds.join(" + ")}: ${reason}`,
});
