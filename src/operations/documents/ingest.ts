import { z } from "zod";
import { IngestResult, ingest as ingestPaths } from "../../import/documents/ingest.ts";
import { defineOperation } from "../operation.ts";
import { readingFields, renderStored, storedNothing, withoutPrivate } from "./stored-files.ts";

export const ingest = defineOperation({
  name: "ingest",
  summary: "Add your own documents: PDFs, scans, mail, office files, text and zips, and folders of them.",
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
    ...readingFields,
  }),
  output: IngestResult,
  cli: { positional: ["paths"], flags: { targetNodeIds: "node" } },
  async run(context, { paths, ...options }) {
    const board = await context.board();
    const { signal, onProgress } = context;
    const resolved = paths.map((path) => context.resolvePath(path, "read"));
    const result = await ingestPaths(board, resolved, { ...options, signal, onProgress });
    return context.includePrivate ? result : withoutPrivate(board, result);
  },
  render: (result) => renderStored(result, { isNew: (count) => `Added ${count}`, known: "already on the board" }),
  failed: storedNothing,
});
