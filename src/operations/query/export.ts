import { z } from "zod";
import { TimeOptions } from "../../board/query/time.ts";
import { CorkboardError } from "../../errors.ts";
import { ExportResult, exportBoard, FormatName } from "../../export/export-board.ts";
import { plural } from "../../text/printable.ts";
import { defineOperation, isTheUser } from "../operation.ts";
import { memoWhereField } from "./shared.ts";

function leftOutLines({ leftOut }: ExportResult): string[] {
  const { privateNodes, privateSources, privateMemos, rejectedMemos } = leftOut;
  const counts = [plural(privateNodes, "node"), plural(privateSources, "source"), plural(privateMemos, "memo")];
  return [
    ...(privateNodes + privateSources > 0 ? [`Left out as private: ${counts.join(", ")}.`] : []),
    ...(rejectedMemos > 0 ? [`Left out as rejected: ${plural(rejectedMemos, "memo")}.`] : []),
  ];
}

export const exportOperation = defineOperation({
  name: "export",
  summary: "Write the board in another format, with its evidence.",
  group: "look",
  tool: "query",
  input: z.strictObject({
    format: FormatName.describe(
      "markdown and docx are the report; csl-json is its sources; jsonl is the whole board, which `import` reads back; ftm is FollowTheMoney.",
    ),
    out: z.string().min(1).describe("The file to write, or for csv and obsidian the folder."),
    nodeIds: z.array(z.string()).optional().describe("Only the memos on any of these nodes."),
    from: z.string().optional().describe("With `to`: only the best-evidenced path between these two nodes."),
    to: z.string().optional().describe("The other end of the path."),
    where: memoWhereField,
    ...TimeOptions.shape,
    title: z.string().max(300).optional().describe("The title of a report or a figure."),
    includeRejected: z.boolean().default(false).describe("Also write rejected memos, marked as such."),
    includePrivate: z.boolean().default(false).describe("Also write private nodes and sources."),
    overwrite: z.boolean().default(false).describe("Also replace files that no earlier export wrote."),
  }),
  output: ExportResult,
  cli: { flags: { nodeIds: "node" } },
  async run(context, input) {
    const board = await context.board();
    if (input.includePrivate && !context.includePrivate) {
      throw new CorkboardError("forbidden", "Only the user can export private things, with `corkboard export`.");
    }
    if (input.overwrite && !isTheUser(context)) {
      throw new CorkboardError("forbidden", "Only the user can overwrite other files. Choose another path.");
    }
    const { signal, onProgress } = context;
    return exportBoard(board, { ...input, out: context.resolvePath(input.out, "write"), signal, onProgress });
  },
  render(result) {
    const { path, files, nodes, memos, notes } = result;
    const where = files === 1 ? path : `${plural(files, "file")} in ${path}`;
    const summary = `Wrote ${plural(nodes, "node")} and ${plural(memos, "memo")} to ${where}.`;
    return [summary, ...leftOutLines(result), ...notes].join("\n");
  },
});
