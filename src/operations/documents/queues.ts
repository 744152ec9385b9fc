import { filesNotRead } from "../../board/files/problems.ts";
import { sourcesToReread } from "../../board/files/rereading.ts";
import { readCounter } from "../../board/info.ts";
import { oneLine } from "../../text/printable.ts";
import { defineQueue } from "../queue.ts";

export const notReadQueue = defineQueue({
  name: "filesNotRead",
  summary: "Files that ingest skipped, failed on or read with a doubt, and why. Mend them and ingest them again.",
  count: (board) => readCounter(board.db, "filesNotRead"),
  page: filesNotRead,
  render: ({ state, path, reason }) => `${state} ${oneLine(path, 300)}: ${oneLine(reason, 1000)}`,
});

export const rereadQueue = defineQueue({
  name: "sourcesToReread",
  summary: "Sources of an earlier reader, and what the current one reads better. Run reread: their memos stay.",
  count: (board) => readCounter(board.db, "sourcesToReread"),
  page: sourcesToReread,
  render: ({ fodderId, url, reason }) => `${fodderId} (${oneLine(url, 300)}): ${reason}`,
});
