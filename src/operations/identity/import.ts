import { readFileSync } from "node:fs";
import { z } from "zod";
import { addNodeFrom } from "../../board/nodes.ts";
import { decodeText } from "../../read/decode.ts";
import { plural } from "../../text/printable.ts";
import { defineOperation } from "../operation.ts";

export const importTable = defineOperation({
  name: "import",
  summary: "Add nodes from a table.",
  group: "start",
  tool: "edit",
  input: z.strictObject({ path: z.string().min(1).describe("The file.") }),
  output: z.object({ rows: z.int() }),
  cli: { positional: ["path"] },
  async run(context, { path }) {
    const board = await context.board();
    const { parse } = await import("csv-parse/sync");
    const text = decodeText(readFileSync(context.resolvePath(path, "read"))).text;
    const rows = parse<Record<string, string>>(text, { columns: true, skip_empty_lines: true });
    board.db.write(() => {
      for (const { name = "", aliases = "", id, ...meta } of rows) {
        addNodeFrom(board, { name, nodeId: id, aliases: aliases.split(/[|;]/).filter(Boolean), meta }, "import");
      }
    });
    return { rows: rows.length };
  },
  render: ({ rows }) => `Imported ${plural(rows, "row")}.`,
});
