import { existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { CorkboardError } from "../../errors.ts";
import { DumpImport, importBoardDump, isBoardDump, renderDumpImport } from "../../export/board-dump.ts";
import { FileImport, ImportOptions } from "../../import/tables/options.ts";
import { plural } from "../../text/printable.ts";
import { defineOperation } from "../operation.ts";

function renderImport({
  holds,
  added,
  updated,
  unchanged,
  skipped,
  nodes,
  queued = 0,
  dryRun,
  notes,
}: FileImport): string {
  const verb = holds === "sources" ? (dryRun ? "Would queue" : "Queued") : dryRun ? "Would add" : "Added";
  const noun = { nodes: "node", sources: "source", relations: "memo" }[holds];
  const next = holds === "sources" || queued > 0 ? "scrape" : "triage";
  const change = nodes ? "with another quote" : dryRun ? "to update" : "updated";
  const counts = [
    `${verb} ${nodes ? `${plural(nodes.added, "node")} and ` : ""}${plural(added, noun)}`,
    updated > 0 && `${updated} ${change}`,
    unchanged > 0 && `${unchanged} already on the board`,
    skipped > 0 && `${skipped} skipped`,
    nodes?.updated && `${plural(nodes.updated, "node")} ${dryRun ? "to update" : "updated"}`,
    queued > 0 && `${plural(queued, "cited source")} ${dryRun ? "to queue" : "queued"}`,
  ];
  const ending = dryRun ? " Nothing was changed." : added > 0 ? ` Next: ${next}.` : "";
  return [...notes, `${counts.filter(Boolean).join(", ")}.${ending}`].join("\n");
}

export const importTable = defineOperation({
  name: "import",
  summary:
    "Add nodes and relations from CSV, xlsx, JSON, FollowTheMoney, GEDCOM, vCard or a list of names; " +
    "queue sources from BibTeX, RIS, CSL-JSON or URLs; or read back a JSON Lines export. All or nothing, and safe to repeat.",
  group: "start",
  tool: "edit",
  input: z.strictObject({
    path: z
      .string()
      .min(1)
      .describe("The file. A table's columns are name, aliases and id, or source, target and kind; others go to meta."),
    ...ImportOptions.shape,
  }),
  output: z.union([FileImport, DumpImport]),
  cli: { positional: ["path"] },
  async run(context, { path: given, ...options }) {
    const board = await context.board();
    const path = context.resolvePath(given, "read");
    const [nodeList, edgeList] = [join(given, "nodes.csv"), join(given, "edges.csv")];
    const isExport = ["nodes.csv", "edges.csv"].every((name) => existsSync(join(path, name)));
    if (!isExport && isBoardDump(path)) {
      const { dryRun, ...others } = options;
      const [other] = Object.keys(others);
      if (other)
        throw new CorkboardError("invalid_input", `A board's export is imported as it is. Leave out \`${other}\`.`);
      return importBoardDump(board, path, { dryRun, signal: context.signal, onProgress: context.onProgress });
    }
    const { importFile } = await import("../../import/tables/import-file.ts");
    const nodes = [...(isExport ? [nodeList] : []), ...(options.nodes ?? [])].map((file) =>
      context.resolvePath(file, "read"),
    );
    return importFile(board, isExport ? context.resolvePath(edgeList, "read") : path, { ...options, nodes });
  },
  render: (output) => ("holds" in output ? renderImport(output) : renderDumpImport(output)),
  failed: (output) => "holds" in output && output.skipped > 0 && output.added + output.updated + output.unchanged === 0,
});
