import { z } from "zod";
import { findFodder } from "../../board/fodder-list.ts";
import { IngestResult, ingest as ingestPaths } from "../../import/documents/ingest.ts";
import { oneLine, plural } from "../../text/printable.ts";
import { defineOperation } from "../operation.ts";

const LISTED = 20;

function listed(lines: string[]): string[] {
  return lines.length > LISTED ? [...lines.slice(0, LISTED), `… and ${lines.length - LISTED} more`] : lines;
}

export const ingest = defineOperation({
  name: "ingest",
  summary: "Add your own documents: text, Markdown, HTML, PDF, DOCX or EPUB files, and folders of them.",
  group: "start",
  tool: "edit",
  input: z.strictObject({
    paths: z.array(z.string().min(1)).min(1).describe("Files and folders."),
    url: z.string().optional().describe("The address of which this file is a saved copy, such as a blocked page's."),
    targetNodeIds: z
      .array(z.string())
      .optional()
      .describe("Nodes to file the documents under. It does not make them mentioned."),
    private: z.boolean().optional().describe("Never send them to a model, an agent or an export."),
  }),
  output: IngestResult,
  cli: { positional: ["paths"], flags: { targetNodeIds: "node" } },
  async run(context, { paths, ...options }) {
    const board = await context.board();
    const { signal, onProgress } = context;
    const resolved = paths.map((path) => context.resolvePath(path, "read"));
    const result = await ingestPaths(board, resolved, { ...options, signal, onProgress });
    const sources = result.sources.map((source) => {
      const hidden = !context.includePrivate && findFodder(board, source.fodderId)?.private;
      return hidden ? { ...source, url: "(private)", title: "(private)", warnings: [] } : source;
    });
    return { ...result, sources };
  },
  render({ sources, failed, skipped, cancelled }) {
    const added = sources.filter(({ isNew }) => isNew);
    const counts = [
      `Added ${plural(added.length, "document")}`,
      sources.length > added.length && `${sources.length - added.length} already on the board`,
      skipped.length > 0 && `${skipped.length} skipped`,
      failed.length > 0 && `${failed.length} failed`,
      cancelled && "cancelled before the rest",
    ];
    return [
      ...listed(added.map(({ fodderId, title, url }) => `${fodderId}: ${oneLine(title, 80)} (${url})`)),
      ...listed(added.flatMap(({ url, warnings }) => warnings.map((warning) => `warning: ${url}: ${warning}`))),
      ...listed(skipped.map(({ path, reason }) => `skipped ${path}: ${reason}`)),
      ...listed(failed.map(({ path, reason }) => `failed ${path}: ${reason}`)),
      `${counts.filter(Boolean).join(", ")}.${added.length > 0 ? " Next: extract." : ""}`,
    ].join("\n");
  },
  failed: ({ sources, failed, skipped }) => sources.length === 0 && failed.length + skipped.length > 0,
});
