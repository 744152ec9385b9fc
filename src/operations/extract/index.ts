import { pairsWithoutMemos, passagesAwaitingModel } from "../../board/extraction/queues.ts";
import { readCounter } from "../../board/info.ts";
import { plural } from "../../text/printable.ts";
import type { Operation } from "../operation.ts";
import { defineQueue, type Queue } from "../queue.ts";
import { check } from "./check.ts";
import { extract } from "./extract.ts";

export const extractOperations: Operation[] = [extract, check];

export const extractQueues: Queue[] = [
  defineQueue({
    name: "pairsWithoutMemos",
    summary: "Pairs with no memo that an unread passage names together. `extract` reads them.",
    count: (board) => readCounter(board.db, "pairsWithoutMemos"),
    page: pairsWithoutMemos,
    render: ({ nodeIds, unreadSources }) => `${nodeIds.join(" + ")}: ${plural(unreadSources, "unread source")}`,
  }),
  defineQueue({
    name: "passagesAwaitingModel",
    summary: "Passages that may connect two nodes, waiting for a model. `extract` reads them once it has one.",
    count: (board) => readCounter(board.db, "passagesUnread") + readCounter(board.db, "passagesScanned"),
    page: async (board, options) => passagesAwaitingModel(board, options),
    render: ({ fodderId, start, end, nodeIds, scanned }) =>
      `${fodderId} ${start}-${end}: ${nodeIds.join(", ")}${scanned ? " (leads taken)" : ""}`,
  }),
];
