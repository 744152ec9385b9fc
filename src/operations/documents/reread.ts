import { z } from "zod";
import { IngestResult } from "../../import/documents/ingest.ts";
import { reread as rereadSources } from "../../import/documents/reread.ts";
import { defineOperation } from "../operation.ts";
import { readingFields, renderStored, storedNothing, withoutPrivate } from "./stored-files.ts";

export const reread = defineOperation({
  name: "reread",
  summary: "Read stored sources again with the current reader. Their memos stay.",
  group: "start",
  tool: "edit",
  input: z.strictObject({
    fodderIds: z.array(z.string()).optional().describe("Default: those that `triage sourcesToReread` lists."),
    all: z.boolean().optional().describe("Every source that an earlier reader read."),
    ...readingFields,
  }),
  output: IngestResult,
  cli: { positional: ["fodderIds"] },
  async run(context, options) {
    const board = await context.board();
    const { signal, onProgress, includePrivate } = context;
    const result = await rereadSources(board, { ...options, signal, onProgress, includePrivate });
    return includePrivate ? result : withoutPrivate(board, result);
  },
  render: (result) => renderStored(result, { isNew: (count) => `Stored new text for ${count}`, known: "unchanged" }),
  failed: storedNothing,
});
