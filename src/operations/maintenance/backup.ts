import { z } from "zod";
import { backUpBoard, backUpDatabase } from "../../board/backup.ts";
import { plural } from "../../text/printable.ts";
import { defineOperation } from "../operation.ts";

export const backup = defineOperation({
  name: "backup",
  summary: "Take a consistent copy of the board, even while it is in use.",
  group: "look",
  // A copy has its own spending cap and includes private data, so agents may not make one.
  localOnly: true,
  input: z.strictObject({
    out: z
      .string()
      .min(1)
      .optional()
      .describe("A new folder for the whole board. Default: only its database, in backups/."),
  }),
  output: z.object({ path: z.string(), missingBlobs: z.array(z.string()) }),
  async run(context, { out }) {
    const board = await context.board();
    if (out === undefined) return { path: backUpDatabase(board.db, board.dir, "backup"), missingBlobs: [] };
    const path = context.resolvePath(out, "write");
    return { path, missingBlobs: backUpBoard(board, path) };
  },
  render({ path, missingBlobs }, { out }) {
    const use = out === undefined ? "To go back to it, see docs/board-format.md." : "It opens as a board.";
    const missing =
      missingBlobs.length > 0 ? ` The board lacked ${plural(missingBlobs.length, "blob")}: run \`verify\`.` : "";
    return `Backed up to ${path}. ${use}${missing}`;
  },
});
