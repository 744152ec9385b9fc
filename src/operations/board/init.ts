import { z } from "zod";
import { createBoardFolder } from "../../board/create.ts";
import { CorkboardError } from "../../errors.ts";
import { defineOperation } from "../operation.ts";

export const init = defineOperation({
  name: "init",
  summary: "Start a board in a folder. Nothing that is there is overwritten.",
  group: "start",
  tool: "edit",
  input: z.strictObject({
    dir: z.string().min(1).describe("The board's folder."),
    template: z.string().optional().describe("Ready schemas and names: investigation, literature or circle."),
  }),
  output: z.object({ dir: z.string(), created: z.boolean(), kept: z.array(z.string()) }),
  cli: { positional: ["dir"] },
  async run(context, input) {
    const dir = context.resolvePath(input.dir, "read");
    if (context.confinedTo && dir !== context.confinedTo) {
      throw new CorkboardError("forbidden", "This server has one board, and cannot start another.");
    }
    return {
      dir,
      ...createBoardFolder(dir, { template: input.template, trustExistingFiles: context.caller === "person" }),
    };
  },
  render({ dir, created, kept }) {
    if (!created) return `There is already a board in ${dir}. Nothing was overwritten.`;
    const keptLine = kept.length > 0 ? `\nKept your own ${kept.join(", ")}.` : "";
    return `Started a board in ${dir}. Its AGENTS.md is the runbook.${keptLine}\nNext: add some names.`;
  },
});
