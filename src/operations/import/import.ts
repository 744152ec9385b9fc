import { z } from "zod";
import { CorkboardError } from "../../errors.ts";
import { DumpImport, importBoardDump, isBoardDump, renderDumpImport } from "../../export/board-dump.ts";
import { FileImport, ImportOptions } from "../../import/tables/options.ts";
import { plural } from "../../text/printable.ts";
import { defineOperation } from "../operation.ts";

function renderImport({ holds, added, updated, unchanged, skipped, dryRun, notes }: FileImport): string {
  const [verb, noun, next] = holds === "nodes" ? ["add", "node", "triage"] : ["queue", "source", "scrape"];
  const counts = [
    `${dryRun ? `Would ${verb}` : holds === "nodes" ? "Added" : "Queued"} ${plural(added, noun)}`,
    updated > 0 && `${updated} ${dryRun ? "to update" : "updated"}`,
    unchanged > 0 && `${unchanged} already on the board`,
    skipped > 0 && `${skipped} skipped`,
  ];
  const ending = dryRun ? " Nothing was changed." : added > 0 ? ` Next: ${next}.` : "";
  return [...notes, `${counts.filter(Boolean).join(", ")}.${ending}`].join("\n");
}

export const importTable = defineOperation({
  name: "import",
  summary:
    "Add nodes from CSV, TSV, xlsx, JSON or a list of names; queue sources from BibTeX, RIS or URLs; " +
    "or read back a JSON Lines export. All or nothing, and safe to repeat.",
  group: "start",
  tool: "edit",
  input: z.strictObject({
    path: z.string().min(1).describe("The file. A table's columns are name, aliases, id, and any others for meta."),
    ...ImportOptions.shape,
  }),
  output: z.union([FileImport, DumpImport]),
  cli: { positional: ["path"] },
  async run(context, { path: given, ...options }) {
    const board = await context.board();
    const path = context.resolvePath(given, "read");
    if (isBoardDump(path)) {
      const { dryRun, ...others } = options;
      const [other] = Object.keys(others);
      if (other)
        throw new CorkboardError("invalid_input", `A board's export is imported as it is. Leave out \`${other}\`.`);
      return importBoardDump(board, path, { dryRun, signal: context.signal, onProgress: context.onProgress });
    }
    const { importFile } = await import("../../import/tables/import-file.ts");
    return importFile(board, path, options);
  },
  render: (output) => ("holds" in output ? renderImport(output) : renderDumpImport(output)),
  failed: (output) => "holds" in output && output.skipped > 0 && output.added + output.unchanged === 0,
});
