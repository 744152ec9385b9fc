import { z } from "zod";
import { CorkboardError } from "../../errors.ts";
import { plural } from "../../text/printable.ts";
import { PageStrips } from "../../viewer/strips.ts";
import { wouldReplaceAnotherPage, writeViewer } from "../../viewer/write.ts";
import { defineOperation, isTheUser } from "../operation.ts";

export const view = defineOperation({
  name: "view",
  summary: "Write the board as one HTML file that works offline.",
  group: "look",
  tool: "query",
  input: z.strictObject({
    out: z.string().min(1).optional().describe("The file to write. Default: corkboard.html in the board's folder."),
    title: z.string().trim().min(1).max(200).optional().describe("The page's heading. Default: the folder's name."),
    wholeSources: z.boolean().optional().describe("Include the whole text of each cited source, not only excerpts."),
    pageStrips: PageStrips.optional().describe("Pictures of quotes on their PDF pages and scans. Default some: 2 MB."),
    includePrivate: z.boolean().optional().describe("Include private sources and nodes."),
    includeRejected: z.boolean().optional().describe("Include rejected memos."),
  }),
  output: z.object({
    path: z.string(),
    bytes: z.int(),
    nodes: z.int(),
    memos: z.int(),
    sources: z.int(),
    notes: z.array(z.string()),
  }),
  async run(context, input) {
    const board = await context.board();
    if (input.includePrivate && !context.includePrivate) {
      const advice = "The user can run `corkboard view --include-private`";
      throw new CorkboardError("forbidden", `Private sources and nodes are not open to agents. ${advice}.`);
    }
    const out = input.out === undefined ? undefined : context.resolvePath(input.out, "write");
    if (out !== undefined && !isTheUser(context) && wouldReplaceAnotherPage(out)) {
      throw new CorkboardError("forbidden", `${out} exists, and is not an earlier viewer. Choose another path.`);
    }
    return writeViewer(board, { ...input, out, signal: context.signal, onProgress: context.onProgress });
  },
  render({ path, bytes, nodes, memos, sources, notes }, input) {
    const size = bytes < 1e6 ? `${Math.round(bytes / 1e3)} KB` : `${(bytes / 1e6).toFixed(1)} MB`;
    const texts = `${input.wholeSources ? "the whole text of" : "excerpts from"} ${plural(sources, "source")}`;
    return [
      `Wrote ${plural(nodes, "node")}, ${plural(memos, "memo")} and ${texts} (${size}).`,
      ...notes,
      ...(input.includePrivate ? ["It includes what is marked private: take care where you send it."] : []),
      `Open it in a browser: ${path}`,
    ].join("\n");
  },
});
