import { z } from "zod";
import { Corkboard } from "../../board/corkboard.ts";
import { readInfo } from "../../board/info.ts";
import { activeSchema } from "../../board/schemas.ts";
import { recordTrust } from "../../config/trust.ts";
import { defineOperation } from "../operation.ts";

export const trust = defineOperation({
  name: "trust",
  summary:
    "Let a board that you did not make here run its schemas.ts and use its privileged settings. Read both first.",
  group: "start",
  localOnly: true,
  input: z.strictObject({}),
  output: z.object({ dir: z.string(), settings: z.array(z.string()).describe("The settings that now take effect.") }),
  cli: { positional: ["board"] },
  async run(context) {
    const board = await context.board();
    recordTrust(board.dir, readInfo(board.db, "board_id") ?? "");
    const trusted = await Corkboard.open(board.dir);
    try {
      // Stores the current schemas from schemas.ts, and fails now if they are broken.
      for (const role of ["node", "memo"] as const) activeSchema(trusted, role);
    } finally {
      trusted.close();
    }
    return { dir: board.dir, settings: board.settings.ignored.splice(0) };
  },
  render: ({ dir, settings }) =>
    `Trusted the board in ${dir}. Its code may run${settings.length > 0 ? `, and these take effect: ${settings.join(", ")}` : ""}.`,
});
